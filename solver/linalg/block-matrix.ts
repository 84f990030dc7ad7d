import { withArena, type Arena } from '../kernels/arena';
import { parallelKernel, serialKernel } from '../kernels/kernel';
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
}

type Product = [...RowArrays, x: Float64Array, adds: number, result: Float64Array];

const accumulate = serialKernel<[starts: Int32Array, rows: number]>('accumulate');
const transposeMatrix = serialKernel<[matrix: Int32Array, result: Int32Array]>('transposeMatrix');
const multiplySparse =
  parallelKernel<[height: number, width: number, ...Product]>('multiplySparse');
const multiplyComponents = parallelKernel<[components: number, ...Product]>('multiplyComponents');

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
  return arena.record({ rowCount, columnCount, height, width, rowStart, columns, values });
}

/** An empty matrix. `rowStart` comes with the rows' lengths from its second entry on. */
export function withRowLengths(shape: BlockShape, rowStart: Int32Array, arena: Arena): BlockMatrix {
  const blocks = accumulate(rowStart, shape.rowCount);
  const values = arena.reals(blocks * shape.height * shape.width);
  return { ...shape, rowStart, columns: arena.integers(blocks), values };
}

export function transpose(matrix: BlockMatrix, arena: Arena): BlockMatrix {
  const result: BlockMatrix = {
    rowCount: matrix.columnCount,
    columnCount: matrix.rowCount,
    height: matrix.width,
    width: matrix.height,
    rowStart: arena.integers(matrix.columnCount + 1),
    columns: arena.integers(matrix.columns.length),
    values: arena.reals(matrix.values.length),
  };
  withArena((scratch) =>
    transposeMatrix(matrixRecord(matrix, scratch), matrixRecord(result, scratch)),
  );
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
  if (components > 1) multiplyComponents(rowCount, rowGrain(matrix), components, ...product);
  else multiplySparse(rowCount, rowGrain(matrix), height, width, ...product);
}
