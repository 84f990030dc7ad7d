// The cells during bisection. One child takes its parent's place and the other is appended.
import { Integers } from '../pointers';
import { Cuts, findCut, midpointOfCut, NONE } from './cuts';
import { childMark, firstEnd, secondEnd } from './marks';

// The bits of a cell's state.
const MARK = 0xffff;
/** The first of four. A face has its bit while it lies in a face of the old cell that has a patch. */
const ON_PATCH = 1 << 16;
/** The cell may have a cut edge. */
const SUSPECT = 1 << 20;

@unmanaged
export class BisectedCells {
  count: i32;
  room: i32;
  vertices: Integers;
  states: Integers;
  /** Links the children of each old cell in their order, ending in 0. */
  next: Integers;
  cornerCount: i32;
  cuts: Cuts;
}

function hasRoom(cells: BisectedCells, splits: i32): bool {
  return cells.count + splits <= cells.room && cells.cuts.edgeCount + splits <= cells.cuts.room;
}

/** Bisects old cell c `times[c]` times. Returns the cell at which the room ran out, or `end`. */
export function bisectCells(first: i32, end: i32, cells: BisectedCells, times: Integers): i32 {
  for (let cell = first; cell < end; cell++) {
    if (times[cell] == 0) continue;
    if (!hasRoom(cells, 1 << times[cell])) return cell;
    refine(cells, cell, times[cell]);
  }
  return end;
}

function refine(cells: BisectedCells, cell: i32, times: i32): void {
  for (let left = times - 1; left >= 0; left--) refine(cells, split(cells, cell), left);
}

/** Each child has the midpoint in place of one end, which keeps the orientation. */
function split(cells: BisectedCells, cell: i32): i32 {
  const corners = cells.cornerCount;
  const sibling = cells.count++;
  const mark = cells.states[cell] & MARK;
  const faces = cells.states[cell] & ~MARK;
  const a = firstEnd(mark);
  const b = secondEnd(mark);
  const own = cells.vertices.from(cell * corners);
  const other = cells.vertices.from(sibling * corners);
  const midpoint = midpointOfCut(cells.cuts, own[a], own[b]);
  for (let corner = 0; corner < corners; corner++) other[corner] = own[corner];
  own[b] = midpoint;
  other[a] = midpoint;
  cells.states[cell] = childMark(corners - 1, mark, a, b) | (faces & ~(ON_PATCH << a));
  cells.states[sibling] = childMark(corners - 1, mark, b, a) | (faces & ~(ON_PATCH << b));
  cells.next[sibling] = cells.next[cell];
  cells.next[cell] = sibling;
  return sibling;
}

/** Flags the cells that may have an edge which the last sweep has cut. */
export function suspectCells(first: i32, end: i32, _thread: i32, cells: BisectedCells): void {
  const corners = cells.cornerCount;
  const cuts = cells.cuts;
  for (let cell = first; cell < end; cell++) {
    const own = cells.vertices.from(cell * corners);
    for (let a = 0; a < corners - 1; a++) {
      const partners = cuts.freshPartners(own[a]);
      if (partners == 0) continue;
      for (let b = a + 1; b < corners; b++) {
        const isMutual =
          (partners >> (own[b] & 31)) & (cuts.freshPartners(own[b]) >> (own[a] & 31));
        if (isMutual & 1) cells.states[cell] |= SUSPECT;
      }
    }
  }
}

/**
 * Splits each suspect until it has no cut edge. Its new children are suspects too. Returns the cell
 * at which the room ran out, or `end`.
 */
export function closeCells(first: i32, end: i32, cells: BisectedCells): i32 {
  for (let cell = first; cell < end; cell++) {
    if (!(cells.states[cell] & SUSPECT)) continue;
    while (hasCutEdge(cells, cell)) {
      if (!hasRoom(cells, 1)) return cell;
      split(cells, cell);
    }
    cells.states[cell] &= ~SUSPECT;
  }
  return end;
}

function hasCutEdge(cells: BisectedCells, cell: i32): bool {
  const own = cells.vertices.from(cell * cells.cornerCount);
  for (let a = 0; a < cells.cornerCount; a++) {
    for (let b = a + 1; b < cells.cornerCount; b++) {
      if (findCut(cells.cuts, own[a], own[b]) != NONE) return true;
    }
  }
  return false;
}

/** Puts the number of each old cell's children after its start. */
export function countOffspring(
  first: i32,
  end: i32,
  _thread: i32,
  cells: BisectedCells,
  start: Integers,
): void {
  for (let parent = first; parent < end; parent++) {
    let count = 1;
    for (let cell = cells.next[parent]; cell != 0; cell = cells.next[cell]) count++;
    start[parent + 1] = count;
  }
}

export function listOffspring(
  first: i32,
  end: i32,
  _thread: i32,
  cells: BisectedCells,
  start: Integers,
  vertices: Integers,
  states: Integers,
  parents: Integers,
): void {
  const corners = cells.cornerCount;
  for (let parent = first; parent < end; parent++) {
    for (let place = start[parent], cell = parent; place < start[parent + 1]; place++) {
      for (let corner = 0; corner < corners; corner++) {
        vertices[place * corners + corner] = cells.vertices[cell * corners + corner];
      }
      states[place] = cells.states[cell];
      parents[place] = parent;
      cell = cells.next[cell];
    }
  }
}
