import { withArena, type Arena } from '../kernels/arena';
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

/** The same with more nodes, which are held in all directions. */
export function alsoHolding(held: HeldNodes, more: number[], arena: Arena): HeldNodes {
  const slots = new Map(Array.from(held.nodes, (node, slot) => [node, slot]));
  for (const node of more) slots.set(node, -1);
  return heldFrom(held, slots, arena);
}

/** `slots` has for each node the place of its projector in `held`, or -1 to hold all of it. */
export function heldFrom(held: HeldNodes, slots: Map<number, number>, arena: Arena): HeldNodes {
  const entries = held.blockSize ** 2;
  const nodes = arena.copyOfIntegers([...slots.keys()]).sort();
  const projectors = arena.reals(nodes.length * entries);
  nodes.forEach((node, index) => {
    const slot = slots.get(node) ?? -1;
    if (slot < 0) return;
    projectors.set(held.projectors.subarray(slot * entries, (slot + 1) * entries), index * entries);
  });
  return { blockSize: held.blockSize, nodes, projectors };
}
