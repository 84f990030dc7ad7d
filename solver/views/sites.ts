// Evenly spread places for glyphs.
import {
  boxAround,
  cross,
  distance,
  dot,
  minus,
  normalised,
  plus,
  times,
  vectorAt,
} from '../drawing/space';
import type { Box, Surface, Vector } from '../problem/views';

export interface Site {
  at: Vector;
  /** Outwards. Zero where there is no face. */
  normal: Vector;
  patch?: number;
  /** On a shell, where `normal` of an edge lies in the surface. */
  parameters?: readonly number[];
  shellNormal?: Vector;
}

/** A line or a triangle of the drawn body. */
interface Piece {
  corners: Vector[];
  patch: number;
}

function pieceOf({ origin, positions, patches }: Surface, points: number[]): Piece {
  const corners = points.map((point) => plus(origin, vectorAt(positions, point)));
  return { corners, patch: patches[points[0]] };
}

function triangles(surface: Surface, test: (point: number) => boolean): Piece[] {
  const pieces: Piece[] = [];
  for (let at = 0; at < surface.triangles.length; at += 3) {
    if (!test(surface.triangles[at])) continue;
    pieces.push(pieceOf(surface, Array.from(surface.triangles.subarray(at, at + 3))));
  }
  return pieces;
}

export function sitesOnPatches(surface: Surface, patches: number[], spacing: number): Site[] {
  const taken = new Set(patches);
  const pieces = triangles(surface, (point) => taken.has(surface.patches[point]));
  for (let at = 0; at < surface.patchLines.length; at += 3) {
    const [from, to, patch] = surface.patchLines.subarray(at, at + 3);
    if (taken.has(patch)) pieces.push(pieceOf(surface, [from, to]));
  }
  return spread(pieces, spacing);
}

/** Of a solid, on the faces of the regions, where they can be seen. */
export function sitesInRegions(surface: Surface, regions: number[], spacing: number): Site[] {
  const taken = new Set(regions);
  const pieces = triangles(surface, (point) => taken.has(surface.regions[point]));
  return spread(pieces, spacing).map(({ at }) => ({ at, normal: [0, 0, 0] }));
}

/** Keeps, in their order, the sites that are not too close to one that was kept. */
export function keptApart(sites: Site[], gap: number): Site[] {
  const kept: Site[] = [];
  const crowds = (a: Site, b: Site): boolean =>
    distance(a.at, b.at) < gap && dot(a.normal, b.normal) > -0.5;
  for (const site of sites) if (!kept.some((other) => crowds(site, other))) kept.push(site);
  return kept;
}

/** Where the lines of a grid pierce the pieces, each piece by the lines most nearly normal to it. */
function spread(pieces: Piece[], spacing: number): Site[] {
  if (pieces.length === 0) return [];
  const box = boxAround(pieces.flatMap((piece) => piece.corners));
  const extents = minus(box.high, box.low);
  const steps = extents.map((extent) => extent / Math.max(1, Math.round(extent / spacing)));
  const sites = pieces.flatMap((piece) => pierced(piece, box, steps));
  // Faces that are thin and far apart can slip between the lines.
  if (sites.length === 0)
    sites.push({ ...pieces[0], at: pieces[0].corners[0], normal: normalOf(pieces[0]) });
  return keptApart(sites, 0.6 * Math.min(spacing, Math.max(...steps)));
}

/** A line stands for a wall along z. */
function spansOf({ corners: [a, b, c] }: Piece): [Vector, Vector] {
  return [minus(b, a), c ? minus(c, a) : [0, 0, 1]];
}

function normalOf(piece: Piece): Vector {
  return normalised(cross(...spansOf(piece)));
}

function pierced(piece: Piece, box: Box, steps: number[]): Site[] {
  const normal = normalOf(piece);
  const sizes = normal.map(Math.abs);
  const [u, v] = [0, 1, 2].filter((axis) => axis !== sizes.indexOf(Math.max(...sizes)));
  const own = boxAround(piece.corners);
  const linesAlong = (axis: number): number[] => {
    if (steps[axis] === 0) return [box.low[axis]];
    const index = (value: number): number => (value - box.low[axis]) / steps[axis] - 0.5;
    const [first, last] = [Math.ceil(index(own.low[axis])), Math.floor(index(own.high[axis]))];
    const length = Math.max(0, last - first + 1);
    return Array.from({ length }, (_, at) => box.low[axis] + (first + at + 0.5) * steps[axis]);
  };

  const [origin] = piece.corners;
  const [a, b] = spansOf(piece);
  const determinant = a[u] * b[v] - a[v] * b[u];
  return linesAlong(u).flatMap((lineU) =>
    linesAlong(v).flatMap((lineV): Site[] => {
      const [du, dv] = [lineU - origin[u], lineV - origin[v]];
      const [s, t] = [(du * b[v] - dv * b[u]) / determinant, (a[u] * dv - a[v] * du) / determinant];
      const isInside = Math.min(s, t, 1 - s - t) >= -1e-9;
      return isInside
        ? [{ at: plus(origin, plus(times(a, s), b, t)), normal, patch: piece.patch }]
        : [];
    }),
  );
}
