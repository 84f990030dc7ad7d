// The marks that steer bisection: newest vertex in the plane, and in space the marked tetrahedra
// of Arnold, Mukherjee and Pouly. They name corners of the cell, and are packed into 13 bits:
//   0-3   the two ends of the edge that the cell is cut at next;
//   4-11  for each face of a tetrahedron its peak, the corner opposite the edge it is cut at next;
//   12    the flag that tells the two generations of planar tetrahedra apart.
import { stepBetween } from './inheritance';
import type { CellBlock, Mesh } from './mesh';

const FLAG = 1 << 12;

export function firstEnd(mark: number): number {
  return mark & 3;
}

export function secondEnd(mark: number): number {
  return (mark >> 2) & 3;
}

function cutAt(a: number, b: number): number {
  return a | (b << 2);
}

function peakOf(mark: number, face: number): number {
  return (mark >> (4 + 2 * face)) & 3;
}

function withPeak(face: number, peak: number): number {
  return peak << (4 + 2 * face);
}

/** The lowest corner that is neither `a` nor `b`. */
function otherCorner(a: number, b: number): number {
  let corner = 0;
  while (corner === a || corner === b) corner++;
  return corner;
}

/** The mark of the child that keeps one end of the cut edge and has the midpoint for the other. */
export function childMark(dimension: number, mark: number, kept: number, midpoint: number): number {
  if (dimension === 1) return mark;
  if (dimension === 2) return cutAt(kept, otherCorner(kept, midpoint));

  // The face opposite the midpoint is the parent's. Its marked edge is the child's next cut.
  const peak = peakOf(mark, midpoint);
  const end = otherCorner(midpoint, peak);
  const cut = cutAt(end, 6 - midpoint - peak - end);

  const isPlanar = peak === peakOf(mark, kept);
  const isFlagged = (mark & FLAG) !== 0;
  const halved = otherCorner(kept, midpoint);
  return (
    cut |
    withPeak(midpoint, peak) |
    withPeak(halved, midpoint) |
    withPeak(6 - kept - midpoint - halved, midpoint) |
    withPeak(kept, isPlanar && isFlagged ? peak : midpoint) |
    (isPlanar && !isFlagged ? FLAG : 0)
  );
}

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
    marks[cell] = cutAt(cut[0], cut[1]);
    for (let face = 0; face < edgesOfFaces.length; face++) {
      const ends = shape.edges[edgesOfFaces[face].reduce(longer)];
      marks[cell] |= withPeak(face, 6 - face - ends[0] - ends[1]);
    }
  }
  return marks;
}
