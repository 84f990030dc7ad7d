// The parts of a symmetric matrix that Gauss-Seidel in chunks of rows reads.
import { withArena, type Arena } from '../../kernels/arena';
import { parallelKernel, serialKernel } from '../../kernels/kernel';
import { inverseBlocks } from '../../linalg/block-jacobi';
import { asBlockMatrix, matrixRecord, withRowLengths } from '../../linalg/block-matrix';
import { rowGrain, type SparseMatrix } from '../../linalg/sparse-matrix';

/** More chunks would smooth worse, and more threads would only wait for memory. */
const MOST_CHUNKS = 8;
const LEAST_CHUNK_ENTRIES = 100_000;
/** Rows of up to so many entries lie in a cache line or two, so a sweep gains nothing from a copy. */
const SHORT_ROW = 10;

const splitRows =
  parallelKernel<[lower: Int32Array, diagonal: Float64Array, outerCounts: Int32Array]>('splitRows');
const listBorder =
  serialKernel<[rows: number, outerCounts: Int32Array, border: Int32Array, outerStart: Int32Array]>(
    'listBorder',
  );
const measureRowParts = parallelKernel<[parts: Int32Array, lengths: Int32Array]>('measureRowParts');
const copyRowParts = parallelKernel<[parts: Int32Array, copy: Int32Array]>('copyRowParts');
const fillOuter =
  parallelKernel<
    [
      matrix: Int32Array,
      chunkRows: number,
      border: Int32Array,
      inverses: Float64Array,
      outer: Int32Array,
      growths: Float64Array,
    ]
  >('fillOuter');
const growDiagonal =
  serialKernel<
    [count: number, area: number, border: Int32Array, growths: Float64Array, inverses: Float64Array]
  >('growDiagonal');

/** A = D + L + Lᵀ + O, where L lies within the chunks and O between them. */
export interface Splitting {
  chunkRows: number;
  /** Of D. */
  inverses: Float64Array;
  /** The kernels' `RowParts`. */
  lower: Int32Array;
  /** The rows that O has blocks in, and O on just these. */
  border: Int32Array;
  outer: Int32Array;
  outerGrain: number;
}

export function splitting(matrix: SparseMatrix, arena: Arena): Splitting {
  return withArena((scratch) => split(matrix, arena, scratch));
}

function split(matrix: SparseMatrix, arena: Arena, scratch: Arena): Splitting {
  const { nodes, blockSize } = matrix;
  const whole = asBlockMatrix(matrix);
  const record = matrixRecord(whole, arena);
  const chunkRows = Math.max(1, Math.ceil(nodes / chunkCount(matrix)));

  const isCopied = matrix.values.length > SHORT_ROW * nodes;
  const home = isCopied ? scratch : arena;
  const inMatrix = home.record({
    record,
    starts: home.integers(nodes),
    ends: home.integers(nodes),
  });
  const diagonal = scratch.reals(nodes * blockSize ** 2);
  const outerCounts = scratch.integers(nodes);
  const border = arena.integers(splitRows(nodes, chunkRows, inMatrix, diagonal, outerCounts));
  const lower = isCopied ? packed(inMatrix, matrix, arena) : inMatrix;

  const outerStart = arena.integers(border.length + 1);
  listBorder(nodes, outerCounts, border, outerStart);
  const outerRows = withRowLengths({ ...whole, rowCount: border.length }, outerStart, arena);
  const outer = matrixRecord(outerRows, arena);
  const outerGrain = rowGrain(outerRows);
  const inverses = inverseBlocks(diagonal, blockSize, arena);
  const growths = scratch.reals(border.length);
  fillOuter(border.length, outerGrain, record, chunkRows, border, inverses, outer, growths);
  growDiagonal(border.length, blockSize ** 2, border, growths, inverses);
  return { chunkRows, inverses, lower, border, outer, outerGrain };
}

/** Parts of rows without the gaps between them, across which the processor would not fetch ahead. */
function packed(parts: Int32Array, matrix: SparseMatrix, arena: Arena): Int32Array {
  const grain = rowGrain(matrix);
  const starts = arena.integers(matrix.nodes + 1);
  const ends = starts.subarray(1);
  measureRowParts(matrix.nodes, grain, parts, ends);
  const copy = matrixRecord(withRowLengths(asBlockMatrix(matrix), starts, arena), arena);
  copyRowParts(matrix.nodes, grain, parts, copy);
  return arena.record({ copy, starts, ends });
}

/** A power of two, to share out evenly. */
function chunkCount(matrix: SparseMatrix): number {
  const affordable = Math.max(1, matrix.values.length / LEAST_CHUNK_ENTRIES);
  return Math.min(MOST_CHUNKS, 2 ** Math.floor(Math.log2(affordable)));
}
