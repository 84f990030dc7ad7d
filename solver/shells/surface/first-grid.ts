// The first grid of a shell: as `cells` says, or else with lines wherever the problem changes.
import { evenly } from '../../geometry/curves';
import { primitivesOf } from '../../geometry/shapes';
import { difference } from '../../problem/algebra';
import { ProblemError } from '../../problem/findings';
import type { PointCondition } from '../../problem/problem';
import type { Selection, Selector } from '../../problem/selectors';
import { numberOf, numbersOf, type SettingValue } from '../../problem/settings';
import { AXES } from './chart';
import { FACES, Grid, halved, type Line } from './grid';
import { alignedValues, zerosAlong, type Switching } from './jumps';
import { cornersOf, withBreaks } from './shape-breaks';
import { linesThrough, type Surface } from './surface';

/** Values of a parameter count as equal within this share of its range. */
export const SAME_VALUE = 1e-5;
/** A load closer to a line than this share of the range gets no line of its own. */
const LOAD_GAP = 0.01;
const MAX_TURN = Math.PI / 8;
const CELLS = { least: 4, alongLongest: 8 };

/** `admit` is told the number of cells before they are made. */
export function firstGrid(
  surface: Surface,
  switching: Switching[],
  admit: (cells: number) => void,
): Grid {
  const { cells, size, refine } = surface.problem.mesh?.settings ?? {};
  const counts = cells ? numbersOf(cells) : AXES.map((axis) => countAlong(surface, axis, size));
  const halvings = numberOf(refine) ?? 0;
  admit(counts[0] * counts[1] * 4 ** halvings);

  const breaks = AXES.map((axis) => breaksAlong(surface, switching, axis));
  let lines = cells
    ? regularLines(surface, cells, breaks)
    : AXES.map((axis) => linesThrough(withLoads(surface, axis, breaks[axis]), counts[axis]));
  admit((lines[0].length - 1) * (lines[1].length - 1) * 4 ** halvings);
  for (let round = 0; round < halvings; round++) lines = lines.map((all) => halved(all));
  return new Grid(surface.domain, lines);
}

function countAlong(surface: Surface, axis: number, size: SettingValue | undefined): number {
  const length = surface.lengthAlong(axis);
  if (size) return Math.ceil(length / numbersOf(size)[0] - 1e-6);
  const share = length / Math.max(length, surface.lengthAlong(1 - axis));
  const byTurn = surface.turnAlong(axis) / MAX_TURN;
  return Math.ceil(Math.max(CELLS.least, share * CELLS.alongLongest, byTurn) - 1e-3);
}

/** The point, brought into the range of a closed parameter. */
export function wrapped({ domain }: Surface, point: readonly number[]): number[] {
  return point.map((value, axis) => {
    const extent = domain.high[axis] - domain.low[axis];
    const turns = Math.floor((value - domain.low[axis]) / extent);
    return domain.isClosed[axis] ? value - turns * extent : value;
  });
}

function pointValues(
  surface: Surface,
  axis: number,
  test: (at: PointCondition) => boolean,
): number[] {
  return surface.problem.conditions.flatMap((condition) =>
    condition.kind === 'at' && test(condition) ? wrapped(surface, condition.point)[axis] : [],
  );
}

function withValues(
  surface: Surface,
  axis: number,
  breaks: number[],
  values: number[],
  gap: number,
): number[] {
  const { low, high } = surface.domain;
  const inside = values.filter((value) => value > low[axis] && value < high[axis]);
  return withBreaks(breaks, inside, gap * surface.extentOf(axis));
}

function withLoads(surface: Surface, axis: number, breaks: number[]): number[] {
  const loads = pointValues(surface, axis, () => true);
  return withValues(surface, axis, breaks, loads, LOAD_GAP);
}

/** Where the shape, a selector, a point support or a jump in the data needs a line. */
function breaksAlong(surface: Surface, switching: Switching[], axis: number): number[] {
  const supports = pointValues(surface, axis, ({ settings }) =>
    Object.keys(settings).some((name) => name !== 'force'),
  );
  const selected = surface.problem.selections.flatMap(({ selector, use }) =>
    breaksOfSelector(surface, axis, selector, use),
  );
  const jumps = switching.flatMap(({ crossings }) => alignedValues(surface, crossings, axis));
  return withValues(
    surface,
    axis,
    surface.breaks[axis],
    [...selected, ...supports, ...jumps],
    SAME_VALUE,
  );
}

function breaksOfSelector(
  surface: Surface,
  axis: number,
  selector: Selector,
  use: Selection['use'],
): number[] {
  const within = (part: Selector): number[] => breaksOfSelector(surface, axis, part, use);
  switch (selector.kind) {
    case 'and':
    case 'or':
      return [selector.left, selector.right].flatMap(within);
    case 'not':
      return within(selector.operand);
    case 'shape':
      return primitivesOf(selector.shape).flatMap((part) =>
        (cornersOf(part) ?? []).map((corner) => corner[axis]),
      );
    case 'comparison': {
      const gap = difference(selector.left, selector.right);
      const faces = [...FACES.keys()].filter((face) => FACES[face].axis !== axis);
      const outline = surface.breaks[1 - axis];
      return (use === 'on' ? faces : [undefined])
        .flatMap((face) => zerosAlong(surface, axis, surface.inParameters([gap], face)[0], outline))
        .map((point) => point[axis]);
    }
    default:
      return [];
  }
}

/** Its levels come from halving both counts, for as long as that keeps the lines at the breaks. */
function regularLines(surface: Surface, cells: SettingValue, breaks: number[][]): Line[][] {
  const { low, high } = surface.domain;
  const counts = numbersOf(cells);
  const indexOf = (axis: number, value: number): number =>
    (counts[axis] * (value - low[axis])) / surface.extentOf(axis);
  const kept = AXES.flatMap((axis) => breaks[axis].map((at) => Math.round(indexOf(axis, at))));
  let halvings = 0;
  while (kept.every((index) => index % 2 ** (halvings + 1) === 0)) halvings++;

  return AXES.map((axis) => {
    const values = evenly(counts[axis], low[axis], high[axis]);
    for (const value of surface.breaks[axis]) {
      const index = indexOf(axis, value);
      if (Math.abs(index - Math.round(index)) > 1e-6)
        throw missedOutline(surface, axis, value, cells);
      values[Math.round(index)] = value;
    }
    return values.map((at, index) => {
      let level = 0;
      while (index % 2 ** (halvings - level) !== 0) level++;
      return { at, level };
    });
  });
}

function missedOutline(
  surface: Surface,
  axis: number,
  value: number,
  cells: SettingValue,
): ProblemError {
  const { name } = surface.problem.shell.parameters[axis];
  const message =
    `This grid has no line at ${name} = ${surface.valueOf(axis, value)}, where the outline of ` +
    'the shell runs. Choose counts that fit it, or use size in place of cells.';
  return new ProblemError('conflicting-settings', message, cells.source);
}
