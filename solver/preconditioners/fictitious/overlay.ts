// A dyadic grid laid over a plane mesh, and the grid node that stands for each node of the mesh.
import { boxOfCoordinates, sizeOf } from '../../geometry/box';
import { cross, distance, minus, type Vector } from '../../geometry/vector';
import { parentsOf, vertexCount, type Mesh, type SourcePlaces } from '../../mesh/mesh';
import type { LinearSystem } from '../preconditioner';

/** Below this, the number of a grid node is still a whole number that a double holds. */
export const MOST_DEPTH = 26;
/** In steps of the grid. A node on a grid line may be rounded to just short of it. */
const ON_LINE = 1e-9;

/** Grid node (i, j) has the key `i + width * j`, with both in steps of the finest level. */
export interface Overlay {
  depth: number;
  width: number;
  /** Of the mesh's vertices, in the unit square. */
  places: Float64Array;
  /** For each node of the system, the key of the lower left corner of the square that holds it. */
  images: Float64Array;
  /** For each node of the system, a vertex of one of its cells. */
  vertices: Int32Array;
}

/** Without a depth, the least at which no two nodes share their image. */
export function overlayOf(system: LinearSystem, givenDepth: number | undefined): Overlay {
  const { mesh, order } = system;
  const places = mesh.source ? placesInSource(mesh, mesh.source) : placesInBox(mesh);
  const { start, vertices, weights } = system.vertexInterpolation();
  const imagesAt = (depth: number): Float64Array => {
    const steps = 2 ** depth;
    const indexOf = (node: number, axis: number): number => {
      let place = 0;
      for (let k = start[node]; k < start[node + 1]; k++) {
        place += weights[k] * places[2 * vertices[k] + axis];
      }
      return Math.floor(place * steps + ON_LINE);
    };
    const images = new Float64Array(system.matrix.nodes);
    return images.map((_, node) => indexOf(node, 0) + (steps + 1) * indexOf(node, 1));
  };

  const resolving = (): number => Math.floor(Math.log2(order / leastHeight(mesh, places))) + 1;
  let depth = Math.min(givenDepth ?? mesh.source?.depth ?? resolving(), MOST_DEPTH);
  let images = imagesAt(depth);
  while (givenDepth === undefined && depth < MOST_DEPTH && new Set(images).size < images.length) {
    images = imagesAt(++depth);
  }
  const near = start.subarray(0, -1).map((first) => vertices[first]);
  return { depth, width: 2 ** depth + 1, places, images, vertices: near };
}

/** The square is centred on the mesh's box. */
function placesInBox({ coordinates }: Mesh): Float64Array {
  const box = boxOfCoordinates(coordinates, 2);
  const side = sizeOf(box);
  const margins = box.low.map((low, axis) => (side - (box.high[axis] - low)) / 2);
  return coordinates.map((value, at) => (value - box.low[at % 2] + margins[at % 2]) / side);
}

/** A vertex that refinement has added lies between its parents. */
function placesInSource(mesh: Mesh, source: SourcePlaces): Float64Array {
  const places = new Float64Array(2 * vertexCount(mesh));
  places.set(source.places);
  for (let vertex = source.places.length / 2; vertex < vertexCount(mesh); vertex++) {
    const parents = parentsOf(mesh, vertex);
    for (const parent of parents) {
      places[2 * vertex] += places[2 * parent] / parents.length;
      places[2 * vertex + 1] += places[2 * parent + 1] / parents.length;
    }
  }
  return places;
}

export function cornersAt(mesh: Mesh, places: Float64Array, cell: number): Vector[] {
  const [{ vertices }] = mesh.blocks;
  return [0, 1, 2].map((corner) => {
    const vertex = vertices[3 * cell + corner];
    return [places[2 * vertex], places[2 * vertex + 1]];
  });
}

function leastHeight(mesh: Mesh, places: Float64Array): number {
  let least = 1;
  for (let cell = 0; cell < mesh.blocks[0].regions.length; cell++) {
    const [a, b, c] = cornersAt(mesh, places, cell);
    const longest = Math.max(distance(a, b), distance(b, c), distance(c, a));
    least = Math.min(least, Math.abs(cross(minus(b, a), minus(c, a))) / longest || 0);
  }
  return least;
}
