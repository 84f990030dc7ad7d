import { withArena, type Arena } from '../kernels/arena';
import { ownerKernel, parallelKernel, serialKernel } from '../kernels/kernel';
import { rowArrays, rowGrain, type RowArrays, type SparseMatrix } from './sparse-matrix';

/** Rows and columns count blocks, which have `height` by `width` entries. */
export interface BlockShape {
  rowCount: number;
  columnCount: number;
  height: number;
  width: number;
}

/** Stored like a `SparseMatrix`, but of any shape, and with a row's blocks in any order. */
export interface BlockMatrix extends BlockShape {
  rowStart: Int32Array;
  columns: Int32Array;
  values: Float64Array;
  /**
   * It takes the mean of two columns in each row, which may be the same one, or is the transpose of
   * such a matrix. `values` then holds just one 1/2 for all blocks.
   */
  hasHalves?: boolean;
}

type Product = [...RowArrays, x: Float64Array, adds: number, result: Float64Array];

export const accumulate = serialKernel<[starts: Int32Array, rows: number]>('accumulate');
export const countOccurrences =
  ownerKernel<[list: Int32Array, counts: Int32Array]>('countOccurrences');
const fillTransposed =
  ownerKernel<[matrix: Int32Array, next: Int32Array, result: Int32Array]>('fillTransposed');
const multiplyUniform = parallelKernel<Product>('multiplyUniform');
const multiplySparse =
  parallelKernel<[height: number, width: number, ...Product]>('multiplySparse');
const multiplyComponents =
  parallelKernel<[components: number, step: number, ...Product]>('multiplyComponents');

export function asBlockMatrix({
  nodes,
  blockSize,
  rowStart,
  columns,
  values,
}: SparseMatrix): BlockMatrix {
  const shape = { rowCount: nodes, columnCount: nodes, height: blockSize, width: blockSize };
  return { ...shape, rowStart, columns, values };
}

export function asSparseMatrix({
  rowCount,
  height,
  rowStart,
  columns,
  values,
}: BlockMatrix): SparseMatrix {
  return { nodes: rowCount, blockSize: height, rowStart, columns, values };
}

/** The kernels' `Matrix`. */
export function matrixRecord(matrix: BlockMatrix, arena: Arena): Int32Array {
  const { rowCount, columnCount, height, width, rowStart, columns, values } = matrix;
  const step = stepOf(matrix);
  return arena.record({ rowCount, columnCount, height, width, rowStart, columns, values, step });
}

function stepOf({ hasHalves, height, width }: BlockMatrix): number {
  return hasHalves ? 0 : height * width;
}

/** An empty matrix. `rowStart` comes with the rows' lengths from its second entry on. */
export function withRowLengths(shape: BlockShape, rowStart: Int32Array, arena: Arena): BlockMatrix {
  const blocks = accumulate(rowStart, shape.rowCount);
  const values = arena.reals(blocks * shape.height * shape.width);
  return { ...shape, rowStart, columns: arena.integers(blocks), values };
}

export function transpose(matrix: BlockMatrix, arena: Arena): BlockMatrix {
  const { rowCount, columnCount, height, width, columns, values, hasHalves } = matrix;
  const blocks = matrix.rowStart[rowCount];
  // Counts go two places on, so that filling the rows turns the next entries into their starts.
  const starts = arena.integers(columnCount + 2);
  countOccurrences(columnCount, blocks, columns, starts.subarray(2));
  accumulate(starts.subarray(1), columnCount);
  const result: BlockMatrix = {
    ...{ rowCount: columnCount, columnCount: rowCount, height: width, width: height, hasHalves },
    rowStart: starts.subarray(0, columnCount + 1),
    columns: arena.integers(columns.length),
    values: hasHalves ? arena.copyOfReals(values) : arena.reals(values.length),
  };
  withArena((scratch) => {
    const [source, target] = [matrix, result].map((one) => matrixRecord(one, scratch));
    fillTransposed(columnCount, rowCount, source, starts.subarray(1), target);
  });
  return result;
}

/**
 * Sets `result` to the product with x, or adds that to it. Where x has several components a node
 * and the blocks are single numbers, they act on each component.
 */
export function multiply(
  matrix: BlockMatrix,
  x: Float64Array,
  mode: 'set' | 'add',
  result: Float64Array,
): void {
  const { rowCount, columnCount, height, width } = matrix;
  const components = x.length / (columnCount * width);
  const product: Product = [...rowArrays(matrix), x, Number(mode === 'add'), result];
  const grain = rowGrain(matrix);
  if (components > 1) multiplyComponents(rowCount, grain, components, stepOf(matrix), ...product);
  else if (matrix.hasHalves) multiplyUniform(rowCount, grain, ...product);
  else multiplySparse(rowCount, grain, height, width, ...product);
}
