import type { Space } from '../elements/space';
import { withArena, type Arena } from '../kernels/arena';
import { OutOfMemory } from '../kernels/heap';
import { parallelKernel, serialKernel, toNumber } from '../kernels/kernel';
import { threadCount } from '../kernels/pool';
import type { SparseMatrix } from '../linalg/sparse-matrix';

const GRAIN = 2048;

const countCellsOfNodes =
  serialKernel<[cellNodes: Int32Array, length: number, counts: Int32Array]>('countCellsOfNodes');
const listCellsOfNodes =
  serialKernel<
    [
      cellNodes: Int32Array,
      cellCount: number,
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
    accumulate(rowStart);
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
  for (const { cellNodes } of blocks) {
    countCellsOfNodes(cellNodes, cellNodes.length, cellStart.subarray(2));
  }
  accumulate(cellStart);

  const cells = arena.integers(cellStart[nodeCount + 1]);
  let firstCell = 0;
  const table = blocks.flatMap(({ element, cellNodes }) => {
    const size = element.nodes.length;
    const row = [firstCell, size, toNumber(cellNodes)];
    const count = cellNodes.length / size;
    listCellsOfNodes(cellNodes, count, size, firstCell, cellStart.subarray(1), cells);
    firstCell += count;
    return row;
  });
  return arena.record({
    blocks: arena.copyOfIntegers(table),
    blockCount: blocks.length,
    nodeCount,
    cellStart,
    cells,
    marks: arena.integers(threadCount() * nodeCount),
  });
}

function accumulate(counts: Int32Array): void {
  for (let index = 1; index < counts.length; index++) counts[index] += counts[index - 1];
}
