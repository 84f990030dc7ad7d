import type { Arena } from '../kernels/arena';
import { parallelKernel } from '../kernels/kernel';
import type { Operator } from './operator';

/**
 * A square matrix of dense blocks, one for each pair of coupled nodes, in compressed rows. Its
 * arrays live in an Arena. Unknown `c` of node `n` has the index `n * blockSize + c`.
 */
export interface SparseMatrix {
  nodes: number;
  blockSize: number;
  /** The blocks of row n are those from `rowStart[n]` up to `rowStart[n + 1]`. */
  rowStart: Int32Array;
  /** Ascending within a row. The diagonal is always among them. */
  columns: Int32Array;
  /** Each block column by column: entry (i, j) of block b is at `(b * size + j) * size + i`. */
  values: Float64Array;
}

/** The arrays of a matrix in compressed rows, in the order that kernels take them. */
export type RowArrays = [rowStart: Int32Array, columns: Int32Array, values: Float64Array];
type CompressedRows = Pick<SparseMatrix, 'rowStart' | 'columns' | 'values'>;

/** Enough work for a thread to be worth waking. */
const ENTRIES_PER_CHUNK = 65536;

const multiplySparse =
  parallelKernel<
    [height: number, width: number, ...RowArrays, x: Float64Array, adds: number, y: Float64Array]
  >('multiplySparse');
const squaredAbsoluteProduct =
  parallelKernel<[size: number, ...RowArrays, x: Float64Array]>('squaredAbsoluteProduct');
const copyDiagonalBlocks =
  parallelKernel<[size: number, ...RowArrays, diagonal: Float64Array]>('copyDiagonalBlocks');
const sumDiagonalSquares =
  parallelKernel<[size: number, ...RowArrays, x: Float64Array]>('sumDiagonalSquares');
const fillRoughLoad =
  parallelKernel<[size: number, ...RowArrays, load: Float64Array]>('fillRoughLoad');

export function rowArrays({ rowStart, columns, values }: CompressedRows): RowArrays {
  return [rowStart, columns, values];
}

/** How many rows make a chunk of a pass over the matrix. */
export function rowGrain({ rowStart, columns, values }: CompressedRows): number {
  const entries = Math.max(columns.length, values.length);
  return Math.ceil((ENTRIES_PER_CHUNK * rowStart.length) / (entries + rowStart.length));
}

export function matrixOperator(matrix: SparseMatrix): Operator {
  const { nodes, blockSize } = matrix;
  return {
    size: nodes * blockSize,
    apply(x, result) {
      multiplySparse(
        nodes,
        rowGrain(matrix),
        blockSize,
        blockSize,
        ...rowArrays(matrix),
        x,
        0,
        result,
      );
    },
  };
}

export function diagonalBlocks(matrix: SparseMatrix, arena: Arena): Float64Array {
  const { nodes, blockSize } = matrix;
  const diagonal = arena.reals(nodes * blockSize ** 2);
  copyDiagonalBlocks(nodes, rowGrain(matrix), blockSize, ...rowArrays(matrix), diagonal);
  return diagonal;
}

/** The sum of a_ii x_i², which rounding errors in energies are multiples of. */
export function diagonalEnergy(matrix: SparseMatrix, x: Float64Array): number {
  return sumDiagonalSquares(
    matrix.nodes,
    rowGrain(matrix),
    matrix.blockSize,
    ...rowArrays(matrix),
    x,
  );
}

/** ε ‖|A||x|‖: rounding alone leaves a residual of about this norm. */
export function roundingFloor(matrix: SparseMatrix, x: Float64Array): number {
  const { nodes, blockSize } = matrix;
  const squares = squaredAbsoluteProduct(
    nodes,
    rowGrain(matrix),
    blockSize,
    ...rowArrays(matrix),
    x,
  );
  return Number.EPSILON * Math.sqrt(squares);
}

/** A load that stirs all modes of D⁻¹ A alike, to start a search for eigenvalues. Always the same. */
export function roughLoad(matrix: SparseMatrix, arena: Arena): Float64Array {
  const { nodes, blockSize } = matrix;
  const load = arena.reals(nodes * blockSize);
  fillRoughLoad(nodes, rowGrain(matrix), blockSize, ...rowArrays(matrix), load);
  return load;
}
