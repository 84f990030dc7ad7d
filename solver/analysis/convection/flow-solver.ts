// Picks the solver of a nonsymmetric system.
import type { Arena } from '../../kernels/arena';
import { GCR } from '../../krylov/gcr';
import { lu } from '../../linalg/lu';
import { flowMultigrid, type Flow } from '../../preconditioners/nonsymmetric/flow-multigrid';
import type { LinearSystem } from '../../preconditioners/preconditioner';
import type { BuiltSolver } from '../linear/built-solver';
import type { SolverPlan } from '../plan';

export function iterativeFlowSolver(
  system: LinearSystem & { flow: Flow },
  plan: SolverPlan,
  arena: Arena,
): BuiltSolver {
  const { name = 'multigrid', method, options = {} } = plan.preconditioner ?? {};
  const isCycle = name === 'multigrid' || name === 'amg';
  const preconditioner =
    method && !isCycle
      ? method.build(system, options, arena)
      : flowMultigrid(system, name === 'amg' ? name : 'multigrid', options, arena);
  const reason =
    (plan.preconditioner ?? plan.iteration)
      ? 'As the solver block asks.'
      : 'The velocity makes the system nonsymmetric, and the smoother follows the flow.';
  return {
    preconditioner,
    iteration: plan.iteration ?? { method: GCR },
    choice: { method: GCR.name, preconditioner: name, reason, levels: preconditioner.levels },
  };
}

/** With the factorisation, GCR is iterative refinement. */
export function directFlowSolver(
  { matrix }: LinearSystem,
  reason: string,
  arena: Arena,
): BuiltSolver {
  const { nonzeros, ...inverse } = lu(matrix, arena);
  const levels = [{ description: 'LU factors', unknowns: inverse.size, nonzeros }];
  return {
    preconditioner: inverse,
    iteration: { method: GCR },
    choice: { method: 'direct', preconditioner: 'none', reason, levels },
  };
}
