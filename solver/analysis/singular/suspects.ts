// The places that are worth a closer look, the likeliest first.
import { locate } from '../../elements/locate';
import { cellNumber } from '../../elements/sides';
import { distance } from '../../elements/small-matrices';
import { nodePosition } from '../../elements/space';
import type { Expression } from '../../problem/expression';
import { gainsOfPeaks, maximum } from '../../results/extrema';
import { valuesAt, type KernelField } from '../../results/point-values';
import type { Site } from '../../results/queries';
import { zonesOf } from '../../results/zones';
import { readsGradient } from '../bars/expressions';
import { isCorner, vertexOf } from '../corners/corners';
import { liesOnRoughRidge, roughRidges } from '../corners/rough-ridges';
import type { Growth } from './growth';

/** A value that the next order changes by less than this share is not worth a closer look. */
const SUSPICIOUS_CHANGE = 0.005;
/** Of each kind of suspect, by dimension. A look costs a small solve. */
const MOST_LOOKS = { 2: 12, 3: 4 };

/** A continuous pressure stays put in a corner at which it goes to infinity in both directions. */
export function isSuspect(growth: Growth, value: Expression, position: number[]): boolean {
  return hasMoved(growth, value, position) || liesOnRoughRidge(growth.solved.field, position);
}

/** Where the largest value of `signed` may be infinite, whether or not the mesh has its peak there. */
export function* suspectsOfMaximum(
  growth: Growth,
  signed: Expression,
  selection: number | undefined,
  peak: Site,
): Generator<number[], void> {
  const { field, singularities } = growth.solved;
  if (!readsGradient(field.model, signed))
    return yield* singularities.places.slice(0, MOST_LOOKS[2]);
  function* ifMoved(site: Site): Generator<number[], void> {
    const corner = nodePosition(field.space, site, nearestCorner(field, site));
    if (hasMoved(growth, signed, corner)) yield corner;
  }
  const zones = zonesOf(field.model, selection);
  if (field.model.dimension === 3) yield* growth.centres;
  yield* ifMoved(peak);
  yield* ifMoved(maximum(growth.improved(), signed, zones));
  const gains = gainsOfPeaks(field, growth.improved(), signed, zones);
  const top = gains.peakOfLargest();
  if (isCorner(field.space, vertexOf(field.space, top, nearestCorner(field, top))))
    yield* ifMoved(top);
  yield* loadedPlaces(growth, gains.ofCells);
  yield* roughPlaces(growth, signed, gains.ofCells);
}

/** The places of infinite energy, as far as the cells there have `gains`. */
export function loadedPlaces({ solved }: Growth, gains: Float64Array): number[][] {
  const { space } = solved.field;
  const suspects = solved.singularities.places.map((position) => ({
    position,
    gain: largestOf(
      gains,
      locate(space, position).map((cell) => cellNumber(space.mesh, cell)),
    ),
  }));
  return likeliest(solved.field, suspects, 0);
}

/** The rough corners, and one place on each rough edge of a solid. */
export function roughPlaces(growth: Growth, value: Expression, gains: Float64Array): number[][] {
  const { field } = growth.solved;
  const byFamily = new Map<string, Suspect>();
  for (const { family, position, cells } of roughRidges(field)) {
    const gain = largestOf(gains, cells);
    if (gain > (byFamily.get(family)?.gain ?? 0)) byFamily.set(family, { position, gain });
  }
  return byFamily.size > 0 ? likeliest(field, [...byFamily.values()], growth.noiseIn(value)) : [];
}

interface Suspect {
  position: number[];
  gain: number;
}

function likeliest({ model }: KernelField, suspects: Suspect[], least: number): number[][] {
  return suspects
    .filter(({ gain }) => gain > least)
    .sort((a, b) => b.gain - a.gain)
    .slice(0, MOST_LOOKS[model.dimension === 3 ? 3 : 2])
    .map(({ position }) => position);
}

/** A gain that is no number is the most suspicious. */
function largestOf(gains: Float64Array, cells: number[]): number {
  const sizes = cells.map((cell) => (Number.isNaN(gains[cell]) ? Infinity : Math.abs(gains[cell])));
  return Math.max(...sizes);
}

function hasMoved({ solved, improved }: Growth, value: Expression, position: number[]): boolean {
  const [before, after] = [solved.field, improved()].map(
    (one) => valuesAt(one, value, position)[0],
  );
  return !(Math.abs(after - before) <= SUSPICIOUS_CHANGE * Math.abs(before));
}

function nearestCorner({ space }: KernelField, site: Site): number {
  const { shape } = space.blocks[site.block].element;
  const corners = site.face === undefined ? [...shape.corners.keys()] : shape.faces[site.face];
  const away = (corner: number): number => distance(shape.corners[corner], site.reference);
  return corners.reduce((best, corner) => (away(corner) < away(best) ? corner : best));
}
