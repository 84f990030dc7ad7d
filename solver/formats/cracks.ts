// Cells that touch without sharing their nodes have a crack between them that no picture shows.
import { boxOfCoordinates, sizeOf } from '../geometry/box';
import { type Mesh, vertexCount } from '../mesh/mesh';
import { formatPoint } from '../problem/wording';
import type { Sides } from './sides';

/** Relative to an edge, how near two points must be to count as one place. */
const SAME_PLACE = 1e-6;
/** Few points are equally far along this direction, so sorting by it makes near points neighbours. */
const SKEW = [0.6, 0.6 * Math.SQRT1_2, 0.6 * Math.LOG10E];

/** A warning if a node lies on another node of the boundary, or in the middle of one of its edges. */
export function hiddenCracks(mesh: Mesh, sides: Sides, scale: number): string[] {
  const { coordinates, dimension } = mesh;
  const faces = Array.from(sides.outer, (side) => sides.vertices(side));
  const nodes = new NodeFinder(mesh, faces);
  const place = (vertex: number): string => {
    const point = coordinates.slice(vertex * dimension, (vertex + 1) * dimension);
    const size = sizeOf(boxOfCoordinates(coordinates, dimension));
    return formatPoint(
      point.map((x) => x / scale),
      undefined,
      size / scale,
    );
  };

  for (const face of faces) {
    for (let i = 0; i < face.length; i++) {
      const a = face[i];
      const b = face[(i + 1) % face.length];
      if (nodes.otherAlong(a, b, 0) >= 0) {
        return [
          `two nodes lie at ${place(a)}, so the cells there touch without being joined. ` +
            'Unless that is a crack, merge the nodes (in Gmsh: Coherence).',
        ];
      }
      const hanging = a < b ? nodes.otherAlong(a, b, 0.5) : -1;
      if (hanging >= 0) {
        return [
          `the node at ${place(hanging)} hangs in the middle of an edge, so the cells there are ` +
            'not joined. Unless that is a crack, mesh the body so that faces match.',
        ];
      }
    }
  }
  return [];
}

class NodeFinder {
  private readonly heights: Float64Array;
  /** The nodes of the faces by height, and the place of each node among them. */
  private readonly sorted: Int32Array;
  private readonly places: Int32Array;

  constructor(
    private readonly mesh: Mesh,
    faces: number[][],
  ) {
    const { coordinates, dimension } = mesh;
    const heights = (this.heights = new Float64Array(vertexCount(mesh)));
    const nodes = new Set<number>();
    faces.forEach((face) => face.forEach((node) => nodes.add(node)));
    nodes.forEach((node) => {
      for (let axis = 0; axis < dimension; axis++) {
        heights[node] += SKEW[axis] * coordinates[node * dimension + axis];
      }
    });
    this.sorted = Int32Array.from([...nodes].sort((a, b) => heights[a] - heights[b]));
    this.places = new Int32Array(heights.length);
    this.sorted.forEach((node, place) => (this.places[node] = place));
  }

  /** A node other than `a` and `b` at this share of the way between them, or -1. */
  otherAlong(a: number, b: number, share: number): number {
    const { heights, sorted, places } = this;
    const reach = SAME_PLACE * this.distance(b, a, a, 0);
    const height = heights[a] + share * (heights[b] - heights[a]);
    // Halving finds the height between those of the ends, and some steps down the rest of the reach.
    let first = share === 0 ? places[a] : Math.min(places[a], places[b]);
    for (let end = share === 0 ? first : Math.max(places[a], places[b]); first < end;) {
      const middle = (first + end) >> 1;
      if (heights[sorted[middle]] < height) first = middle + 1;
      else end = middle;
    }
    while (first > 0 && heights[sorted[first - 1]] >= height - reach) first--;
    for (let i = first; i < sorted.length && heights[sorted[i]] <= height + reach; i++) {
      const node = sorted[i];
      if (node !== a && node !== b && this.distance(node, a, b, share) <= reach) return node;
    }
    return -1;
  }

  private distance(node: number, a: number, b: number, share: number): number {
    const { coordinates, dimension } = this.mesh;
    let squared = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const from = coordinates[a * dimension + axis];
      const along = from + share * (coordinates[b * dimension + axis] - from);
      const gap = coordinates[node * dimension + axis] - along;
      squared += gap * gap;
    }
    return Math.sqrt(squared);
  }
}
