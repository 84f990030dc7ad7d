// Picks the method and the preconditioner, and says why.
import { withArena, type Arena } from '../kernels/arena';
import { freeBytes } from '../kernels/heap';
import type { IterationMethod } from '../krylov/iteration';
import { cholesky } from '../linalg/cholesky/cholesky';
import { planCholesky } from '../linalg/cholesky/plan';
import type { Operator } from '../linalg/operator';
import type { SparseMatrix } from '../linalg/sparse-matrix';
import { MULTIGRID } from '../preconditioners/multigrid/multigrid';
import type { LinearSystem } from '../preconditioners/preconditioner';
import type { SolverChoice } from '../problem/events';
import type { Settings } from '../problem/settings';
import type { SolverPlan } from './plan';

/** A preconditioned iteration takes about as long as this many factorisation flops an entry. */
const FLOPS_PER_ENTRY_AND_ITERATION = 40;

export interface BuiltSolver {
  choice: SolverChoice;
  /** For the direct method the factorisation, with which CG is iterative refinement. */
  preconditioner: Operator;
  /** In place of the plan's iteration, or of CG where the plan has none. */
  iteration?: { method: IterationMethod; options?: Settings };
  /** For the direct method: the error is at most this times the preconditioned residual. */
  errorFactor?: number;
}

/** What `auto` has learnt on earlier meshes of the same problem. */
export interface SolverHistory {
  /** The iterations that multigrid was heading for when it was given up. */
  slowIterations?: number;
  /** The smallest eigenvalue of the preconditioned matrix seen so far. */
  smallestEigenvalue: number;
}

export function buildSolver(
  system: LinearSystem,
  plan: SolverPlan,
  { slowIterations }: SolverHistory,
  arena: Arena,
): BuiltSolver {
  if (plan.method === 'direct') return direct(system, 'As the solver block asks.', arena);
  if (slowIterations !== undefined && isDirectFaster(system.matrix, slowIterations)) {
    const reason =
      `Multigrid was heading for ${Math.round(slowIterations)} iterations on this problem, so ` +
      'the direct solver is faster.';
    return direct(system, reason, arena);
  }

  const { method = MULTIGRID, options = {} } = plan.preconditioner ?? {};
  const preconditioner = method.build(system, options, arena);
  const reason =
    (plan.preconditioner ?? plan.iteration)
      ? 'As the solver block asks.'
      : 'The system is symmetric and positive definite, and multigrid keeps the work in ' +
        'proportion to the unknowns.';
  const { levels } = preconditioner;
  const iteration = plan.iteration?.method.name ?? 'cg';
  const choice = { method: iteration, preconditioner: method.name, reason, levels };
  return { preconditioner, choice };
}

export function isDirectFaster(matrix: SparseMatrix, iterations: number): boolean {
  const { flops, bytes } = withArena((arena) => planCholesky(matrix, arena));
  const iterating = iterations * FLOPS_PER_ENTRY_AND_ITERATION * matrix.values.length;
  return flops < iterating && bytes < freeBytes() / 2;
}

export function direct(
  { matrix }: Pick<LinearSystem, 'matrix'>,
  reason: string,
  arena: Arena,
): BuiltSolver {
  const factor = cholesky(matrix, arena);
  const { size, nonzeros } = factor;
  const levels = [{ description: 'Cholesky factor', unknowns: size, nonzeros }];
  return {
    preconditioner: factor,
    choice: { method: 'direct', preconditioner: 'none', reason, levels },
  };
}
