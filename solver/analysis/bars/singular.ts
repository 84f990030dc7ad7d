// Finds the results that have no finite limit as the mesh is refined.
import { placeIn, type Model } from '../../discretisation/model';
import { forEachNodeAt } from '../../discretisation/support-nodes';
import { CellMap } from '../../elements/cell-map';
import { PointTable } from '../../elements/point-table';
import { distance } from '../../elements/small-matrices';
import { nodePosition } from '../../elements/space';
import { NotPositiveDefinite } from '../../linalg/cholesky/cholesky';
import { negative } from '../../problem/algebra';
import { gradientName, variablesOf, type Expression } from '../../problem/expression';
import type { Query } from '../../problem/problem';
import { formatNumber, formatPercent } from '../../problem/wording';
import { maximum, peakOfLargestGain } from '../../results/extrema';
import { inRegion, valuesAt, type KernelField } from '../../results/point-values';
import type { Answer, Site } from '../../results/queries';
import { splitSupports } from '../../results/reactions';
import { zonesOf } from '../../results/zones';
import type { SolvedMesh } from '../step';
import { HALVINGS_PER_RING, zoomIn } from './zoom';

export interface Blowup {
  position: number[];
  /** Completes "It has no finite value: at the place ...". */
  growth: string;
}

type PointQuery =
  Extract<Query, { kind: 'at' }> | Extract<Query, { selection?: number; value: Expression }>;

/** A value that the next order changes by less than this share is not worth a closer look. */
const SUSPICIOUS_CHANGE = 0.005;
/** From ring to ring a gradient must gain this share to count as growing. */
const LEAST_GROWTH = 0.01;
/** The gains from ring to ring are equal for a logarithm. If they shrink by more, they add up. */
const LEAST_RATIO = 0.9;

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
      for (const position of suspects(solved, improved, query, answer)) {
        const key = `${query.source} ${query.kind} ${position.join()}`;
        if (!memory.has(key)) memory.set(key, lookCloser(solved, query, position));
        if (memory.get(key)) return memory.get(key);
      }
      return undefined;
  }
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
  const hasMoved = (position: number[]): boolean => {
    const [before, after] = [field, improved].map((one) => valuesAt(one, query.value, position)[0]);
    return !(Math.abs(after - before) <= SUSPICIOUS_CHANGE * Math.abs(before));
  };
  if (query.kind === 'at') {
    const isSuspect =
      singularities.areNear(query.point) ||
      (readsGradient(field.model, query.value) && hasMoved(query.point));
    return isSuspect ? [query.point] : [];
  }

  const signed = query.kind === 'max' ? query.value : negative(query.value);
  const zones = zonesOf(field.model, query.selection);
  const atLoads = singularities.places.slice(0, 8);
  if (!readsGradient(field.model, query.value)) return atLoads;
  const sites = [
    ...(answer.sites ?? []),
    maximum(improved, signed, zones),
    peakOfLargestGain(field, improved, signed, zones),
  ];
  const corners = sites.map((site) => nearestCorner(field, site));
  const distinct = new Map(corners.map((corner) => [corner.join(), corner]));
  return [...[...distinct.values()].filter(hasMoved), ...atLoads];
}

function readsGradient({ regions, unknowns, dimension }: Model, expression: Expression): boolean {
  const names = variablesOf(regions.map((region) => inRegion(region, expression)));
  const axes = [...new Array<number>(dimension).keys()];
  return unknowns.some((unknown) => axes.some((axis) => names.has(gradientName(unknown, axis))));
}

function nearestCorner({ space }: KernelField, site: Site): number[] {
  const { position } = new CellMap(space, site).at(site.reference);
  const { shape } = space.blocks[site.block].element;
  const corners = site.face === undefined ? [...shape.corners.keys()] : shape.faces[site.face];
  return corners
    .map((corner) => nodePosition(space, site, corner))
    .reduce((best, corner) =>
      distance(corner, position) < distance(best, position) ? corner : best,
    );
}

function lookCloser(solved: SolvedMesh, query: PointQuery, position: number[]): Blowup | undefined {
  const { discretisation, values } = solved;
  const upwards = query.kind === 'min' ? [] : [query.value];
  const downwards = query.kind === 'max' ? [] : [negative(query.value)];
  const selection = query.kind === 'at' ? undefined : query.selection;
  // A displacement under a point load creeps up by a tiny share of a beam's deflection.
  const leastGrowth = readsGradient(discretisation.model, query.value) ? LEAST_GROWTH : 1e-9;
  try {
    const growth = zoomIn(discretisation, values, position, (onRings) =>
      [...upwards, ...downwards]
        .map((signed) => describeGrowth(onRings(signed, selection), leastGrowth))
        .find((description) => description !== undefined),
    );
    return growth === undefined ? undefined : { position, growth };
  } catch (error) {
    if (error instanceof NotPositiveDefinite) return undefined;
    throw error;
  }
}

function describeGrowth([outer, middle, inner]: number[], leastGrowth: number): string | undefined {
  const [first, second] = [middle - outer, inner - middle];
  const grows =
    first > 0 && second > leastGrowth * Math.abs(inner) && second >= LEAST_RATIO * first;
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
