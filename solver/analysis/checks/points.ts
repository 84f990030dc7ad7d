import { placeIn, type Model } from '../../discretisation/model';
import { clampToCell } from '../../elements/cell-map';
import { locate, type Location } from '../../elements/locate';
import { between, dotProduct, lengthOf } from '../../elements/small-matrices';
import type { Space } from '../../elements/space';
import { NO_PATCH } from '../../mesh/mesh';
import type { Finding } from '../../problem/findings';
import { formatQuantity } from '../../problem/wording';

/** Probes, point loads and point supports must lie in the body. */
export function pointsOutside(model: Model, space: Space): Finding[] {
  const { queries, conditions } = model.problem;
  const uses = [...conditions, ...queries].flatMap((use) => (use.kind === 'at' ? [use] : []));
  const distinct = new Map(uses.map((use) => [`${use.source} ${use.point.join()}`, use]));
  return [...distinct.values()]
    .filter(({ point }) => !isInBody(model, space, point))
    .map(({ point, source }) => ({
      severity: 'error',
      code: 'point-outside',
      message: `${placeIn(model, point)} is outside the body${hintFor(model, point)}.`,
      source,
    }));
}

/** Judged by the true curves, and with room for a point whose digits were rounded. */
function isInBody({ size }: Model, space: Space, point: number[]): boolean {
  const [location] = locate(space, point);
  if (!location) return false;
  const tolerance = Math.min(1e-4 * size, 1e-2 * location.map.size);
  const heights = heightsAboveCurvedFaces(space, location, point);
  if (heights.length === 0) return location.gap <= tolerance;
  const isAboveCurve = heights.some(({ height }) => height > tolerance);
  // The gap is measured along the cell's own axes, which may be far from square to its face.
  const isInGapToCurve = heights.some(({ bulge }) => location.gap <= 2 * bulge + tolerance);
  return isInGapToCurve && (!isAboveCurve || hasCellBeyond(space, location, point));
}

/** How far the point lies outside each curved face's true surface, and that outside the cell. */
function heightsAboveCurvedFaces(
  { mesh }: Space,
  { block, cell, map, reference }: Location,
  point: number[],
): { height: number; bulge: number }[] {
  const { shape, patches } = mesh.blocks[block];
  const nearest = map.at(clampToCell(map.element, reference));
  return shape.faces.flatMap((_, face) => {
    const patch = patches.get(cell * shape.faces.length + face);
    if (patch === NO_PATCH || !mesh.geometry.isCurved(patch)) return [];
    const onSurface = Float64Array.from(point);
    mesh.geometry.project([patch], onSurface);
    const normal = map.normalAt(face, nearest);
    const bulge = Math.max(0, dotProduct(between(nearest.position, onSurface), normal));
    const offset = between(onSurface, point);
    const height = dotProduct(offset, normal) > 0 ? lengthOf(offset) : 0;
    return { height, bulge };
  });
}

/** A curved face may be one between two regions, with more of the body behind it. */
function hasCellBeyond(space: Space, location: Location, point: number[]): boolean {
  const { centre, size } = location.map;
  const outwards = between(centre, point);
  const beyond = point.map((x, axis) => x + (0.2 * size * outwards[axis]) / lengthOf(outwards));
  return locate(space, beyond).some(({ gap }) => gap === 0);
}

function hintFor({ body, problem }: Model, point: number[]): string {
  const { low, high } = body.bounds;
  const axis = point.findIndex((value, at) => value < low[at] || value > high[at]);
  if (axis < 0) return ', in a hole or a cut-out. Move it into the body or onto its boundary';
  const [from, to] = [low, high].map((end) => formatQuantity(end[axis], problem.lengthUnit));
  return `, whose ${'xyz'[axis]} runs from ${from} to ${to}`;
}
