// A solver that is ready for a right-hand side.
import type { Arena } from '../../kernels/arena';
import type { IterationMethod, Preconditioning } from '../../krylov/iteration';
import { cholesky } from '../../linalg/cholesky/cholesky';
import type { CholeskyPlan } from '../../linalg/cholesky/plan';
import type { LinearSystem, Preconditioner } from '../../preconditioners/preconditioner';
import type { SolverChoice } from '../../problem/events';
import type { Settings } from '../../problem/settings';

export interface BuiltSolver {
  choice: SolverChoice;
  /** For the direct method the factorisation, with which CG is iterative refinement. */
  preconditioner: Preconditioning & Partial<Preconditioner>;
  /** In place of the plan's iteration, or of CG where the plan has none. */
  iteration?: { method: IterationMethod; options?: Settings };
  /** For the direct method: the error is at most this times the preconditioned residual. */
  errorFactor?: number;
  /** It may turn into another solver, and tells whether it has. */
  reconsider?(outlook: Outlook): boolean;
}

/** In iterations of the current solver. */
export interface Outlook {
  done: number;
  /** To the tolerance, at the recent rate. */
  remaining: number;
  /** What `max_iterations` leaves. */
  allowed: number;
}

export function direct(
  { matrix }: Pick<LinearSystem, 'matrix'>,
  reason: string,
  arena: Arena,
  plan?: CholeskyPlan,
): BuiltSolver {
  const factor = cholesky(matrix, arena, plan);
  const { size, nonzeros } = factor;
  const levels = [{ description: 'Cholesky factor', unknowns: size, nonzeros }];
  return {
    preconditioner: factor,
    choice: { method: 'direct', preconditioner: 'none', reason, levels },
  };
}
