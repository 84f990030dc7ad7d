// An iteration in place of the factorisation of the coarsest matrix.
import { withArena } from '../../kernels/arena';
import type { IterationMethod } from '../../krylov/iteration';
import type { Operator } from '../../linalg/operator';
import { matrixOperator, type SparseMatrix } from '../../linalg/sparse-matrix';
import { clear } from '../../linalg/vectors';
import type { Setting, Settings } from '../../problem/settings';

/** The outer iteration is flexible, so it bears a solve that was cut short. */
const MOST_STEPS = 2000;

export const COARSE_TOLERANCE: Setting = {
  name: 'coarse_tolerance',
  type: { kind: 'scalar', unit: '1', range: { above: 0, below: 1 }, varies: false },
  help: 'Solves the coarsest level by an inner iteration, to this relative residual.',
  default: 'a direct solve',
};

export function innerAsymmetry(options: Settings): string | undefined {
  return options.coarse_tolerance && 'With coarse_tolerance the preconditioner is not linear';
}

export interface CoarsestSolver extends Operator {
  /** In all applications so far. Absent for a direct solve. */
  innerIterations?: () => number;
}

export function innerSolver(
  matrix: SparseMatrix,
  method: IterationMethod,
  preconditioner: Operator,
  tolerance: number,
): CoarsestSolver {
  const operator = matrixOperator(matrix);
  let total = 0;
  return {
    size: operator.size,
    innerIterations: () => total,
    apply: (rightHandSide, solution) =>
      withArena((scratch) => {
        clear(solution);
        const input = { operator, preconditioner, rightHandSide, solution, options: {} };
        const iteration = method.start(input, scratch);
        const goal = tolerance * iteration.residualNorm;
        for (let step = 0; step < MOST_STEPS && iteration.residualNorm > goal; step++, total++) {
          iteration.step();
        }
      }),
  };
}

export function howSolved({ innerIterations }: CoarsestSolver): string {
  return innerIterations ? 'by an inner iteration' : 'directly';
}
