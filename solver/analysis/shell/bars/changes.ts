// How an expression changes, cell by cell, from a grid to the one with every cell halved.
import type { Expression } from '../../../problem/expression';
import { latticeOn } from '../../../shells/reading/extrema';
import { isOnFace } from '../../../shells/surface/grid';
import { readerOf, sample, type Zone } from '../../../shells/assembly/sampling';
import type { Spot } from '../../../shells/model/selection';
import type { SolvedGrid } from '../step';

export interface CellChange {
  /** Where the finer solution is largest in the cell, and its value there. */
  spot: Spot;
  top: number;
  /** The largest difference of the two solutions in the cell. */
  gap: number;
}

/** The difference is often largest to either side of the finer grid's line. */
const SHARES = [0, 0.25, 0.499, 0.501, 0.75, 1];

const QUARTERS = [
  [0, 0],
  [1, 0],
  [0, 1],
  [1, 1],
];

export function changesOf(solved: SolvedGrid, expression: Expression, zones: Zone[]): CellChange[] {
  const wanted = [expression];
  return zones.flatMap((zone) => changesIn(solved, wanted, zone));
}

function changesIn({ field, check }: SolvedGrid, wanted: Expression[], zone: Zone): CellChange[] {
  const { cells, face } = zone;
  const points = latticeOn(zone);
  const changes = cells.map((cell) => ({
    spot: { cell, face, local: points[0] },
    top: -Infinity,
    gap: 0,
  }));
  const quarters = QUARTERS.filter((at) => isOnFace(at, face));
  for (const quarter of quarters) {
    const inParent = (local: number[]): number[] =>
      local.map((share, axis) => (quarter[axis] + share) / 2);
    const children = cells.map((cell) =>
      check.space.grid.cellAround(field.space.grid.pointAt({ cell, local: inParent([0.5, 0.5]) })),
    );
    const locals = points.map(inParent);
    const coarse = sample(field, wanted, zone, locals);
    sample(check, wanted, { cells: children, face }, points).forEach((fine, at) => {
      const change = changes[Math.floor(at / points.length)];
      const gap = Math.abs(fine - coarse[at]);
      if (gap > change.gap) change.gap = gap;
      if (fine > change.top) [change.top, change.spot.local] = [fine, locals[at % points.length]];
    });
  }
  return changes;
}

/** The `gap` of the one cell or face that a spot lies in, for less than a tape would cost. */
export function largestChangeAt(
  { field, check }: SolvedGrid,
  expression: Expression,
  { cell, face }: Spot,
  points = latticeOn({ cells: [cell], face }, SHARES),
): number {
  const [coarse, fine] = [field, check].map((each) => readerOf(each, expression, face));
  const changes = points.map((local) => {
    const inside = local.map((share) => 0.1 + 0.8 * share);
    const child = check.space.grid.cellAround(field.space.grid.pointAt({ cell, local: inside }));
    const site = check.space.grid.siteIn(child, field.space.grid.pointAt({ cell, local }));
    return Math.abs(fine(site) - coarse({ cell, local }));
  });
  return Math.max(0, ...changes.filter(Number.isFinite));
}
