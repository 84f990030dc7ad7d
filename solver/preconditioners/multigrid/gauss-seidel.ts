// Block Gauss-Seidel within chunks of rows, and Jacobi between them. The chunks depend on the
// matrix alone, so the threads do not change the result.
import { withArena, type Arena } from '../../kernels/arena';
import { parallelKernel, serialKernel } from '../../kernels/kernel';
import { inverseBlocks } from '../../linalg/block-jacobi';
import { asBlockMatrix, matrixRecord, withRowLengths } from '../../linalg/block-matrix';
import { rowGrain, type SparseMatrix } from '../../linalg/sparse-matrix';
import { clear, combine, copy } from '../../linalg/vectors';

const UPWARDS = 1;
const DOWNWARDS = -1;
/** More chunks would smooth worse, and more threads would only wait for memory. */
const MOST_CHUNKS = 8;
const LEAST_CHUNK_ENTRIES = 100_000;

const countSplit =
  parallelKernel<[matrix: Int32Array, lowerStart: Int32Array, outerCounts: Int32Array]>(
    'countSplit',
  );
const listBorder =
  serialKernel<[rows: number, outerCounts: Int32Array, border: Int32Array, outerStart: Int32Array]>(
    'listBorder',
  );
const fillLower =
  parallelKernel<[matrix: Int32Array, lower: Int32Array, diagonal: Float64Array]>('fillLower');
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
const sweepChunk =
  parallelKernel<
    [
      direction: number,
      lower: Int32Array,
      inverses: Float64Array,
      b: Float64Array,
      x: Float64Array,
      pending: Float64Array,
    ]
  >('sweepChunk');
const subtractOuter =
  parallelKernel<[outer: Int32Array, border: Int32Array, x: Float64Array, pending: Float64Array]>(
    'subtractOuter',
  );

/** A = D + L + Lᵀ + O, where L lies within the chunks and O between them. */
interface Splitting {
  chunkRows: number;
  /** Of D. */
  inverses: Float64Array;
  lower: Int32Array;
  /** The rows that O has blocks in, and O on just these. */
  border: Int32Array;
  outer: Int32Array;
  outerGrain: number;
}

export class GaussSeidel {
  private readonly nodes: number;
  private readonly splitting: Splitting;
  /** What the nodes that a sweep does not read directly take off each row's load. */
  private readonly pending: Float64Array;
  /** `pending` before the last of several sweeps. The residual is what that sweep changes in it. */
  private readonly earlier: Float64Array | undefined;

  constructor(
    matrix: SparseMatrix,
    private readonly sweeps: number,
    arena: Arena,
  ) {
    this.nodes = matrix.nodes;
    this.splitting = withArena((scratch) => split(matrix, arena, scratch));
    this.pending = arena.reals(matrix.nodes * matrix.blockSize);
    this.earlier = sweeps > 1 ? arena.reals(this.pending.length) : undefined;
  }

  /** Sweeps upwards from x = 0. Returns b - A x, which costs nothing more and lasts until `finish`. */
  start(b: Float64Array, x: Float64Array): Float64Array {
    const { pending, earlier } = this;
    for (let sweep = 0; sweep < this.sweeps; sweep++) {
      if (earlier && sweep === this.sweeps - 1) copy(pending, earlier);
      this.sweep(UPWARDS, b, x);
      this.crossChunks(x);
    }
    if (earlier) combine(-1, earlier, 1, pending);
    return pending;
  }

  /** The adjoint of `start`: sweeps downwards from the given x. Each sweep uses up `pending`. */
  finish(b: Float64Array, x: Float64Array): void {
    clear(this.pending);
    for (let sweep = 0; sweep < this.sweeps; sweep++) {
      this.crossChunks(x);
      this.sweep(DOWNWARDS, b, x);
    }
  }

  private sweep(direction: number, b: Float64Array, x: Float64Array): void {
    const { chunkRows, lower, inverses } = this.splitting;
    sweepChunk(this.nodes, chunkRows, direction, lower, inverses, b, x, this.pending);
  }

  private crossChunks(x: Float64Array): void {
    const { border, outer, outerGrain } = this.splitting;
    subtractOuter(border.length, outerGrain, outer, border, x, this.pending);
  }
}

function split(matrix: SparseMatrix, arena: Arena, scratch: Arena): Splitting {
  const { nodes, blockSize } = matrix;
  const whole = asBlockMatrix(matrix);
  const record = matrixRecord(whole, scratch);
  const chunkRows = Math.max(1, Math.ceil(nodes / chunkCount(matrix)));

  const lowerStart = arena.integers(nodes + 1);
  const outerCounts = scratch.integers(nodes);
  const border = arena.integers(countSplit(nodes, chunkRows, record, lowerStart, outerCounts));
  const lower = matrixRecord(withRowLengths(whole, lowerStart, arena), arena);
  const diagonal = scratch.reals(nodes * blockSize ** 2);
  fillLower(nodes, chunkRows, record, lower, diagonal);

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

/** A power of two, to share out evenly. */
function chunkCount(matrix: SparseMatrix): number {
  const affordable = Math.max(1, matrix.values.length / LEAST_CHUNK_ENTRIES);
  return Math.min(MOST_CHUNKS, 2 ** Math.floor(Math.log2(affordable)));
}
