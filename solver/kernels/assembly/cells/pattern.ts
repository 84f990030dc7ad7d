// Finds which nodes share a cell: the pattern of the stiffness matrix.
import { Integers } from '../pointers';

@unmanaged
export class NodeLists {
  /** For each block of cells: the number of its first cell, the nodes a cell, and their address. */
  blocks: Integers;
  blockCount: i32;
  nodeCount: i32;
  /** The cells around node n are `cells[cellStart[n]]` up to `cells[cellStart[n + 1]]`. */
  cellStart: Integers;
  cells: Integers;
  /** For each thread and node, the last row that the node was met in. */
  marks: Integers;
}

export function countCellsOfNodes(cellNodes: Integers, length: i32, counts: Integers): void {
  for (let index = 0; index < length; index++) counts[cellNodes[index]] += 1;
}

/** Appends each cell to its nodes' lists, whose ends `next` holds. */
export function listCellsOfNodes(
  cellNodes: Integers,
  cellCount: i32,
  nodesPerCell: i32,
  firstCell: i32,
  next: Integers,
  cells: Integers,
): void {
  for (let cell = 0; cell < cellCount; cell++) {
    for (let local = 0; local < nodesPerCell; local++) {
      const node = cellNodes[cell * nodesPerCell + local];
      cells[next[node]] = firstCell + cell;
      next[node] += 1;
    }
  }
}

export function countNeighbourNodes(
  first: i32,
  end: i32,
  thread: i32,
  lists: NodeLists,
  counts: Integers,
): f64 {
  let total: f64 = 0;
  for (let node = first; node < end; node++) {
    counts[node] = visitNeighbours(lists, thread, node, node + 1, changetype<Integers>(0));
    total += counts[node];
  }
  return total;
}

export function listNeighbourNodes(
  first: i32,
  end: i32,
  thread: i32,
  lists: NodeLists,
  rowStart: Integers,
  columns: Integers,
): void {
  for (let node = first; node < end; node++) {
    visitNeighbours(lists, thread, node, -node - 1, columns.from(rowStart[node]));
  }
}

/** Counts the nodes that share a cell with `node` and, unless `row` is null, sorts them into it. */
function visitNeighbours(lists: NodeLists, thread: i32, node: i32, mark: i32, row: Integers): i32 {
  const marks = lists.marks.from(thread * lists.nodeCount);
  let count = 0;
  for (let index = lists.cellStart[node]; index < lists.cellStart[node + 1]; index++) {
    const cell = lists.cells[index];
    let block = lists.blocks.from(3 * (lists.blockCount - 1));
    while (block[0] > cell) block = block.from(-3);
    const nodesPerCell = block[1];
    const nodes = changetype<Integers>(block[2]).from((cell - block[0]) * nodesPerCell);
    for (let local = 0; local < nodesPerCell; local++) {
      const neighbour = nodes[local];
      if (marks[neighbour] === mark) continue;
      marks[neighbour] = mark;
      if (changetype<usize>(row) !== 0) insertSorted(row, count, neighbour);
      count++;
    }
  }
  return count;
}

function insertSorted(row: Integers, length: i32, value: i32): void {
  let index = length;
  for (; index > 0 && row[index - 1] > value; index--) row[index] = row[index - 1];
  row[index] = value;
}
