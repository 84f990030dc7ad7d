// Coarsening by the history of a mesh. Nodes are those of the whole system, unless called rows.
import { Integers } from '../pointers';
import { Matrix } from '../sparse/matrix';

const GONE = -1;

@unmanaged
export class Ancestry {
  /** By vertex. */
  parentStart: Integers;
  parents: Integers;
  vertexNodes: Integers;

  // By node.
  /** Its first vertex, or GONE. */
  vertexOf: Integers;
  /** How many of the nodes that are left it is a parent of. */
  children: Integers;
  /** Its row on the coarsest level so far, or GONE. */
  rowOf: Integers;
}

/** Keeps only the nodes at vertices. Returns their number. */
export function traceAncestry(ancestry: Ancestry, nodes: i32, vertices: i32): i32 {
  const vertexOf = ancestry.vertexOf;
  memory.fill(vertexOf.address(0), 0xff, 4 * nodes);
  memory.fill(ancestry.rowOf.address(0), 0xff, 4 * nodes);
  let count = 0;
  for (let vertex = 0; vertex < vertices; vertex++) {
    const node = ancestry.vertexNodes[vertex];
    if (vertexOf[node] != GONE) continue;
    vertexOf[node] = vertex;
    ancestry.rowOf[node] = 0;
    countAsChild(ancestry, vertex, 1);
    count++;
  }
  return count;
}

function countAsChild(ancestry: Ancestry, vertex: i32, change: i32): void {
  for (
    let k = ancestry.parentStart[vertex], stop = ancestry.parentStart[vertex + 1];
    k < stop;
    k++
  ) {
    ancestry.children[ancestry.vertexNodes[ancestry.parents[k]]] += change;
  }
}

/** Removes at once those of `nodes` that have parents but no children. Returns their number. */
export function removeChildless(
  ancestry: Ancestry,
  nodes: Integers,
  count: i32,
  removed: Integers,
): i32 {
  let removals = 0;
  for (let row = 0; row < count; row++) {
    const node = nodes[row];
    if (ancestry.children[node] != 0 || ancestry.rowOf[node] == GONE) continue;
    const vertex = ancestry.vertexOf[node];
    if (ancestry.parentStart[vertex] == ancestry.parentStart[vertex + 1]) continue;
    ancestry.rowOf[node] = GONE;
    removed[removals++] = vertex;
  }
  for (let index = 0; index < removals; index++) countAsChild(ancestry, removed[index], -1);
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
