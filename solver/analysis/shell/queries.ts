// The numbers that reports read off a shell.
import { isOnSlit } from '../../geometry/shapes';
import { constant, negative } from '../../problem/algebra';
import type { Finding } from '../../problem/findings';
import type { Query, Statistic } from '../../problem/problem';
import { withKnownAnswers } from '../../results/queries';
import { peakOf } from '../../shells/reading/extrema';
import { reactionOf, sharesOf } from '../../shells/reading/reactions';
import { integrate, readerOf, zonesOfSides, type Zone } from '../../shells/assembly/sampling';
import type { Spot } from '../../shells/model/selection';
import type { ShellSpace } from '../../shells/assembly/space';
import type { LoadedField } from '../../shells/assembly/system';

export interface ShellAnswer {
  value: number;
  /** Where a point value or an extremum was read. */
  spot?: Spot;
  finding?: Finding;
}

/** The values on the two sides of a point may differ by this share before it is worth a warning. */
const AMBIGUITY = 0.05;

export function zonesOf(space: ShellSpace, selection: number | undefined): Zone[] {
  if (selection === undefined) return [{ cells: space.grid.allCells }];
  const { regions, patches } = space.model.layout.selected[selection];
  if (regions.length > 0) return [{ cells: space.cellsIn(regions) }];
  return zonesOfSides(space.sidesWhere((patch) => patches.includes(patch)));
}

export function answerShellQueries(
  field: LoadedField,
  statistic: (name: Statistic) => number,
): ShellAnswer[] {
  const { space, load } = field;
  const { problem, layout } = space.model;
  const reactions = new Map<number, number[]>();
  const answers: ShellAnswer[] = [];
  for (const given of problem.queries) {
    const query = withKnownAnswers(given, answers);
    if (query.kind === 'statistic') answers.push({ value: statistic(query.name) });
    else if (query.kind === 'at') answers.push(pointValue(field, query));
    else if (query.kind !== 'reaction') answers.push(reduction(field, query));
    else {
      const { selection, component } = query;
      const force =
        reactions.get(selection) ??
        reactionOf(field, load, sharesOf(space, layout.selected[selection]));
      reactions.set(selection, force);
      answers.push({ value: force[component] });
    }
  }
  return answers;
}

function reduction(
  field: LoadedField,
  { kind, value, selection }: Query & { kind: 'max' | 'min' | 'mean' | 'integral' },
): ShellAnswer {
  const zones = zonesOf(field.space, selection);
  if (kind === 'max' || kind === 'min') {
    const peak = peakOf(field, kind === 'max' ? value : negative(value), zones);
    return { value: kind === 'max' ? peak.value : 0 - peak.value, spot: peak };
  }
  const extent = kind === 'mean' ? integrate(field, constant(1), zones) : 1;
  return { value: integrate(field, value, zones) / extent };
}

/** The mean over the cells at the point or on a slit or an interface one bank. */
function pointValue(field: LoadedField, query: Query & { kind: 'at' }): ShellAnswer {
  const { space } = field;
  const { model, grid } = space;
  const point = model.pointOnShell(query.point, query.source);
  const sites = grid
    .sitesAt(point)
    .sort((a, b) => space.materialOf(b.cell) - space.materialOf(a.cell));
  const [first] = sites;
  const tolerance = 1e-9 * Math.min(...grid.widthsOf(first.cell));
  const isCut =
    model.interfaces.passThrough(point) ||
    isOnSlit(grid.domain.shape, [point], grid.centreOf(first.cell), tolerance);
  const own = isCut ? [first] : sites;
  const read = readerOf(field, query.value);
  const value = own.reduce((sum, site) => sum + read(site), 0) / own.length;

  const differs = (other: number): boolean =>
    Math.abs(other - value) > AMBIGUITY * Math.max(Math.abs(other), Math.abs(value));
  if (!sites.some((site) => !own.includes(site) && differs(read(site))))
    return { value, spot: first };
  const message =
    `${model.surface.placeOf(point)} lies on a slit or an inner border, and the value ` +
    'differs on the two sides. One of them is shown. Move the point into the side that you mean.';
  const { source } = query;
  return {
    value,
    spot: first,
    finding: { severity: 'warning', code: 'ambiguous-point', message, source },
  };
}
