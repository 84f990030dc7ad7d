import type { Space } from '../../elements/space';
import { withArena, type Arena } from '../../kernels/arena';
import { OutOfMemory } from '../../kernels/heap';
import { ownerKernel, parallelKernel, type Argument } from '../../kernels/kernel';
import { threadCount } from '../../kernels/pool';
import { accumulate, countOccurrences } from '../../linalg/block-matrix';
import type { SparseMatrix } from '../../linalg/sparse-matrix';

const GRAIN = 2048;

const listCellsOfNodes =
  ownerKernel<
    [
      cellNodes: Int32Array,
      nodesPerCell: number,
      firstCell: number,
      next: Int32Array,
      cells: Int32Array,
    ]
  >('listCellsOfNodes');
const countNeighbourNodes =
  parallelKernel<[lists: Int32Array, counts: Int32Array]>('countNeighbourNodes');
const listNeighbourNodes =
  parallelKernel<[lists: Int32Array, rowStart: Int32Array, columns: Int32Array]>(
    'listNeighbourNodes',
  );

/** A matrix of zeros with a block for each two nodes that share a cell. */
export function emptyMatrix(space: Space, blockSize: number, arena: Arena): SparseMatrix {
  const nodes = space.nodeCount;
  const rowStart = arena.integers(nodes + 1);
  const columns = withArena((scratch) => {
    const lists = nodeLists(space, scratch);
    const blocks = countNeighbourNodes(nodes, GRAIN, lists, rowStart.subarray(1));
    if (blocks >= 2 ** 31) throw new OutOfMemory('The matrix has too many entries.');
    accumulate(rowStart, nodes);
    const neighbours = arena.integers(blocks);
    listNeighbourNodes(nodes, GRAIN, lists, rowStart, neighbours);
    return neighbours;
  });
  const values = arena.reals(columns.length * blockSize ** 2);
  return { nodes, blockSize, rowStart, columns, values };
}

/** The kernels' `NodeLists`. */
function nodeLists({ nodeCount, blocks }: Space, arena: Arena): Int32Array {
  // Counts go two places on, so that filling the lists turns the next entries into their starts.
  const cellStart = arena.integers(nodeCount + 2);
  const entries = blocks.reduce((all, { cellNodes }) => all + cellNodes.length, 0);
  for (const { cellNodes } of blocks) {
    countOccurrences(nodeCount, cellNodes.length, cellNodes, cellStart.subarray(2));
  }
  const ends = cellStart.subarray(1);
  accumulate(ends, nodeCount);

  const cells = arena.integers(entries);
  let firstCell = 0;
  let lastBlock: Argument = 0;
  for (const { element, cellNodes } of blocks) {
    const size = element.nodes.length;
    const count = cellNodes.length / size;
    listCellsOfNodes(nodeCount, count, cellNodes, size, firstCell, ends, cells);
    lastBlock = arena.record({ firstCell, size, cellNodes, previous: lastBlock });
    firstCell += count;
  }
  const marks = arena.integers(threadCount() * nodeCount);
  return arena.record({ lastBlock, nodeCount, cellStart, cells, marks });
}
