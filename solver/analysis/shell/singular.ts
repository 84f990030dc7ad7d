// Tells the results on a shell that have no finite limit. Theory says where that can happen, and
// the growth from the grid to the finer one whether it does.
import { QUADRILATERAL } from '../../mesh/cell-shapes';
import { FACE_STRESSES, MEMBRANE_FORCES, MOMENTS } from '../../physics/shell/declaration';
import { variablesOf, type Expression } from '../../problem/expression';
import type { Query } from '../../problem/problem';
import { FACES, NO_CELL, type Site } from '../../shells/grid';
import { readerOf, type Zone } from '../../shells/sampling';
import type { Spot } from '../../shells/selection';
import type { ShellSpace } from '../../shells/space';
import type { PointForce } from './point-forces';
import { zonesOf, type ShellAnswer } from './queries';
import type { LoadedField, SolvedGrid } from './step';

export const STRESSES = [...MEMBRANE_FORCES, ...MOMENTS, ...FACE_STRESSES];

/** A corner is singular if halving the cells raises a stress there by this share, … */
const GROWTH = 0.08;
/** … and by this many times as much as at the vertices around it. */
const CONTRAST = 3;
/** Growth away from the peak counts if it is this share of the peak. */
const NOTICEABLE = 0.01;

export function readsAny(expression: Expression, names: string[]): boolean {
  const read = variablesOf([expression]);
  return names.some((name) => read.has(name));
}

/** Why the query has no finite limit, in words that complete "It has no finite limit". */
export function blowupOf(
  solved: SolvedGrid,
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
  const corner = cornersOf(space).find((point) => growth.isUnboundedInCorner(point));
  return (
    corner &&
    `at ${surface.placeOf(corner)}, where the edge or its support changes. Read it further away`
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
    return this.signs.some((sign) => this.at(point, sign).rise > least);
  }

  isUnboundedInCorner(point: number[]): boolean {
    if (this.query.kind === 'at' && !this.isReadAt(point)) return false;
    const { grid } = this.solved.space;
    const around = grid
      .sitesAt(point)
      .flatMap(({ cell, local }) =>
        QUADRILATERAL.corners
          .filter((corner) => corner.join() !== local.join())
          .map((corner) => grid.pointAt({ cell, local: corner })),
      );
    return this.signs.some((sign) => {
      const { before, rise } = this.at(point, sign);
      if (!(before > 0 && rise > GROWTH * before && rise > NOTICEABLE * Math.abs(this.value)))
        return false;
      // The value at a vertex must grow from all its cells, since one of them has the corner.
      return around.every((other) => !(CONTRAST * this.at(other, sign, Math.min).rise > rise));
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
  private at(point: number[], sign: number, pick = Math.max): { before: number; rise: number } {
    const [before, after] = [this.solved.field, this.solved.check].map((field) => {
      const values = this.valuesAt(field, point).map((value) => sign * value);
      return values.length > 0 ? pick(...values) : NaN;
    });
    return { before, rise: after - before };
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

export function liesIn({ cells, face }: Zone, { cell, local }: Site): boolean {
  const isOnFace = face === undefined || local[FACES[face].axis] === FACES[face].end;
  return isOnFace && cells.includes(cell);
}

/** Where the outline turns or its support changes, unless a mirror image would smooth that out. */
function cornersOf({ model }: ShellSpace): number[][] {
  const { grid } = model.layout;
  const { patches } = model.layout.tagsOf(grid);
  const cellCounts = new Int32Array(grid.vertexCount);
  for (const vertex of grid.vertices) cellCounts[vertex]++;
  const edges = new Map<number, string[]>();
  patches.forEach((patch, side) => {
    const support = model.supportOn(patch);
    if (!support && grid.neighbours[side] !== NO_CELL) return;
    for (const vertex of grid.verticesOfSide(side)) {
      edges.set(vertex, [...(edges.get(vertex) ?? []), support ?? 'free']);
    }
  });
  const isSuspect = ([vertex, [first, second]]: [number, string[]]): boolean => {
    if (cellCounts[vertex] !== 1) return cellCounts[vertex] > 2 || first !== second;
    const isMirrored = [first, second].some((name) => name === 'symmetry' || name === 'diaphragm');
    return !isMirrored && (first !== 'free' || second !== 'free');
  };
  return [...edges].filter(isSuspect).map(([vertex]) => grid.pointAt(grid.siteOfVertex(vertex)));
}
