// After L halvings the corners of a cell share about L bits, so their differences lose as many. A
// deep mesh therefore hands each cell's edges down from its parent (Meyer 2001), which cancels
// nothing, and keeps what rounding takes from each position. Other meshes carry neither.
import { hasCurves, type CellBlock, type Mesh, type VertexParents } from './mesh';

/** A mesh is deep once an edge is this short against its distance from the origin. */
const DEEP = 2 ** -24;
/** Against the largest coordinate. Projection would move the middle of a shorter edge by noise. */
const STRAIGHT = 2 ** -40;

/** One coordinate of the step between two vertices, which is exact also in a deep mesh. */
export function stepBetween(mesh: Mesh, from: number, to: number, axis: number): number {
  const { dimension, coordinates, tails } = mesh;
  const start = from * dimension + axis;
  const end = to * dimension + axis;
  const step = coordinates[end] - coordinates[start];
  return tails ? step + (tails[end] - tails[start]) : step;
}

/** Shorter edges are left straight, also on a curved wall. */
export function leastCurvedLength({ coordinates }: Mesh): number {
  let largest = 0;
  for (let at = 0; at < coordinates.length; at++) {
    largest = Math.max(largest, Math.abs(coordinates[at]));
  }
  return STRAIGHT * largest;
}

/** The mesh itself, or from the moment that it is deep, one that starts to inherit. */
export function readyToRefine(mesh: Mesh): Mesh {
  const becomesDeep = !mesh.tails && mesh.blocks.some((block) => hasTinyCell(mesh, block));
  return becomesDeep ? startInheriting(mesh) : mesh;
}

export function startInheriting(mesh: Mesh): Mesh {
  const measured = (block: CellBlock): CellBlock => {
    const steps = roomForSteps(block);
    for (let cell = 0; cell < block.regions.length; cell++) measure(mesh, block, cell, steps);
    const { closure } = block;
    return { ...block, steps, closure: closure && { ...closure, red: measured(closure.red) } };
  };
  const tails = new Float64Array(mesh.coordinates.length);
  return { ...mesh, tails, blocks: mesh.blocks.map(measured) };
}

/** Gives the cells of a refinement their `steps`, if the old cells have them. */
export function inheritSteps(old: CellBlock[], mesh: Mesh, parentCells: Int32Array): void {
  if (!mesh.tails) return;
  // Projection may have moved the corners of a larger cell, but their positions are still exact.
  const largestInherited = hasCurves(mesh) ? leastCurvedLength(mesh) / 4 : Infinity;
  let number = 0;
  for (const block of mesh.blocks) {
    const steps = (block.steps = roomForSteps(block));
    const shares = block.shape.corners.map(() => new Float64Array(8));
    for (let cell = 0; cell < block.regions.length; cell++) {
      const parent = cellOf(old, parentCells[number++]);
      if (parent.steps.some((step) => Math.abs(step) > largestInherited)) {
        measure(mesh, block, cell, steps);
        continue;
      }
      shares.forEach((ofCorner, corner) => {
        const vertex = block.vertices[cell * shares.length + corner];
        addShares(mesh.parents, parent.vertices, vertex, 1, ofCorner.fill(0));
      });
      combineSteps(parent.steps, shares, mesh.dimension, steps, cell);
    }
  }
}

/** Adds the weights with which a vertex is a mean of the corners of a cell that it lies in. */
export function addShares(
  history: VertexParents,
  corners: Int32Array,
  vertex: number,
  weight: number,
  shares: Float64Array,
): void {
  const corner = corners.indexOf(vertex);
  if (corner >= 0) {
    shares[corner] += weight;
    return;
  }
  const [first, end] = [history.start[vertex], history.start[vertex + 1]];
  for (let at = first; at < end; at++) {
    addShares(history, corners, history.vertices[at], weight / (end - first), shares);
  }
}

/** The shares are short binary fractions, so their differences are exact. */
function combineSteps(
  parentSteps: Float64Array,
  shares: Float64Array[],
  dimension: number,
  steps: Float64Array,
  cell: number,
): void {
  for (let corner = 1; corner < shares.length; corner++) {
    const first = (cell * (shares.length - 1) + corner - 1) * dimension;
    for (let source = 1; (source - 1) * dimension < parentSteps.length; source++) {
      const weight = shares[corner][source] - shares[0][source];
      for (let axis = 0; axis < dimension; axis++) {
        steps[first + axis] += weight * parentSteps[(source - 1) * dimension + axis];
      }
    }
  }
}

function measure(
  mesh: Mesh,
  { shape, vertices }: CellBlock,
  cell: number,
  steps: Float64Array,
): void {
  const count = shape.corners.length;
  let slot = cell * (count - 1) * mesh.dimension;
  for (let corner = 1; corner < count; corner++) {
    for (let axis = 0; axis < mesh.dimension; axis++) {
      steps[slot++] = stepBetween(
        mesh,
        vertices[cell * count],
        vertices[cell * count + corner],
        axis,
      );
    }
  }
}

function cellOf(
  blocks: CellBlock[],
  number: number,
): { vertices: Int32Array; steps: Float64Array } {
  let [block, cell] = [0, number];
  while (cell >= blocks[block].regions.length) cell -= blocks[block++].regions.length;
  const { shape, vertices, steps } = blocks[block];
  if (!steps) throw new Error('The cells of a deep mesh have lost their steps.');
  const count = shape.corners.length;
  const size = (count - 1) * shape.dimension;
  return {
    vertices: vertices.subarray(cell * count, (cell + 1) * count),
    steps: steps.subarray(cell * size, (cell + 1) * size),
  };
}

function roomForSteps({ shape, regions }: CellBlock): Float64Array {
  return new Float64Array(regions.length * (shape.corners.length - 1) * shape.dimension);
}

/** One edge of each cell tells its size well enough. */
function hasTinyCell({ dimension, coordinates }: Mesh, { shape, vertices }: CellBlock): boolean {
  const corners = shape.corners.length;
  for (let first = 0; first < vertices.length; first += corners) {
    let length = 0;
    let distance = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const start = coordinates[vertices[first] * dimension + axis];
      length += Math.abs(coordinates[vertices[first + 1] * dimension + axis] - start);
      distance += Math.abs(start);
    }
    if (length < DEEP * distance) return true;
  }
  return false;
}
