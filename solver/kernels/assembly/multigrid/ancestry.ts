// Coarsening by the history of a mesh. Nodes are those of the whole system, unless called rows.
import { Integers } from '../pointers';
import { Matrix } from '../sparse/matrix';

const GONE = -1;

@unmanaged
class Ancestry {
  /** By vertex. */
  parentStart: Integers;
  parents: Integers;
  vertexNodes: Integers;

  // By node.
  /** Its first vertex, if it has one. */
  vertexOf: Integers;
  /** The last round of removals in which it had a child. */
  neededIn: Integers;
  /** Its row on the coarsest level so far, or GONE. */
  rowOf: Integers;
}

/** Of the nodes from `first` to `end`, keeps only those at vertices. Returns their number. */
export function traceAncestry(
  first: i32,
  end: i32,
  _thread: i32,
  ancestry: Ancestry,
  from: i32,
  to: i32,
): i32 {
  const vertexOf = ancestry.vertexOf;
  const rowOf = ancestry.rowOf;
  if (from == 0) memory.fill(rowOf.address(first), 0xff, 4 * (end - first));
  let count = 0;
  for (let vertex = from; vertex < to; vertex++) {
    const node = ancestry.vertexNodes[vertex];
    if (node < first || node >= end || rowOf[node] != GONE) continue;
    vertexOf[node] = vertex;
    rowOf[node] = 0;
    count++;
  }
  return count;
}

/** Marks the parents of those of `nodes` that are left. Threads that meet write the same mark. */
export function markParents(
  first: i32,
  end: i32,
  _thread: i32,
  ancestry: Ancestry,
  nodes: Integers,
  round: i32,
): void {
  const neededIn = ancestry.neededIn;
  const vertexNodes = ancestry.vertexNodes;
  const parents = ancestry.parents;
  for (let row = first; row < end; row++) {
    const node = nodes[row];
    if (ancestry.rowOf[node] == GONE) continue;
    const bounds = ancestry.parentStart.from(ancestry.vertexOf[node]);
    for (let k = bounds[0], stop = bounds[1]; k < stop; k++) {
      neededIn[vertexNodes[parents[k]]] = round;
    }
  }
}

/** Removes those of `nodes` that have parents but no mark of this round. Returns their number. */
export function removeChildless(
  first: i32,
  end: i32,
  _thread: i32,
  ancestry: Ancestry,
  nodes: Integers,
  round: i32,
): i32 {
  let removals = 0;
  for (let row = first; row < end; row++) {
    const node = nodes[row];
    if (ancestry.neededIn[node] == round || ancestry.rowOf[node] == GONE) continue;
    const bounds = ancestry.parentStart.from(ancestry.vertexOf[node]);
    if (bounds[0] == bounds[1]) continue;
    ancestry.rowOf[node] = GONE;
    removals++;
  }
  return removals;
}

/** Lists those of `nodes` that are left, and gives them their rows. */
export function numberSurvivors(
  ancestry: Ancestry,
  nodes: Integers,
  count: i32,
  survivors: Integers,
): void {
  for (let row = 0, coarseRow = 0; row < count; row++) {
    if (ancestry.rowOf[nodes[row]] == GONE) continue;
    survivors[coarseRow] = nodes[row];
    ancestry.rowOf[nodes[row]] = coarseRow++;
  }
}

/** Replaces vertices by the rows of their nodes. */
export function rowsOfVertices(
  first: i32,
  end: i32,
  _thread: i32,
  ancestry: Ancestry,
  list: Integers,
): void {
  for (let k = first; k < end; k++) list[k] = ancestry.rowOf[ancestry.vertexNodes[list[k]]];
}

/**
 * Lists for each row the two survivors that it lies midway between, or itself twice. Returns the
 * number of rows that have other ancestors.
 */
export function listMidpoints(
  first: i32,
  end: i32,
  _thread: i32,
  ancestry: Ancestry,
  nodes: Integers,
  rowStart: Integers,
  columns: Integers,
): i32 {
  const rowOf = ancestry.rowOf;
  let others = 0;
  for (let row = first; row < end; row++) {
    let one = rowOf[nodes[row]];
    let other = one;
    const bounds = ancestry.parentStart.from(ancestry.vertexOf[nodes[row]]);
    if (one == GONE && bounds[1] - bounds[0] == 2) {
      const parents = ancestry.parents.from(bounds[0]);
      one = rowOf[ancestry.vertexNodes[parents[0]]];
      other = rowOf[ancestry.vertexNodes[parents[1]]];
    }
    if (one == GONE || other == GONE) others++;
    rowStart[row + 1] = 2 * row + 2;
    columns[2 * row] = one;
    columns[2 * row + 1] = other;
  }
  return others;
}

/** `scratch` is a matrix with room for all survivors in the row of each thread. */
export function countAncestors(
  first: i32,
  end: i32,
  thread: i32,
  ancestry: Ancestry,
  nodes: Integers,
  scratch: Matrix,
  rowStart: Integers,
): void {
  const start = scratch.rowStart[thread];
  for (let row = first; row < end; row++) {
    const node = nodes[row];
    const survives = ancestry.rowOf[node] != GONE;
    rowStart[row + 1] = survives
      ? 1
      : addAncestors(ancestry, node, 1, scratch, start, start) - start;
  }
}

export function fillAncestors(
  first: i32,
  end: i32,
  _thread: i32,
  ancestry: Ancestry,
  nodes: Integers,
  interpolation: Matrix,
): void {
  for (let row = first; row < end; row++) {
    const start = interpolation.rowStart[row];
    const coarseRow = ancestry.rowOf[nodes[row]];
    if (coarseRow != GONE) addEntry(coarseRow, 1, interpolation, start, start);
    else addAncestors(ancestry, nodes[row], 1, interpolation, start, start);
  }
}

/** Adds the survivors that `node` is a mean of to the row from `start` to `end`. Returns its new end. */
function addAncestors(
  ancestry: Ancestry,
  node: i32,
  weight: f64,
  target: Matrix,
  start: i32,
  end: i32,
): i32 {
  const vertex = ancestry.vertexOf[node];
  const first = ancestry.parentStart[vertex];
  const stop = ancestry.parentStart[vertex + 1];
  const share = weight / (stop - first);
  for (let k = first; k < stop; k++) {
    const parent = ancestry.vertexNodes[ancestry.parents[k]];
    const row = ancestry.rowOf[parent];
    if (row != GONE) end = addEntry(row, share, target, start, end);
    else end = addAncestors(ancestry, parent, share, target, start, end);
  }
  return end;
}

function addEntry(column: i32, weight: f64, target: Matrix, start: i32, end: i32): i32 {
  for (let k = start; k < end; k++) {
    if (target.columns[k] != column) continue;
    target.values[k] += weight;
    return end;
  }
  target.columns[end] = column;
  target.values[end] = weight;
  return end + 1;
}
