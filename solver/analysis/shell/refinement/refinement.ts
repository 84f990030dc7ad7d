// Refines a shell's grid by halving whole rows and columns, which keeps the elements smooth and
// resolves the thin layers along its edges cheaply.
import { lengthOf } from '../../../elements/small-matrices';
import { MEMORY_LIMIT } from '../../../kernels/heap';
import { sumOfEntries } from '../../../linalg/vectors';
import { ProblemError, type Finding, type Remedy } from '../../../problem/findings';
import type { Report } from '../../../problem/problem';
import { formatCount, formatNumber, formatPercent } from '../../../problem/wording';
import { AXES } from '../../../shells/surface/chart';
import { BFS } from '../../../shells/assembly/elements';
import { Grid, halved } from '../../../shells/surface/grid';
import { lossesByAxis } from '../../../shells/reading/indicators';
import type { AdaptPlan } from '../../plan';
import type { Obstacle } from '../../adaptive/refinement';
import { featureLines, gradedLines } from './grading';
import { BYTES_PER_CELL } from '../checks/inspect';
import type { ShellReading } from '../reading';
import { MAX_SHELL_UNKNOWNS } from '../settings';
import type { SolvedGrid } from '../step';

export interface ShellGoal {
  /** Absent for the energy norm. */
  report?: Report;
  /** Both relative. */
  reached: number;
  wanted: number;
}

/** A row or a column of cells. */
interface Strip {
  axis: number;
  interval: number;
  error: number;
}

/** The estimate below which the bars of reports steer the refinement. */
export const RESOLVED = 0.1;
/** A report that is zero has no relative error. Its bar must get this much below the field's. */
const ZERO_MARGIN = 0.01;
const SHARES = { least: 0.7, most: 0.95 };
/** Of a parameter's range. */
const NARROWEST = 1e-7;

export function unmetShellGoals(
  reading: ShellReading,
  { accuracy = Infinity }: AdaptPlan,
): ShellGoal[] {
  const { estimate } = reading.solved;
  const steering = reading.problem.reports.filter(({ within }) => within !== undefined);
  const wanted = Math.min(accuracy, steering.length > 0 ? RESOLVED : Infinity);
  const inEnergy = estimate > wanted ? [{ reached: estimate, wanted }] : [];
  if (estimate > RESOLVED) return inEnergy;
  return [...steering.flatMap((report) => goalOf(reading, report) ?? []), ...inEnergy];
}

function goalOf(reading: ShellReading, report: Report): ShellGoal | undefined {
  const { within = 0, components, name, source } = report;
  const { bars } = reading;
  const size = lengthOf(reading.valuesOf(report));
  if (!Number.isFinite(size) || bars.blowupIn(components)) return undefined;
  const error = bars.describesTheSolve(components) ? NaN : bars.errorOf(components);
  if (Number.isNaN(error)) {
    const message =
      `No honest error bar is known for ${name}, so within cannot be met. This is so for figures ` +
      'of the solver, for data and integrands that jump inside cells, and for displacements where ' +
      'a point support acts along the surface.';
    throw new ProblemError('no-error-bar', message, source);
  }
  if (reading.hasSettled(report, within, ZERO_MARGIN * within)) return undefined;
  return { report, reached: error / size, wanted: within };
}

export function refineGrid(
  reading: ShellReading,
  goals: ShellGoal[],
  adapt: AdaptPlan,
): Grid | Obstacle {
  const { solved } = reading;
  const { grid, size, model } = solved.space;
  if (solved.rounding > solved.estimate / 2) return 'resolution';
  // A report without a bar needs finer cells where it is read, and hardly elsewhere.
  const measured = goals.filter(({ reached }) => reached < Infinity);
  const remainder = Math.min(1, ...measured.map(({ reached, wanted }) => (wanted / reached) ** 2));
  const share = adapt.marking ?? Math.max(SHARES.least, Math.min(SHARES.most, 1 - remainder / 3));
  const isWide = ({ axis, interval }: Strip): boolean =>
    grid.lines[axis][interval + 1].at - grid.lines[axis][interval].at >
    NARROWEST * model.surface.extentOf(axis);
  const strips = stripsOf(solved);
  const marked = [...stripsAtResults(reading, goals, strips), ...worstStrips(strips, share)].filter(
    isWide,
  );
  if (marked.length === 0) return 'resolution';

  const maxUnknowns = adapt.limitSource === undefined ? MAX_SHELL_UNKNOWNS : adapt.maxUnknowns;
  // Where the whole step is too large, a part of it may still reach the goal.
  for (let count = marked.length; ; count = Math.floor(count / 2)) {
    const chosen = marked.slice(0, count);
    const deepened = adapt.marking === undefined && count === marked.length;
    const lines = AXES.map((axis) => {
      const own = chosen.filter((strip) => strip.axis === axis);
      const once = halved(grid.lines[axis], (at) => own.some(({ interval }) => interval === at));
      if (!deepened) return once;
      const features = featureLines(solved.space, reading.corners.points, axis);
      return gradedLines(grid.lines[axis], once, excessesOf(strips, axis, remainder), features);
    });
    const next = new Grid(grid.domain, lines);
    const isTooMany = (size / grid.vertexCount) * next.vertexCount > maxUnknowns;
    if (!isTooMany && next.cellCount * BYTES_PER_CELL <= MEMORY_LIMIT) return next;
    if (2 * count <= marked.length || count === 1) return isTooMany ? 'max_unknowns' : 'memory';
  }
}

