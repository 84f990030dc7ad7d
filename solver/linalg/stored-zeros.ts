import { withArena, type Arena } from '../kernels/arena';
import { parallelKernel, serialKernel } from '../kernels/kernel';
import {
  diagonalBlocks,
  rowArrays,
  rowGrain,
  type RowArrays,
  type SparseMatrix,
} from './sparse-matrix';

const MOST_CHUNKS = 256;

const packChunk =
  parallelKernel<[grain: number, ...RowArrays, diagonal: Float64Array, ends: Int32Array]>(
    'packChunk',
  );
const joinChunks =
  serialKernel<[rows: number, grain: number, ...RowArrays, ends: Int32Array]>('joinChunks');

/**
 * Removes in place the entries that are zero but for rounding: right angles and held nodes leave
 * many in a scalar matrix. It must be symmetric to the last bit, so that its pattern stays so.
 * Larger blocks are seldom zero as a whole, and stay. The matrix's `arena` gets the spare memory back.
 */
export function dropZeros(matrix: SparseMatrix, arena?: Arena): void {
  if (matrix.blockSize > 1) return;
  withArena((scratch) => {
    const { nodes } = matrix;
    const grain = Math.max(rowGrain(matrix), Math.ceil(nodes / MOST_CHUNKS));
    const ends = scratch.integers(MOST_CHUNKS);
    packChunk(nodes, grain, grain, ...rowArrays(matrix), diagonalBlocks(matrix, scratch), ends);
    const entries = joinChunks(nodes, grain, ...rowArrays(matrix), ends);
    matrix.columns = arena?.shorten(matrix.columns, entries) ?? matrix.columns.subarray(0, entries);
    matrix.values = arena?.shorten(matrix.values, entries) ?? matrix.values.subarray(0, entries);
  });
}
