// A shell's surface must be smooth and regular everywhere, also along its edges and its seams.
import { distance, lengthOf } from '../../../elements/small-matrices';
import {
  difference,
  negative,
  norm,
  operation,
  product,
  quotient,
  sum,
} from '../../../problem/algebra';
import { evaluator } from '../../../problem/evaluate';
import { PARAMETERS, type Expression } from '../../../problem/expression';
import { ProblemError, type Finding } from '../../../problem/findings';
import { formatQuantity } from '../../../problem/wording';
import { AXES, slopeOf } from '../../../shells/surface/chart';
import { peakOf } from '../../../shells/reading/extrema';
import type { ShellSpace } from '../../../shells/assembly/space';
import { vectorFunction, type Surface, type VectorFunction } from '../../../shells/surface/surface';

/** A smaller area factor against the mean lengths of the tangents counts as none. */
const DEGENERATE = 1e-5;
/** A smaller jump against the size of the shell is rounding. */
const SMOOTH = 1e-5;
/** Edges that are closer than this share of the size were probably meant to meet. */
const NEAR_SEAM = 2e-3;
const HALVINGS = 30;

const JUMPS = ['has a gap', 'has a kink', 'changes its curvature suddenly'];

function degenerate(surface: Surface, point: number[], what: string): ProblemError {
  const message = `The surface ${what} at ${surface.placeOf(point)}.`;
  const mend =
    'Stop the range just short of a pole or an apex, as with 89.9 deg, and use both parameters.';
  return new ProblemError('degenerate-surface', `${message} ${mend}`, surface.source);
}

/** What can be told before there is a grid. */
export function requireRegularSurface(surface: Surface): void {
  const { chart, stations, speeds } = surface;
  const sizes = [chart.position, ...chart.tangents, ...chart.bends.flat()].map(norm);
  const [size, area] = [sum(...sizes), chart.area].map((each) => evaluator(each, PARAMETERS));
  const undefinedAt = stations.find((point) => !Number.isFinite(size(point)));
  if (undefinedAt) throw degenerate(surface, undefinedAt, 'or its slope is not a finite number');
  const flatAt = stations.find((point) => area(point) <= DEGENERATE * speeds[0] * speeds[1]);
  if (flatAt) throw degenerate(surface, flatAt, 'shrinks to a line or a point');
  for (const axis of AXES) {
    requireSmoothAlong(surface, axis);
    requireSmoothSeam(surface, axis);
  }
}

/** A search between the survey's points. */
export function requireAreaEverywhere(space: ShellSpace): void {
  const { surface } = space.model;
  const peak = peakOf(
    { space },
    negative(surface.chart.area),
    [{ cells: space.grid.allCells }],
    1e-8,
  );
  if (-peak.value > DEGENERATE * surface.speeds[0] * surface.speeds[1]) return;
  throw degenerate(surface, space.grid.pointAt(peak), 'shrinks to a line or a point');
}

function requireSmoothAlong(surface: Surface, axis: number): void {
  const { chart, survey } = surface;
  const bend = chart.bends[axis][axis];
  const slopes = [chart.position, chart.tangents[axis], bend, slopeOf(bend, axis)].map(
    vectorFunction,
  );
  const cells = survey.allCells.filter((cell) => survey.intervals[1 - axis][cell] % 4 === 0);
  JUMPS.forEach((what, order) => {
    const tolerance = (SMOOTH * surface.size) / surface.extentOf(axis) ** order;
    for (const cell of cells) {
      const ends = [0, 1].map((end) => survey.pointAt({ cell, local: [0.5, 0.5].with(axis, end) }));
      const place = jumpBetween(slopes[order], slopes[order + 1], ends, tolerance);
      if (place) throw notSmooth(surface, `${what} at ${surface.placeOf(place)}`);
    }
  });
}

/** Follows the change that the slope does not explain. Only a jump outlasts the halvings. */
function jumpBetween(
  value: VectorFunction,
  slope: VectorFunction,
  ends: number[][],
  tolerance: number,
): number[] | undefined {
  const defectOf = ([from, to]: number[][]): number => {
    const [v0, v1, s0, s1] = [value(from), value(to), slope(from), slope(to)];
    const half = distance(from, to) / 2;
    return lengthOf(v0.map((_, axis) => v1[axis] - v0[axis] - half * (s0[axis] + s1[axis])));
  };
  let [span, defect] = [ends, defectOf(ends)];
  for (let round = 0; round < HALVINGS; round++) {
    if (defect <= tolerance) return undefined;
    const middle = span[0].map((from, axis) => (from + span[1][axis]) / 2);
    const halves = [span.with(1, middle), span.with(0, middle)];
    const [first, second] = halves.map(defectOf);
    [span, defect] = first > second ? [halves[0], first] : [halves[1], second];
  }
  return span[0];
}

function notSmooth(surface: Surface, what: string): ProblemError {
  const message =
    `The surface ${what}. A shell needs one smooth formula: round the place off, or model the ` +
    'smooth part alone with a support there.';
  return new ProblemError('not-smooth', message, surface.source);
}

function requireSmoothSeam(surface: Surface, axis: number): void {
  const { chart, domain, size } = surface;
  const { name } = surface.problem.shell.parameters[axis];
  if (!domain.isClosed[axis] && surface.gapBetweenEnds(axis, true) <= SMOOTH * size) {
    const message = `The two ends of ${name} meet with a twist, and such a seam is not supported.`;
    throw new ProblemError('not-supported', message, surface.source);
  }
  if (!domain.isClosed[axis]) return;
  [chart.tangents[axis], chart.bends[axis][axis]].map(vectorFunction).forEach((slope, index) => {
    const tolerance = (100 * SMOOTH * size) / surface.extentOf(axis) ** (index + 1);
    const pair = surface
      .endPairs(axis)
      .find(([from, to]) => distance(slope(from), slope(to)) > tolerance);
    if (!pair) return;
    const what = `is joined where the ends of ${name} meet, but its derivatives differ there`;
    throw notSmooth(surface, `${what}, as at ${surface.placeOf(pair[0])}`);
  });
}

export function openSeams(surface: Surface): Finding[] {
  const { problem, domain, size, source } = surface;
  return AXES.flatMap((axis): Finding[] => {
    const gap = surface.gapBetweenEnds(axis);
    const isNear = gap <= NEAR_SEAM * size && gap < 0.1 * surface.lengthAlong(axis);
    if (domain.isClosed[axis] || !isNear) return [];
    const message =
      `The two ends of ${problem.shell.parameters[axis].name} are ` +
      `${formatQuantity(gap, problem.lengthUnit, 2)} apart, so the shell is cut open there. ` +
      'To close it, give the range exactly, as with 360 deg or 2 * pi.';
    return [{ severity: 'warning', code: 'open-seam', message, source }];
  });
}

/** The larger principal curvature, in size. */
export function curvatureOf({ chart: { mixedCurvature: b } }: Surface): Expression {
  const mean = quotient(sum(b[0][0], b[1][1]), 2);
  const half = quotient(difference(b[0][0], b[1][1]), 2);
  const spread = operation('abs', sum(product(half, half), product(b[0][1], b[1][0])));
  return sum(operation('abs', mean), operation('sqrt', spread));
}