/** For each interval of one parameter, its error over all that the goals allow. */
function excessesOf(strips: Strip[], axis: number, remainder: number): number[] {
  const allowed = remainder * strips.reduce((sum, { error }) => sum + error, 0);
  return strips
    .filter((strip) => strip.axis === axis)
    .sort((a, b) => a.interval - b.interval)
    .map(({ error }) => error / allowed);
}

/** The worst first. */
function stripsOf({ space, check, indicators, pointForces }: SolvedGrid): Strip[] {
  const { grid } = space;
  const losses = lossesByAxis(grid, check);
  for (const cell of pointForces.cellsLeftOut) losses[0][cell] = losses[1][cell] = 0;
  const [lost, found] = [
    sumOfEntries(losses[0]) + sumOfEntries(losses[1]),
    sumOfEntries(indicators),
  ];
  // The losses are those of the BFS element, and do not show where Adini's is not smooth.
  const weight = space.element === BFS && lost > 0 ? 0 : 1 / (found || 1);
  return AXES.flatMap((axis) => {
    const strips = grid.lines[axis].slice(1).map((_, interval) => ({ axis, interval, error: 0 }));
    grid.intervals[axis].forEach((interval, cell) => {
      strips[interval].error += losses[axis][cell] / (lost || 1) + weight * indicators[cell];
    });
    return strips;
  }).sort((a, b) => b.error - a.error);
}

/** Strips that are as bad as the last one needed come along, which keeps a symmetry. */
function worstStrips(strips: Strip[], share: number): Strip[] {
  if (share >= 1) return strips;
  let missing = share * strips.reduce((sum, { error }) => sum + error, 0);
  const last = strips.find(({ error }) => (missing -= error) <= 0);
  return strips.filter(({ error }) => error >= 0.98 * (last?.error ?? 0));
}

/** Those through the points where open reports are read, unless nothing varies across them. */
function stripsAtResults(reading: ShellReading, goals: ShellGoal[], strips: Strip[]): Strip[] {
  const { grid } = reading.solved.space;
  const cells = goals
    .flatMap(({ report }) => (report ? reading.bars.spotsOf(report.components) : []))
    .flatMap((spot) => grid.sitesAt(grid.pointAt(spot)).map(({ cell }) => cell));
  return strips.filter(
    ({ axis, interval, error }) =>
      error > 1e-5 * strips[0].error &&
      cells.some((cell) => grid.intervals[axis][cell] === interval),
  );
}

const ADVICE: Record<Obstacle, string> = {
  max_unknowns: 'Refining stopped at max_unknowns. Raise it, or ask for less accuracy.',
  memory: 'A finer grid would not fit in memory: ask for less accuracy.',
  resolution: 'Rounding errors would hide what smaller cells gain: ask for less accuracy.',
  stagnation: 'Refining no longer lowers it. Smooth the data there, or ask for less accuracy.',
};

export function missedShellGoal(
  { space, indicators }: SolvedGrid,
  adapt: AdaptPlan,
  { report, reached, wanted }: ShellGoal,
  obstacle: Obstacle,
): Finding {
  const worst = indicators.reduce((at, value, cell) => (value > indicators[at] ? cell : at), 0);
  const message =
    `The ${report ? `error bar of ${report.name}` : 'estimated error'} is ` +
    `${reached < Infinity ? formatPercent(reached) : 'unbounded'} with ${formatCount(space.size)} unknowns, above the ` +
    `${formatPercent(wanted, 4)} asked for. The error is largest near ` +
    `${space.model.surface.placeOf(space.grid.centreOf(worst))}. ${ADVICE[obstacle]}`;
  const set = (setting: string, value: string): Remedy => ({
    kind: 'set',
    block: 'adapt',
    setting,
    value,
  });
  const remedies = [
    ...(obstacle === 'max_unknowns' ? [set('max_unknowns', String(4 * space.size))] : []),
    ...(report ? [] : [set('accuracy', `${formatNumber(120 * reached, 2)} %`)]),
  ];
  const { source } = report ?? adapt;
  return { severity: 'error', code: 'accuracy-missed', message, source, remedies };
}
