// Block Gauss-Seidel within chunks of rows, and Jacobi between them. The chunks depend on the
// matrix alone, so the threads do not change the result.
import type { Arena } from '../../kernels/arena';
import { parallelKernel } from '../../kernels/kernel';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import { clear, combine, copy } from '../../linalg/vectors';
import { splitting, type Splitting } from './splitting';

const UPWARDS = 1;
const DOWNWARDS = -1;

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

export class GaussSeidel {
  private readonly nodes: number;
  private readonly splitting: Splitting;
  /** What the nodes that a sweep does not read directly take off each row's load. */
  private readonly pending: Float64Array;
  /** `pending` before the last of several sweeps. The residual is what that sweep changes in it. */
  private readonly earlier: Float64Array | undefined;

  /** The sweeps may read `matrix` itself, so it must last as long as they do. */
  constructor(
    matrix: SparseMatrix,
    private readonly sweeps: number,
    arena: Arena,
  ) {
    this.nodes = matrix.nodes;
    this.splitting = splitting(matrix, arena);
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
