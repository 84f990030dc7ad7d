// Cuts the cells into subdomains by recursive coordinate bisection. A cell counts as lying where
// its ancestor on the coarsest level does, so that the cuts follow the coarsest mesh.
import { indicesFrom } from '../../../linalg/submatrix';
import { cellCount, type Mesh } from '../../../mesh/mesh';
import type { LinearSystem } from '../../preconditioner';
import type { Nesting } from './nesting';

/** Calls `visit` with each cell's number and its vertices. */
export function forEachCell(mesh: Mesh, visit: (cell: number, corners: Int32Array) => void): void {
  let cell = 0;
  for (const { shape, vertices } of mesh.blocks) {
    const corners = new Int32Array(shape.corners.length);
    for (let first = 0; first < vertices.length; first += corners.length) {
      for (let corner = 0; corner < corners.length; corner++) {
        corners[corner] = vertices[first + corner];
      }
      visit(cell++, corners);
    }
  }
}

/** For each cell its subdomain. There must be at least as many cells. */
export function partition(system: LinearSystem, nesting: Nesting, count: number): Int32Array {
  const subdomainOf = new Int32Array(cellCount(system.mesh));
  if (count === 1) return subdomainOf;
  const axes = Array.from({ length: system.mesh.dimension }, (_, axis) =>
    ancestorCentres(system, nesting, axis),
  );
  const divide = (cells: Int32Array, first: number, parts: number): void => {
    if (parts === 1) return cells.forEach((cell) => (subdomainOf[cell] = first));
    const lowParts = parts >> 1;
    const [low, high] = bisect(cells, axes, lowParts, parts - lowParts);
    divide(low, first, lowParts);
    divide(high, first + lowParts, parts - lowParts);
  };
  divide(indicesFrom(0, subdomainOf.length), 0, count);
  return subdomainOf;
}

/** For each cell, the middle of the range that the coarsest ancestors of its corners span. */
function ancestorCentres(system: LinearSystem, nesting: Nesting, axis: number): Float64Array {
  const { mesh, vertexNodes } = system;
  const { start, vertices } = mesh.parents;
  const low = new Float64Array(vertexNodes.length).fill(Infinity);
  const high = new Float64Array(vertexNodes.length).fill(-Infinity);
  const span = (vertex: number): void => {
    if (low[vertex] <= high[vertex]) return;
    if (
      nesting.depths[vertexNodes[vertex]] === nesting.last ||
      start[vertex] === start[vertex + 1]
    ) {
      low[vertex] = high[vertex] = mesh.coordinates[mesh.dimension * vertex + axis];
      return;
    }
    for (let k = start[vertex]; k < start[vertex + 1]; k++) {
      span(vertices[k]);
      low[vertex] = Math.min(low[vertex], low[vertices[k]]);
      high[vertex] = Math.max(high[vertex], high[vertices[k]]);
    }
  };
  for (let vertex = 0; vertex < low.length; vertex++) span(vertex);

  const centres = new Float64Array(cellCount(mesh));
  forEachCell(mesh, (cell, corners) => {
    let [least, most] = [Infinity, -Infinity];
    for (const vertex of corners) {
      least = Math.min(least, low[vertex]);
      most = Math.max(most, high[vertex]);
    }
    centres[cell] = (least + most) / 2;
  });
  return centres;
}

/** Cuts across the longest axis that allows it, so that each side has cells for its parts. */
function bisect(
  cells: Int32Array,
  axes: Float64Array[],
  lowParts: number,
  highParts: number,
): Int32Array[] {
  const wanted = Math.round((cells.length * lowParts) / (lowParts + highParts));
  const byExtent = axes
    .map((centres) => ({ centres, extent: extentOf(cells, centres) }))
    .sort((a, b) => b.extent - a.extent);
  for (const { centres } of byExtent) {
    const sorted = new Float64Array(cells.length).map((_, at) => centres[cells[at]]).sort();
    const [cut] = [sorted.indexOf(sorted[wanted]), sorted.lastIndexOf(sorted[wanted]) + 1]
      .filter((low) => low >= lowParts && cells.length - low >= highParts)
      .sort((a, b) => Math.abs(a - wanted) - Math.abs(b - wanted));
    if (cut === undefined) continue;
    const isLow = (cell: number): boolean => centres[cell] < sorted[cut];
    return [cells.filter(isLow), cells.filter((cell) => !isLow(cell))];
  }
  return [cells.subarray(0, wanted), cells.subarray(wanted)];
}

function extentOf(cells: Int32Array, centres: Float64Array): number {
  let [least, most] = [Infinity, -Infinity];
  for (const cell of cells) {
    least = Math.min(least, centres[cell]);
    most = Math.max(most, centres[cell]);
  }
  return most - least;
}
