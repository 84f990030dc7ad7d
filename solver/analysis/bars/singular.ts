// Finds the results that have no finite limit as the mesh is refined.
import { hasPressure } from '../../discretisation/mixed/mixed-laws';
import { placeIn, type Model } from '../../discretisation/model';
import { forEachNodeAt } from '../../discretisation/support-nodes';
import { PointTable } from '../../elements/point-table';
import { distance } from '../../elements/small-matrices';
import { nodePosition } from '../../elements/space';
import { negative, operation } from '../../problem/algebra';
import {
  gradientName,
  isPressure,
  NORMAL,
  variablesOf,
  type Expression,
} from '../../problem/expression';
import { identityOf } from '../../problem/identity';
import type { Query } from '../../problem/problem';
import { formatNumber, formatPercent } from '../../problem/wording';
import { maximum, peakOfLargestGain } from '../../results/extrema';
import { inRegion, valuesAt, type KernelField } from '../../results/point-values';
import type { Answer, Site } from '../../results/queries';
import { splitSupports } from '../../results/reactions';
import { zonesOf } from '../../results/zones';
import { isCorner, sidesAtVertices, vertexOf } from '../corners/corners';
import { HALVINGS_PER_RING, zoomIn } from '../corners/zoom';
import type { SolvedMesh } from '../step/step';

export interface Blowup {
  position: number[];
  /** Completes "It has no finite value: at the place ...". */
  growth: string;
}

type PointQuery =
  Extract<Query, { kind: 'at' }> | Extract<Query, { selection?: number; value: Expression }>;

/** What to watch on the way towards a point. */
interface Look {
  kind: Query['kind'];
  value: Expression;
  selection?: number;
}

/** A value that the next order changes by less than this share is not worth a closer look. */
const SUSPICIOUS_CHANGE = 0.005;
/** From ring to ring a gradient must gain this share to count as growing. */
const LEAST_GROWTH = 0.01;
/** The gains from ring to ring are equal for a logarithm. If they shrink by more, they add up. */
const LEAST_RATIO = 0.9;

const NOISE = 1e-6;

/** Remembers the places that have been looked at, since refinement does not change the answer. */
export type BlowupMemory = Map<string, Blowup | undefined>;

export function findBlowup(
  solved: SolvedMesh,
  improved: KernelField,
  query: Query,
  answer: Answer,
  memory: BlowupMemory,
): Blowup | undefined {
  switch (query.kind) {
    case 'statistic': {
      const position = query.name === 'energy' && solved.singularities.places[0];
      return position ? { position, growth: 'every refinement adds energy' } : undefined;
    }
    case 'reaction':
      return reactionAtJump(solved, query.selection);
    case 'integral':
    case 'mean':
      return undefined;
    default:
      return firstBlowup(solved, query, suspects(solved, improved, query, answer), memory);
  }
}

/** The corners of the body in the cells that an answer was read in, but for its own place. */
export function cornersBeside(
  { field: { space }, singularities }: SolvedMesh,
  { sites = [] }: Answer,
): number[][] {
  return sites.flatMap((site) => {
    const { corners } = space.blocks[site.block].element.shape;
    if (corners.some((corner) => distance(corner, site.reference) < 1e-9)) return [];
    return [...corners.keys()].flatMap((corner) => {
      const position = nodePosition(space, site, corner);
      const isLoaded = singularities.places.some((place) => distance(place, position) === 0);
      return isLoaded || isCorner(space, vertexOf(space, site, corner)) ? [position] : [];
    });
  });
}

/** No polynomial follows a gradient through a cell in whose corner it is infinite. */
export function isBesideBlowup(
  solved: SolvedMesh,
  improved: KernelField,
  value: Expression,
  corners: number[][],
  memory: BlowupMemory,
): boolean {
  if (!readsGradient(solved.field.model, value)) return false;
  const moved = corners.filter((corner) => hasMoved(solved.field, improved, value, corner));
  return firstBlowup(solved, { kind: 'at', value }, moved, memory) !== undefined;
}

