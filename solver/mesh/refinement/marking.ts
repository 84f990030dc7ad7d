// The first marks that steer bisection. kernels/assembly/mesh/marks.ts explains their bits.
import { stepBetween } from '../inheritance';
import type { CellBlock, Mesh } from '../mesh';

/**
 * Marks the longest edge of each cell and face. All cells rank edges alike, so the marks of a face
 * agree. An edge is ranked as its periodic original, so those of a face and its image agree too.
 * `originals` has, for each periodic map, the vertex that each vertex is the image of, or -1.
 */
export function firstMarks(mesh: Mesh, block: CellBlock, originals: Int32Array[]): Uint16Array {
  const { dimension } = mesh;
  const { shape, vertices } = block;
  const lengths = new Float64Array(shape.edges.length);
  const lower = new Int32Array(shape.edges.length);
  const upper = new Int32Array(shape.edges.length);

  const measure = (edge: number, a: number, b: number): void => {
    for (const original of originals) {
      if (original[a] >= 0 && original[b] >= 0) [a, b] = [original[a], original[b]];
    }
    lengths[edge] = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const step = stepBetween(mesh, a, b, axis);
      lengths[edge] += step * step;
    }
    lower[edge] = Math.min(a, b);
    upper[edge] = Math.max(a, b);
  };
  const longer = (e: number, f: number): number =>
    (lengths[e] - lengths[f] || lower[e] - lower[f] || upper[e] - upper[f]) > 0 ? e : f;

  const allEdges = [...shape.edges.keys()];
  const edgesOfFaces = (dimension === 3 ? shape.faces : []).map((_, face) =>
    allEdges.filter((edge) => !shape.edges[edge].includes(face)),
  );
  const marks = new Uint16Array(block.regions.length);
  for (let cell = 0; cell < marks.length; cell++) {
    const first = cell * shape.corners.length;
    for (const edge of allEdges) {
      const ends = shape.edges[edge];
      measure(edge, vertices[first + ends[0]], vertices[first + ends[1]]);
    }
    const cut = shape.edges[allEdges.reduce(longer)];
    marks[cell] = cut[0] | (cut[1] << 2);
    for (let face = 0; face < edgesOfFaces.length; face++) {
      const ends = shape.edges[edgesOfFaces[face].reduce(longer)];
      const peak = 6 - face - ends[0] - ends[1];
      marks[cell] |= peak << (4 + 2 * face);
    }
  }
  return marks;
}
