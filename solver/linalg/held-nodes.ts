import { withArena } from '../kernels/arena';
import { parallelKernel } from '../kernels/kernel';
import { rowArrays, rowGrain, type RowArrays, type SparseMatrix } from './sparse-matrix';

/**
 * The nodes that may not move in some or all directions. Unknowns stay Cartesian: with Π the
 * projector on the free directions, a system A x = b is solved as (Π A Π + α (I - Π)) x = Π b.
 * Both arrays live in an Arena.
 */
export interface HeldNodes {
  blockSize: number;
  /** Ascending. */
  nodes: Int32Array;
  /** For each of them Π, a symmetric matrix of the block size. */
  projectors: Float64Array;
}

const GRAIN = 16384;

const projectHeldNodes =
  parallelKernel<[size: number, nodes: Int32Array, projectors: Float64Array, x: Float64Array]>(
    'projectHeldNodes',
  );
const holdRows =
  parallelKernel<[size: number, ...RowArrays, slots: Int32Array, projectors: Float64Array]>(
    'holdRows',
  );

/** x = Π x */
export function projectOnFree({ blockSize, nodes, projectors }: HeldNodes, x: Float64Array): void {
  projectHeldNodes(nodes.length, GRAIN, blockSize, nodes, projectors, x);
}

/** A = Π A Π + α (I - Π), where α is the mean of the node's own diagonal entries. */
export function holdInMatrix(matrix: SparseMatrix, held: HeldNodes): void {
  if (held.nodes.length === 0) return;
  withArena((scratch) => {
    const { nodes, blockSize } = matrix;
    const slots = scratch.integers(nodes);
    held.nodes.forEach((node, index) => (slots[node] = index + 1));
    holdRows(nodes, rowGrain(matrix), blockSize, ...rowArrays(matrix), slots, held.projectors);
  });
}