function firstBlowup(
  solved: SolvedMesh,
  look: Look,
  positions: number[][],
  memory: BlowupMemory,
): Blowup | undefined {
  for (const position of positions) {
    const key = [look.kind, identityOf(look.value), look.selection, position].join(' ');
    if (!memory.has(key)) memory.set(key, lookCloser(solved, look, position));
    if (memory.get(key)) return memory.get(key);
  }
  return undefined;
}

function hasMoved(
  field: KernelField,
  improved: KernelField,
  value: Expression,
  position: number[],
): boolean {
  const [before, after] = [field, improved].map((one) => valuesAt(one, value, position)[0]);
  return !(Math.abs(after - before) <= SUSPICIOUS_CHANGE * Math.abs(before));
}

export function explainBlowup(model: Model, name: string, { position, growth }: Blowup): string {
  return (
    `${name} has no finite value: at ${placeIn(model, position)} ${growth}, so the number ` +
    'shown depends on the mesh alone. Round the corner with a fillet, spread the load or the ' +
    'support over a face, or ask for a mean over a region or a value away from that place.'
  );
}

/** The place of the value and, for a peak, the place where the next order raises the field most. */
function suspects(
  solved: SolvedMesh,
  improved: KernelField,
  query: PointQuery,
  answer: Answer,
): number[][] {
  const { field, singularities } = solved;
  const moves = (position: number[]): boolean => hasMoved(field, improved, query.value, position);
  if (query.kind === 'at') {
    const isSuspect =
      singularities.areNear(query.point) ||
      (readsGradient(field.model, query.value) && moves(query.point));
    return isSuspect ? [query.point] : [];
  }

  const signed = query.kind === 'max' ? query.value : negative(query.value);
  const zones = zonesOf(field.model, query.selection);
  const atLoads = singularities.places.slice(0, 8);
  if (!readsGradient(field.model, query.value)) return atLoads;
  const gain = peakOfLargestGain(field, improved, signed, zones);
  const nextPeak = maximum(improved, signed, zones);
  const peaks = [...(answer.sites ?? []), nextPeak];
  const isAtCorner = isCorner(field.space, vertexOf(field.space, gain, nearestCorner(field, gain)));
  const corners = [...peaks, ...(isAtCorner ? [gain] : [])].map((site) =>
    nodePosition(field.space, site, nearestCorner(field, site)),
  );
  const distinct = new Map(corners.map((corner) => [corner.join(), corner]));
  const peak = query.kind === 'max' ? answer.value : -answer.value;
  const isUnsettled = Math.abs(nextPeak.value - peak) > SUSPICIOUS_CHANGE * Math.abs(peak);
  const beside = isUnsettled && hasPressure(field.model) ? cornerNextTo(field, peaks[0]) : [];
  return [...beside, ...[...distinct.values()].filter(moves), ...atLoads];
}

/**
 * At a re-entrant corner a pressure goes to plus infinity on one side and to minus infinity on the
 * other. A continuous one stays put in the corner itself, and has its peaks next to it.
 */
function cornerNextTo(field: KernelField, site: Site): number[][] {
  const { space } = field;
  const corner = nearestCorner(field, site);
  const [vertex, place] = [vertexOf(space, site, corner), nodePosition(space, site, corner)];
  if (isCorner(space, vertex)) return [];
  const neighbours = (sidesAtVertices(space).get(vertex) ?? []).flatMap((side) =>
    space.blocks[side.block].element.shape.faces[side.face]
      .filter((other) => isCorner(space, vertexOf(space, side, other)))
      .map((other) => nodePosition(space, side, other)),
  );
  return neighbours.sort((a, b) => distance(a, place) - distance(b, place)).slice(0, 1);
}

