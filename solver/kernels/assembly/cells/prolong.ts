// Evaluates a field of a coarse mesh at the nodes of a finer one. A place in a parent cell is the
// list of its barycentric coordinates, those of all the cell's simplex factors together.
import { Integers, Reals } from '../pointers';
import { addScaled } from '../sparse/blocks';

/** A block of cells of one element. */
@unmanaged
class Cells {
  cornerCount: i32;
  nodeCount: i32;
  cellVertices: Integers;
  cellNodes: Integers;
  /** The number in the whole mesh of its first cell. */
  firstCell: i32;
  cellCount: i32;
}

@unmanaged
class Prolongation {
  parents: Cells;
  children: Cells;
  parentCells: Integers;
  /** The history of the fine mesh's vertices. */
  ancestorStart: Integers;
  ancestors: Integers;
  /** The vertices below this lie outside a parent unless they are its corners. */
  oldVertices: i32;
  placeSize: i32;
  /** The parents' order, the places of their corners, and of their nodes times the order. */
  order: i32;
  cornerPlaces: Reals;
  nodeSteps: Integers;
  /** For each node of a child, the weights of its corners. */
  cornerWeights: Reals;
  components: i32;
  values: Reals;
  result: Reals;
  isDone: Integers;
  scratch: Reals;
  scratchPerThread: i32;
}

/** Serves one of `chunks`, pairs of cell numbers which share no node. */
export function prolongCells(
  chunk: i32,
  _end: i32,
  thread: i32,
  chunks: Integers,
  job: Prolongation,
): void {
  const children = job.children;
  const corners = job.scratch.from(thread * job.scratchPerThread);
  for (let cell = chunks[2 * chunk]; cell < chunks[2 * chunk + 1]; cell++) {
    const parent = job.parentCells[children.firstCell + cell] - job.parents.firstCell;
    if (parent < 0 || parent >= job.parents.cellCount) continue;
    placeCorners(job, parent, children.cellVertices.from(cell * children.cornerCount), corners);
    for (let local = 0; local < children.nodeCount; local++) {
      const node = children.cellNodes[cell * children.nodeCount + local];
      if (job.isDone[node]) continue;
      job.isDone[node] = 1;
      const factors = corners.from(children.cornerCount * job.placeSize);
      fillFactors(job, corners, job.cornerWeights.from(local * children.cornerCount), factors);
      evaluate(job, parent, factors, job.result.from(node * job.components));
    }
  }
}

function placeCorners(job: Prolongation, parent: i32, vertices: Integers, places: Reals): void {
  const parentVertices = job.parents.cellVertices.from(parent * job.parents.cornerCount);
  for (let corner = 0; corner < job.children.cornerCount; corner++) {
    const place = places.from(corner * job.placeSize);
    for (let axis = 0; axis < job.placeSize; axis++) place[axis] = 0;
    addPlace(job, parentVertices, vertices[corner], 1, place);
  }
}

/** A vertex is one of the parent's `corners`, or the mean of vertices that lie in the parent. */
function addPlace(job: Prolongation, corners: Integers, vertex: i32, share: f64, sum: Reals): void {
  const corner = indexOf(corners, job.parents.cornerCount, vertex);
  if (corner >= 0) {
    addScaled(job.placeSize, share, job.cornerPlaces.from(corner * job.placeSize), sum);
  } else if (vertex < job.oldVertices) {
    addPlaceBeyond(job, corners, vertex, share, sum);
  } else {
    const start = job.ancestorStart[vertex];
    const count = job.ancestorStart[vertex + 1] - start;
    for (let k = 0; k < count; k++) {
      addPlace(job, corners, job.ancestors[start + k], share / count, sum);
    }
  }
}

/** Where a green pair is undone, one half's field goes on to the far corner of the other. */
function addPlaceBeyond(
  job: Prolongation,
  corners: Integers,
  far: i32,
  share: f64,
  sum: Reals,
): void {
  for (let corner = 0; corner < 3; corner++) {
    const middle = corners[corner];
    if (job.ancestorStart[middle + 1] - job.ancestorStart[middle] != 2) continue;
    const ends = job.ancestors.from(job.ancestorStart[middle]);
    const near = ends[0] + ends[1] - far;
    if (indexOf(ends, 2, far) < 0 || indexOf(corners, 3, near) < 0) continue;
    addPlace(job, corners, middle, 2 * share, sum);
    addPlace(job, corners, near, -share, sum);
    return;
  }
}

/** Silvester's R_i(λ) for each coordinate λ of a node's place, as in elements/lagrange.ts. */
function fillFactors(job: Prolongation, corners: Reals, weights: Reals, factors: Reals): void {
  const order = job.order;
  for (let axis = 0; axis < job.placeSize; axis++) {
    let lambda: f64 = 0;
    for (let corner = 0; corner < job.children.cornerCount; corner++) {
      lambda += weights[corner] * corners[corner * job.placeSize + axis];
    }
    const row = factors.from(axis * (order + 1));
    row[0] = 1;
    for (let k = 0; k < order; k++) row[k + 1] = (row[k] * (order * lambda - k)) / (k + 1);
  }
}

function evaluate(job: Prolongation, parent: i32, factors: Reals, result: Reals): void {
  const components = job.components;
  const nodes = job.parents.cellNodes.from(parent * job.parents.nodeCount);
  for (let component = 0; component < components; component++) result[component] = 0;
  for (let local = 0; local < job.parents.nodeCount; local++) {
    const steps = job.nodeSteps.from(local * job.placeSize);
    let weight: f64 = 1;
    for (let axis = 0; axis < job.placeSize; axis++) {
      weight *= factors[axis * (job.order + 1) + steps[axis]];
    }
    if (weight == 0) continue;
    addScaled(components, weight, job.values.from(nodes[local] * components), result);
  }
}

function indexOf(list: Integers, length: i32, value: i32): i32 {
  for (let index = 0; index < length; index++) if (list[index] == value) return index;
  return -1;
}
