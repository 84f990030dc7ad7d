// Where the nodes of a space lie, each as the first cell that has it tells.
import { Integers, Reals } from '../pointers';

/** The cells of one element. A place is a position in `cellNodes`, counted through all blocks. */
@unmanaged
export class NodeBlock {
  firstPlace: i32;
  endPlace: i32;
  cornerCount: i32;
  nodeCount: i32;
  cellVertices: Integers;
  cellNodes: Integers;
  /** For each node of the element, where its corners begin in `corners` and `weights`. */
  firstCorners: Integers;
  corners: Integers;
  weights: Reals;

  @inline has(place: i32): bool {
    return place >= this.firstPlace && place < this.endPlace;
  }
}

/** Goes backwards through the first `count` nodes of some cells, so that the earliest place stays. */
export function findNodePlaces(
  first: i32,
  end: i32,
  block: NodeBlock,
  count: i32,
  places: Integers,
): void {
  const cellNodes = block.cellNodes;
  const firstPlace = block.firstPlace;
  for (let cell = end - 1; cell >= first; cell--) {
    const start = cell * block.nodeCount;
    for (let at = start; at < start + count; at++) places[cellNodes[at]] = firstPlace + at;
  }
}

/** Puts after each node's start the number of vertices that it lies between. */
export function countNodeVertices(
  first: i32,
  end: i32,
  _thread: i32,
  block: NodeBlock,
  places: Integers,
  start: Integers,
): void {
  for (let node = first; node < end; node++) {
    if (!block.has(places[node])) continue;
    const range = block.firstCorners.from((places[node] - block.firstPlace) % block.nodeCount);
    start[node + 1] = range[1] - range[0];
  }
}

export function listNodeVertices(
  first: i32,
  end: i32,
  _thread: i32,
  block: NodeBlock,
  places: Integers,
  start: Integers,
  vertices: Integers,
  weights: Reals,
): void {
  for (let node = first; node < end; node++) {
    if (!block.has(places[node])) continue;
    const place = places[node] - block.firstPlace;
    const ofCell = block.cellVertices.from((place / block.nodeCount) * block.cornerCount);
    let at = block.firstCorners[place % block.nodeCount];
    for (let entry = start[node]; entry < start[node + 1]; entry++, at++) {
      vertices[entry] = ofCell[block.corners[at]];
      weights[entry] = block.weights[at];
    }
  }
}

@unmanaged
export class Positions {
  dimension: i32;
  coordinates: Reals;
  /** These two may be absent. */
  tails: Reals;
  bends: Reals;
}

/** One coordinate of the step between two vertices, which is exact also in a deep mesh. */
export function stepBetween(positions: Positions, from: i32, to: i32, axis: i32): f64 {
  const start = from * positions.dimension + axis;
  const end = to * positions.dimension + axis;
  const step = positions.coordinates[end] - positions.coordinates[start];
  return isGiven(positions.tails) ? step + (positions.tails[end] - positions.tails[start]) : step;
}

function isGiven(array: Reals): bool {
  return array.address(0) != 0;
}

/** Steps from a corner of the node's own face leave a coordinate that is constant there exact. */
export function placeNodes(
  first: i32,
  end: i32,
  _thread: i32,
  block: NodeBlock,
  places: Integers,
  positions: Positions,
  placed: Reals,
): void {
  const dimension = positions.dimension;
  for (let node = first; node < end; node++) {
    if (!block.has(places[node])) continue;
    const place = places[node] - block.firstPlace;
    const ofCell = block.cellVertices.from((place / block.nodeCount) * block.cornerCount);
    const range = block.firstCorners.from(place % block.nodeCount);
    const origin = ofCell[block.corners[range[0]]];
    for (let axis = 0; axis < dimension; axis++) {
      let step: f64 = isGiven(positions.bends) ? positions.bends[node * dimension + axis] : 0;
      for (let at = range[0] + 1; at < range[1]; at++) {
        step += block.weights[at] * stepBetween(positions, origin, ofCell[block.corners[at]], axis);
      }
      if (isGiven(positions.tails)) step += positions.tails[origin * dimension + axis];
      placed[node * dimension + axis] = positions.coordinates[origin * dimension + axis] + step;
    }
  }
}