/** A pressure is as rough as a gradient. */
export function readsGradient(
  { regions, unknowns, dimension }: Model,
  expression: Expression,
): boolean {
  const names = variablesOf(regions.map((region) => inRegion(region, expression)));
  const axes = [...new Array<number>(dimension).keys()];
  if ([...names].some(isPressure)) return true;
  return unknowns.some((unknown) => axes.some((axis) => names.has(gradientName(unknown, axis))));
}

function nearestCorner({ space }: KernelField, site: Site): number {
  const { shape } = space.blocks[site.block].element;
  const corners = site.face === undefined ? [...shape.corners.keys()] : shape.faces[site.face];
  const away = (corner: number): number => distance(shape.corners[corner], site.reference);
  return corners.reduce((best, corner) => (away(corner) < away(best) ? corner : best));
}

function lookCloser(solved: SolvedMesh, query: Look, position: number[]): Blowup | undefined {
  const { discretisation, values } = solved;
  const upwards = query.kind === 'min' ? [] : [query.value];
  const downwards = query.kind === 'max' ? [] : [negative(query.value)];
  const { selection } = query;
  // A displacement under a point load creeps up by a tiny share of a beam's deflection.
  const isSignificant = (gain: number, value: number): boolean =>
    readsGradient(discretisation.model, query.value)
      ? gain > LEAST_GROWTH * Math.abs(value) && gain > noiseIn(solved, query.value)
      : gain > 1e-9 * Math.abs(value);
  const growth = zoomIn(discretisation, values, position, (onRings) =>
    [...upwards, ...downwards]
      .map((signed) => describeGrowth(onRings(signed, selection), isSignificant))
      .find((description) => description !== undefined),
  );
  return growth === undefined ? undefined : { position, growth };
}

/** Where a stress should vanish, the error of the linear solve has singularities of its own. */
function noiseIn({ field, estimate }: SolvedMesh, expression: Expression): number {
  if (estimate < NOISE) return Infinity;
  if (NORMAL.some((name) => variablesOf([expression]).has(name))) return 0;
  const { model, space, integrator, values } = field;
  const size = operation('abs', expression);
  if (!space.tails) return NOISE * maximum(field, size, zonesOf(model)).value;
  // The peak of a deep mesh dwarfs all that the rings can show, so the mean stands in for it.
  const total = zonesOf(model).reduce(
    (sum, { region, zone }) => sum + integrator.integrate(zone, inRegion(region, size), values),
    0,
  );
  return (NOISE * total) / model.size ** model.dimension;
}

function describeGrowth(
  [outer, middle, inner]: number[],
  isSignificant: (gain: number, value: number) => boolean,
): string | undefined {
  const [first, second] = [middle - outer, inner - middle];
  const grows = first > 0 && second >= LEAST_RATIO * first && isSignificant(second, inner);
  if (!grows || !Number.isFinite(first)) return undefined;
  const exponent = Math.log2(second / first) / HALVINGS_PER_RING;
  if (exponent < 0.04)
    return 'it grows by the same amount each time the distance r is halved, like log(1/r)';
  const gain = formatPercent(2 ** exponent - 1);
  return `it grows by ${gain} each time the distance r is halved, like r^-${formatNumber(exponent, 2)}`;
}

/** The flux beside a jump goes like 1/r, and cancels only against the other side. */
function reactionAtJump({ discretisation }: SolvedMesh, selection: number): Blowup | undefined {
  const { model, space, constraints } = discretisation;
  if (constraints.jumps.length === 0) return undefined;
  const { asked, others } = splitSupports(discretisation, model.body.selected[selection]);
  const [inside, outside] = [asked, others].map((supports) => {
    const table = new PointTable<true>(1e-12 * model.size);
    for (const support of supports) {
      forEachNodeAt(model, space, support, (cell, local) =>
        table.add(nodePosition(space, cell, local), true),
      );
    }
    return table;
  });
  const jump = constraints.jumps.find(({ position }) =>
    [inside, outside].every((table) => table.near(position).length > 0),
  );
  const growth =
    'the prescribed value jumps, and the flow from one side to the other grows like log(1/h)';
  return jump && { position: jump.position, growth };
}
