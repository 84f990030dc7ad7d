// Picks the method and the preconditioner, and says why.
import { withArena, type Arena } from '../../kernels/arena';
import { freeBytes } from '../../kernels/heap';
import { CG } from '../../krylov/conjugate-gradients';
import { FLEXIBLE_CG } from '../../krylov/flexible-cg';
import { planCholesky } from '../../linalg/cholesky/plan';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import { MULTIGRID } from '../../preconditioners/multigrid/multigrid';
import type { Flow } from '../../preconditioners/nonsymmetric/flow-multigrid';
import type { LinearSystem, PreconditionerMethod } from '../../preconditioners/preconditioner';
import { constant } from '../../problem/algebra';
import type { Traffic } from '../../problem/events';
import { counted } from '../../problem/wording';
import { adviceOn } from '../auto/advice';
import type { Trials } from '../auto/adviser';
import { AutoSolver } from '../auto/auto-solver';
import { directFlowSolver, iterativeFlowSolver } from '../convection/flow-solver';
import { petscSolver } from '../petsc/petsc-solver';
import { demandsOf, type SolverPlan } from '../plan';
import { direct, type BuiltSolver } from './built-solver';
import { nodePointsOf, type Solvable } from './solvable';

/** A preconditioned iteration takes about as long as this many factorisation flops an entry. */
const FLOPS_PER_ENTRY_AND_ITERATION = 40;

/** What `auto` has learnt on earlier meshes of the same problem. */
export interface SolverHistory {
  /** For a symmetric positive definite system on Lagrange nodes. */
  trials?: Trials;
  /** For any other: the iterations that multigrid was heading for when it was given up. */
  slowIterations?: number;
  /** The smallest eigenvalue of the preconditioned matrix seen so far. */
  smallestEigenvalue: number;
  /** Of slow convergence, which is said once. */
  hasWarned?: boolean;
}

/** For a solve whose slowness is not the user's concern. */
export function silentHistory(): SolverHistory {
  return { smallestEigenvalue: 1, hasWarned: true };
}

/** A system on Lagrange nodes that has no pressure. */
export function nodalSolvable(
  system: LinearSystem & { flow?: Flow; rightHandSide: Float64Array },
): Solvable {
  const { matrix, rightHandSide, held, flow } = system;
  return {
    matrix,
    rightHandSide,
    held,
    pointOfNode: nodePointsOf(system),
    buildSolver: (plan, history, arena) =>
      plan.ranks ? petscSolver(system, plan.ranks) : buildSolver(system, plan, history, arena),
    advice: (plan, name, trials) =>
      flow || plan.ranks ? undefined : adviceOn(system, plan, name, trials),
  };
}

export function buildSolver(
  system: LinearSystem & { flow?: Flow },
  plan: SolverPlan,
  history: SolverHistory,
  arena: Arena,
): BuiltSolver {
  const { flow } = system;
  const { slowIterations } = history;
  const factored = flow ? directFlowSolver : direct;
  if (plan.method === 'direct') return factored(system, 'As the solver block asks.', arena);
  if (slowIterations !== undefined && isDirectFaster(system.matrix, slowIterations)) {
    const reason =
      `Multigrid was heading for ${Math.round(slowIterations)} iterations on this problem, so ` +
      'the direct solver is faster.';
    return factored(system, reason, arena);
  }
  if (flow) return iterativeFlowSolver({ ...system, flow }, plan, arena);
  if (isLeftToUs(plan)) {
    history.trials ??= {};
    return new AutoSolver(system, history.trials, arena);
  }

  const { method = MULTIGRID, options = {} } = plan.preconditioner ?? {};
  const asymmetry = method.asymmetry?.(options);
  const built = method.build(system, options, arena, demandsOf(plan));
  const preconditioner = asymmetry ? { ...built, isVariable: true } : built;
  const iteration = plan.iteration ?? (asymmetry ? flexibleCg(method) : undefined);
  const { levels, traffic } = preconditioner;
  const reason = [
    'As the solver block asks.',
    asymmetry && !plan.iteration && `${asymmetry}, so the conjugate gradients are flexible.`,
    traffic && describeTraffic(traffic),
  ]
    .filter(Boolean)
    .join(' ');
  const names = { method: (iteration?.method ?? CG).name, preconditioner: method.name };
  return { preconditioner, iteration, choice: { ...names, reason, levels, traffic } };
}

function flexibleCg({ directions = 1 }: PreconditionerMethod): BuiltSolver['iteration'] {
  return {
    method: FLEXIBLE_CG,
    options: { directions: { components: [constant(directions)], source: 0 } },
  };
}

/** Nothing is asked for that a change of solver would ignore. */
export function isLeftToUs(plan: SolverPlan): boolean {
  return !(plan.preconditioner ?? plan.iteration ?? plan.subdomains ?? plan.fullMultigrid);
}

function describeTraffic({ subdomains, exchanges, numbers, coarseSolves }: Traffic): string {
  return (
    `On ${counted(subdomains, 'subdomain')} each application takes ${counted(exchanges, 'exchange')}, ` +
    `with ${counted(numbers, 'number')} in all, and ${counted(coarseSolves, 'coarse solve')}.`
  );
}

/** Than so many iterations. `widening` is the size of the factor against that of the matrix's own. */
export function isDirectFaster(
  matrix: SparseMatrix,
  iterations: number,
  { widening, flopsPerEntry } = { widening: 1, flopsPerEntry: FLOPS_PER_ENTRY_AND_ITERATION },
): boolean {
  const { flops, bytes } = withArena((arena) => planCholesky(matrix, arena));
  const iterating = iterations * flopsPerEntry * matrix.values.length;
  return widening ** 2 * flops < iterating && widening * bytes < freeBytes() / 2;
}
