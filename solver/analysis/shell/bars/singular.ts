// Tells the results on a shell that have no finite limit: under point forces, and in corners.
import { FACE_STRESSES, MEMBRANE_FORCES, MOMENTS } from '../../../physics/shell/declaration';
import { variablesOf, type Expression } from '../../../problem/expression';
import type { Query } from '../../../problem/problem';
import type { Site } from '../../../shells/surface/grid';
import { liesIn, readerOf } from '../../../shells/assembly/sampling';
import type { Spot } from '../../../shells/model/selection';
import type { LoadedField } from '../../../shells/assembly/system';
import { largestChangeAt } from './changes';
import type { Corners } from './corners';
import type { PointForce } from '../point-forces';
import { zonesOf, type ShellAnswer } from '../queries';
import type { SolvedGrid } from '../step';

export const STRESSES = [...MEMBRANE_FORCES, ...MOMENTS, ...FACE_STRESSES];

/** A corner is worth a closer look if halving the cells changes a result there by this share. */
const SUSPICIOUS = 0.002;
/** Growth away from the peak counts if it is this share of the peak. */
const NOTICEABLE = 0.01;

export function readsAny(expression: Expression, names: string[]): boolean {
  const read = variablesOf([expression]);
  return names.some((name) => read.has(name));
}

/** Why the query has no finite limit, in words that complete "It has no finite limit". */
export function blowupOf(
  solved: SolvedGrid,
  corners: Corners,
  query: Query,
  answer: ShellAnswer,
): string | undefined {
  const { space, pointForces } = solved;
  const { surface } = space.model;
  const underForce = ({ point, isSupport }: PointForce): string =>
    `at the point ${isSupport ? 'support' : 'force'} at ${surface.placeOf(point)}. Spread that ` +
    'over an area or an edge, or read the result further away';
  if (query.kind === 'statistic' && query.name === 'energy') {
    return pointForces.all
      .filter(({ stretches }) => stretches)
      .map(underForce)
      .at(0);
  }
  if (!('value' in query) || !answer.spot) return undefined;

  const growth = new Growth(solved, query, answer.value, answer.spot);
  const force = pointForces.all.find(
    ({ point, unbounded }) => readsAny(query.value, unbounded) && growth.isUnboundedUnder(point),
  );
  if (force) return underForce(force);
  if (!readsAny(query.value, STRESSES)) return undefined;
  const corner = corners.points.find((point) => growth.isUnboundedInCorner(corners, point));
  return (
    corner &&
    `at ${surface.placeOf(corner)}, where the edge, its support or the section changes. Read it further away`
  );
}

/** Whether a stress is read in a cell at a corner, where it settles too slowly for any bar. */
export function isBesideRoughCorner(
  solved: SolvedGrid,
  corners: Corners,
  query: Query & { value: Expression },
  value: number,
  spot: Spot,
): boolean {
  if (!readsAny(query.value, STRESSES)) return false;
  const { grid } = solved.space;
  const touching = corners.points.filter((point) =>
    grid.sitesAt(point).some(({ cell }) => cell === spot.cell),
  );
  if (touching.length === 0) return false;
  if (largestChangeAt(solved, query.value, spot) <= SUSPICIOUS * Math.abs(value)) return false;
  return touching.some((point) =>
    corners.approachesTo(point, query).some((approach) => approach.isRough(Math.abs(value))),
  );
}

class Growth {
  /** Of the growth that counts. A value at a point may grow either way. */
  private readonly signs: number[];

  constructor(
    private readonly solved: SolvedGrid,
    private readonly query: Query & { value: Expression },
    private readonly value: number,
    private readonly spot: Spot,
  ) {
    this.signs = query.kind === 'at' ? [1, -1] : [query.kind === 'max' ? 1 : -1];
  }

  isUnboundedUnder(point: number[]): boolean {
    const isThere = this.isReadAt(point);
    if (this.query.kind === 'at' && !isThere) return false;
    const least = (isThere ? 1e-9 : NOTICEABLE) * Math.abs(this.value);
    return this.signs.some((sign) => this.riseAt(point, sign) > least);
  }

  /** A peak elsewhere stands unless the corner is seen to pass it. */
  isUnboundedInCorner(corners: Corners, point: number[]): boolean {
    const isThere = this.isReadAt(point);
    if (this.query.kind === 'at' && !isThere) return false;
    return this.signs.some((sign) => {
      if (!(this.riseAt(point, sign) > SUSPICIOUS * Math.abs(this.value))) return false;
      const least = isThere ? 0 : sign * this.value;
      return corners.approachesTo(point, this.query).some((each) => each.growsBeyond(least, sign));
    });
  }

  private isReadAt(point: number[]): boolean {
    const { spot } = this;
    const slack = this.query.kind === 'at' ? 1e-9 : 0.1;
    const isNear = ({ cell, local }: Site): boolean =>
      cell === spot.cell &&
      local.every((share, axis) => Math.abs(share - spot.local[axis]) <= slack);
    return this.solved.space.grid.sitesAt(point).some(isNear);
  }

  /** Not a number outside what the query reads. */
  private riseAt(point: number[], sign: number): number {
    const [before, after] = [this.solved.field, this.solved.check].map((field) => {
      const values = this.valuesAt(field, point).map((value) => sign * value);
      return values.length > 0 ? Math.max(...values) : NaN;
    });
    return after - before;
  }

  private valuesAt(field: LoadedField, point: number[]): number[] {
    const { query } = this;
    const sites = field.space.grid.sitesAt(point);
    const zones = zonesOf(field.space, 'selection' in query ? query.selection : undefined);
    return zones.flatMap((zone) =>
      sites.filter((site) => liesIn(zone, site)).map(readerOf(field, query.value, zone.face)),
    );
  }
}
