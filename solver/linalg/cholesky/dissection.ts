// Nested dissection: a cut through the graph is eliminated after both sides, which stay apart.
import { withArena, type Arena } from '../../kernels/arena';
import { parallelKernel } from '../../kernels/kernel';
import { threadCount } from '../../kernels/pool';
import type { SparseMatrix } from '../sparse-matrix';

/** A range of places in the order of elimination. */
export interface Range {
  first: number;
  end: number;
}

export interface Dissection {
  /** The nodes, in the order of elimination. */
  order: Int32Array;
  /** Where the cuts and the uncut parts end, ascending. Each is treated as dense. */
  ends: Int32Array;
  /** Disjoint parts that do not touch, to be eliminated side by side. Ascending. */
  branches: Range[];
}

const LEAF_UNKNOWNS = 12;
const LEAF_NODES = 4;
/** The cuts of parts this large decide the work, and are chosen with more care. */
const LARGE_SHARE = 1 / 24;
const LARGE_UNKNOWNS = 600;
const BRANCHES = 16;
const BRANCH_UNKNOWNS = 4000;
const BLOCKS_PER_CHUNK = 40_000;
const BUCKETS = 64;

const cutParts = parallelKernel<[graph: Int32Array, parts: Int32Array, large: number]>('cutParts');

export function dissect(matrix: SparseMatrix, arena: Arena): Dissection {
  const { nodes, blockSize } = matrix;
  const order = arena.integers(nodes);
  for (let node = 0; node < nodes; node++) order[node] = node;
  const leafNodes = Math.max(LEAF_NODES, LEAF_UNKNOWNS / blockSize);
  const branchNodes = Math.max(nodes / BRANCHES, BRANCH_UNKNOWNS / blockSize);
  const largeNodes = Math.max(nodes * LARGE_SHARE, LARGE_UNKNOWNS / blockSize);
  const whole = { first: 0, end: nodes };
  const ends = [nodes];
  const branches = nodes <= branchNodes ? [whole] : [];

  withArena((scratch) => {
    const graph = graphRecord(matrix, order, scratch);
    for (let parts = nodes > leafNodes ? [whole] : []; parts.length > 0;) {
      const grain = Math.ceil((parts.length * BLOCKS_PER_CHUNK) / matrix.columns.length);
      const table = partTable(parts, scratch);
      cutParts(parts.length, grain, graph, table, largeNodes);
      const next: Range[] = [];
      parts.forEach((part, index) => {
        for (const side of sidesOf(table, index)) {
          ends.push(side.end);
          if (sizeOf(side) > leafNodes) next.push(side);
          if (sizeOf(side) <= branchNodes && sizeOf(part) > branchNodes) branches.push(side);
        }
      });
      parts = next;
    }
  });
  branches.sort((a, b) => a.first - b.first);
  return { order, ends: Int32Array.from(ends).sort(), branches };
}

function sizeOf({ first, end }: Range): number {
  return end - first;
}

/** Four numbers a part, as the kernels' `Part` has them. */
function partTable(parts: Range[], scratch: Arena): Int32Array {
  const table = scratch.integers(4 * parts.length);
  parts.forEach(({ first, end }, index) => {
    table[4 * index] = first;
    table[4 * index + 1] = end;
  });
  return table;
}

function sidesOf(table: Int32Array, index: number): Range[] {
  const first = table[4 * index];
  const middle = first + table[4 * index + 2];
  const end = middle + table[4 * index + 3];
  if (end === first) return [];
  return [
    { first, end: middle },
    { first: middle, end },
  ];
}

function graphRecord(
  { nodes, rowStart, columns }: SparseMatrix,
  order: Int32Array,
  scratch: Arena,
): Int32Array {
  return scratch.record({
    rowStart,
    columns,
    order,
    side: scratch.integers(nodes),
    bestSide: scratch.integers(nodes),
    distance: scratch.integers(nodes),
    otherDistance: scratch.integers(nodes),
    loss: scratch.integers(nodes),
    next: scratch.integers(nodes),
    previous: scratch.integers(nodes),
    queue: scratch.integers(nodes),
    log: scratch.integers(2 * nodes),
    buckets: scratch.integers(BUCKETS * threadCount()),
    bucketCount: BUCKETS,
  });
}
