// Finds which nodes share a cell: the pattern of the stiffness matrix.
import { Integers } from '../pointers';
import { isWithin } from '../sparse/transpose';

@unmanaged
class Block {
  firstCell: i32;
  nodesPerCell: i32;
  cellNodes: Integers;
  /** That with the cells before its own, if any. */
  previous: Block;

  @inline nodesOf(cell: i32): Integers {
    return this.cellNodes.from((cell - this.firstCell) * this.nodesPerCell);
  }
}

@unmanaged
class NodeLists {
  lastBlock: Block;
  nodeCount: i32;
  /** The cells around node n are `cells[cellStart[n]]` up to `cells[cellStart[n + 1]]`. */
  cellStart: Integers;
  cells: Integers;
  /** For each thread and node, the last row that the node was met in. */
  marks: Integers;

  @inline blockOf(cell: i32): Block {
    let block = this.lastBlock;
    while (block.firstCell > cell) block = block.previous;
    return block;
  }
}

/** Appends each cell to the lists of its nodes from `first` to `end`, whose ends `next` holds. */
export function listCellsOfNodes(
  first: i32,
  end: i32,
  _thread: i32,
  cellNodes: Integers,
  nodesPerCell: i32,
  firstCell: i32,
  next: Integers,
  cells: Integers,
  from: i32,
  to: i32,
): void {
  let index = from * nodesPerCell;
  for (let cell = firstCell + from; cell < firstCell + to; cell++) {
    for (const stop = index + nodesPerCell; index < stop; index++) {
      const node = cellNodes[index];
      if (!isWithin(node, first, end)) continue;
      const slot = next[node];
      next[node] = slot + 1;
      cells[slot] = cell;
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
  const marks = lists.marks.from(thread * lists.nodeCount);
  let total: f64 = 0;
  for (let node = first; node < end; node++) {
    const mark = node + 1;
    let count = 0;
    for (let at = lists.cellStart[node], stop = lists.cellStart[node + 1]; at < stop; at++) {
      const block = lists.blockOf(lists.cells[at]);
      const nodes = block.nodesOf(lists.cells[at]);
      for (let local = block.nodesPerCell - 1; local >= 0; local--) {
        const neighbour = nodes[local];
        count += i32(marks[neighbour] != mark);
        marks[neighbour] = mark;
      }
    }
    counts[node] = count;
    total += count;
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
  const marks = lists.marks.from(thread * lists.nodeCount);
  for (let node = first; node < end; node++) {
    const mark = -node - 1;
    const row = columns.from(rowStart[node]);
    let count = 0;
    for (let at = lists.cellStart[node], stop = lists.cellStart[node + 1]; at < stop; at++) {
      const block = lists.blockOf(lists.cells[at]);
      const nodes = block.nodesOf(lists.cells[at]);
      for (let local = 0, size = block.nodesPerCell; local < size; local++) {
        const neighbour = nodes[local];
        if (marks[neighbour] == mark) continue;
        marks[neighbour] = mark;
        insertSorted(row, count++, neighbour);
      }
    }
  }
}

function insertSorted(row: Integers, length: i32, value: i32): void {
  let index = length;
  for (; index > 0 && row[index - 1] > value; index--) row[index] = row[index - 1];
  row[index] = value;
}
