// The coarse matrix R A P, for an A that is not symmetric.
import { withArena, type Arena } from '../../kernels/arena';
import { serialKernel } from '../../kernels/kernel';
import {
  asBlockMatrix,
  asSparseMatrix,
  matrixRecord,
  withRowLengths,
  type BlockMatrix,
} from '../../linalg/block-matrix';
import { holdInMatrix } from '../../linalg/held-nodes';
import { transposed } from '../../linalg/lu';
import { scalarShape } from '../../linalg/row-builder';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import type { CoarseLevel } from '../multigrid/level';

type Factors = [a: Int32Array, b: Int32Array, slots: Int32Array];

const countProduct = serialKernel<[...Factors, rowStart: Int32Array]>('countProduct');
const fillProduct = serialKernel<[...Factors, result: Int32Array]>('fillProduct');

export function coarseMatrix(
  fine: SparseMatrix,
  { restriction, interpolation, held }: CoarseLevel,
  arena: Arena,
): SparseMatrix {
  return withArena((scratch) => {
    const halfway = product(restriction, asBlockMatrix(fine), scratch);
    const unsorted = asSparseMatrix(product(halfway, interpolation, scratch));
    // Transposing sorts the columns.
    const matrix = transposed(transposed(unsorted, scratch), arena);
    holdInMatrix(matrix, held);
    return matrix;
  });
}

function product(a: BlockMatrix, b: BlockMatrix, arena: Arena): BlockMatrix {
  const [left, right] = [a, b].map((matrix) => matrixRecord(matrix, arena));
  const rowStart = arena.integers(a.rowCount + 1);
  countProduct(left, right, arena.integers(b.columnCount), rowStart);
  const result = withRowLengths(scalarShape(a.rowCount, b.columnCount), rowStart, arena);
  fillProduct(left, right, arena.integers(b.columnCount), matrixRecord(result, arena));
  return result;
}
