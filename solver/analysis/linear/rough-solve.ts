import { withArena } from '../../kernels/arena';
import { ConjugateGradients } from '../../krylov/conjugate-gradients';
import { FlexibleCg } from '../../krylov/flexible-cg';
import type { Preconditioning } from '../../krylov/iteration';
import { matrixOperator, type SparseMatrix } from '../../linalg/sparse-matrix';
import { clear } from '../../linalg/vectors';
import { DEFAULT_MAX_ITERATIONS } from '../settings';

/** Another right-hand side for a solved system, to about this relative error in the energy norm. */
export function solveRoughly(
  matrix: SparseMatrix,
  preconditioner: Preconditioning,
  rightHandSide: Float64Array,
  solution: Float64Array,
  tolerance: number,
): void {
  withArena((arena) => {
    clear(solution);
    const operator = matrixOperator(matrix);
    const cg = preconditioner.isVariable
      ? new FlexibleCg(operator, preconditioner, arena).start(rightHandSide, solution)
      : new ConjugateGradients(operator, preconditioner, rightHandSide, solution, arena);
    for (let energy = 0, previous = Infinity; cg.iterations < DEFAULT_MAX_ITERATIONS;) {
      cg.step();
      energy += cg.lastGain;
      // The gains still to come are taken for a geometric series.
      const ratio = Math.min(cg.iterations > 1 ? cg.lastGain / previous : 1, 0.999);
      if ((cg.lastGain * ratio) / (1 - ratio) <= tolerance ** 2 * energy) return;
      previous = cg.lastGain;
    }
  });
}
