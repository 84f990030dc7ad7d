import type { Arena } from '../kernels/arena';
import { residualOf } from '../linalg/combinators';
import type { Operator } from '../linalg/operator';
import { matrixOperator, type SparseMatrix } from '../linalg/sparse-matrix';
import { clear, combine } from '../linalg/vectors';
import { GaussSeidel } from './multigrid/gauss-seidel';
import { BACKWARD, FORWARD, type Smoother } from './multilevel/smoothers/smoother';

/** Gauss-Seidel from zero, so many times upwards and as often downwards. */
export function symmetricSweeps(matrix: SparseMatrix, sweeps: number, arena: Arena): Operator {
  const smoother = new GaussSeidel(matrix, sweeps, arena);
  return {
    size: matrix.nodes * matrix.blockSize,
    apply(b, x) {
      smoother.start(b, x);
      smoother.finish(b, x);
    },
  };
}

/** Sweeps forwards from zero, corrects the residual, and sweeps backwards. */
export function smoothedCycle(
  matrix: SparseMatrix,
  { smooth, sweeps }: { smooth: Smoother; sweeps: number },
  corrector: Operator,
  arena: Arena,
): Operator {
  const product = matrixOperator(matrix);
  const [residual, correction] = [arena.reals(product.size), arena.reals(product.size)];
  return {
    size: product.size,
    apply(b, x) {
      clear(x);
      for (let sweep = 0; sweep < sweeps; sweep++) smooth(FORWARD, b, x);
      corrector.apply(residualOf(product, b, x, residual), correction);
      combine(1, correction, 1, x);
      for (let sweep = 0; sweep < sweeps; sweep++) smooth(BACKWARD, b, x);
    },
  };
}
