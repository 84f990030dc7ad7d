// Products of sparse matrices. A first pass counts the blocks of each row, and a second fills them.
import { withArena, type Arena } from '../kernels/arena';
import { parallelKernel } from '../kernels/kernel';
import { threadCount } from '../kernels/pool';
import {
  asBlockMatrix,
  asSparseMatrix,
  matrixRecord,
  withRowLengths,
  type BlockMatrix,
  type BlockShape,
} from './block-matrix';
import type { SparseMatrix } from './sparse-matrix';

const ENTRIES_PER_CHUNK = 50_000;

interface ProductKernels {
  count(rows: number, grain: number, ...factorsMarksAndStarts: Int32Array[]): void;
  fill(
    rows: number,
    grain: number,
    ...factorsMarksSumsAndResult: (Int32Array | Float64Array)[]
  ): void;
}

const OF_TWO: ProductKernels = {
  count: parallelKernel('countProduct'),
  fill: parallelKernel('fillProduct'),
};
const OF_THREE: ProductKernels = {
  count: parallelKernel('countGalerkin'),
  fill: parallelKernel('fillGalerkin'),
};

/** The coarse matrix R A P. */
export function galerkinProduct(
  restriction: BlockMatrix,
  matrix: SparseMatrix,
  interpolation: BlockMatrix,
  arena: Arena,
): SparseMatrix {
  const fine = asBlockMatrix(matrix);
  const nodes = restriction.rowCount;
  const size = interpolation.width;
  const shape = { rowCount: nodes, columnCount: nodes, height: size, width: size };
  return withArena((scratch) => {
    const halfway = product(
      OF_TWO,
      [fine, interpolation],
      { ...shape, rowCount: fine.rowCount, height: fine.height },
      scratch,
    );
    return asSparseMatrix(product(OF_TWO, [restriction, halfway], shape, arena));
  });
}

/** The same in one go, for a P of few single weights a row that act on each component. */
export function galerkinProductOfWeights(
  restriction: BlockMatrix,
  matrix: SparseMatrix,
  interpolation: BlockMatrix,
  arena: Arena,
): SparseMatrix {
  const fine = asBlockMatrix(matrix);
  const shape = { ...fine, rowCount: restriction.rowCount, columnCount: restriction.rowCount };
  return asSparseMatrix(product(OF_THREE, [restriction, fine, interpolation], shape, arena));
}

function product(
  kernels: ProductKernels,
  factors: BlockMatrix[],
  shape: BlockShape,
  arena: Arena,
): BlockMatrix {
  return withArena((scratch) => {
    const { rowCount, columnCount, height, width } = shape;
    const entries = Math.max(1, ...factors.map(({ values }) => values.length));
    const grain = Math.ceil((ENTRIES_PER_CHUNK * rowCount) / entries);
    const records = factors.map((factor) => matrixRecord(factor, scratch));
    const marks = (): Int32Array => scratch.integers(threadCount() * columnCount);

    const rowStart = arena.integers(rowCount + 1);
    kernels.count(rowCount, grain, ...records, marks(), rowStart);
    const result = withRowLengths(shape, rowStart, arena);
    const sums = scratch.reals(threadCount() * columnCount * height * width);
    kernels.fill(rowCount, grain, ...records, marks(), sums, matrixRecord(result, scratch));
    return result;
  });
}
