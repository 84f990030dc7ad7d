// Where the data of a shell jump, as through `if` or `floor`. The grid follows those jumps that
// run along the lines of the parameters.
import { evenly } from '../../geometry/curves';
import { difference, operation, product, quotient } from '../../problem/algebra';
import { derivative } from '../../problem/derivative';
import { evaluator, type Evaluator } from '../../problem/evaluate';
import {
  nodesOf,
  NORMAL,
  PARAMETERS,
  variablesOf,
  type Expression,
} from '../../problem/expression';
import type { SourceId } from '../../problem/findings';
import { zerosOf } from '../../geometry/roots';
import { AXES } from './chart';
import { toleranceOf } from '../model/selection';
import { withBreaks } from './shape-breaks';
import { pointOn, type Surface } from './surface';

/** A point at which a value switches from one formula to another, along one parameter. */
interface Crossing {
  axis: number;
  point: number[];
}

export interface Switching {
  source: SourceId;
  components: Evaluator[];
  crossings: Crossing[];
}

const STATIONS = 128;
/** A zero runs along a line of the parameters if so many scans across find it at one value. */
const ALIGNED_SCANS = 3;
/** Of a parameter's range: the step by which a value is read to either side of a point. */
const STEP = 2e-5;

/** Each coefficient and spread load that has a switch in it. */
export function switchingData(surface: Surface): Switching[] {
  const { shell, materials, conditions } = surface.problem;
  const blocks = [...materials, ...conditions.filter(({ kind }) => kind !== 'at')];
  const values = [shell.thickness, ...blocks.flatMap(({ settings }) => Object.values(settings))];
  return values.flatMap((value) => {
    if (!value || NORMAL.some((name) => variablesOf(value.components).has(name))) return [];
    const components = surface.inParameters(value.components);
    const gaps = nodesOf(components).flatMap((node) => gapOf(node) ?? []);
    if (gaps.length === 0) return [];
    return {
      source: value.source,
      components: components.map((component) => evaluator(component, PARAMETERS)),
      crossings: crossingsOf(surface, gaps),
    };
  });
}

/** A function that is zero wherever the node jumps. */
export function gapOf(node: Expression): Expression | undefined {
  if (node.kind !== 'operation') return undefined;
  const [a, b] = node.operands;
  const isWhole = (value: Expression): Expression => operation('sin', product(Math.PI, value));
  switch (node.operator) {
    case 'less':
    case 'lessOrEqual':
      return difference(a, b);
    case 'sign':
      return a;
    case 'floor':
    case 'ceil':
      return isWhole(a);
    case 'mod':
      return isWhole(quotient(a, b));
    default:
      return undefined;
  }
}

/** The values of one parameter along whose lines a switch runs. */
export function alignedValues(surface: Surface, crossings: Crossing[], axis: number): number[] {
  const values = crossings.filter((each) => each.axis === axis).map(({ point }) => point[axis]);
  const gap = 1e-9 * surface.extentOf(axis);
  return withBreaks([], values, gap).filter(
    (value) => values.filter((other) => Math.abs(other - value) <= gap).length >= ALIGNED_SCANS,
  );
}

/** Scans run along the survey's lines, and through whatever is small enough to lie between them. */
function crossingsOf(surface: Surface, gaps: Expression[]): Crossing[] {
  const scan = (across: (axis: number, gap: Expression) => number[]): Crossing[] =>
    AXES.flatMap((axis) =>
      gaps.flatMap((gap) =>
        zerosAlong(surface, axis, gap, across(1 - axis, gap)).map((point) => ({ axis, point })),
      ),
    );
  const surveyed = scan((axis) => surface.survey.lines[axis].map(({ at }) => at));
  const middles = AXES.map((axis) => {
    const values = alignedValues(surface, surveyed, axis);
    return values.slice(1).map((to, index) => (values[index] + to) / 2);
  });
  return [
    ...surveyed,
    ...scan((axis, gap) => [...middles[axis], ...turningValues(surface, axis, gap)]),
  ];
}

/** Where the gap is extreme along one parameter, on the line where it comes closest to zero. */
function turningValues(surface: Surface, axis: number, gap: Expression): number[] {
  const size = evaluator(operation('abs', gap), PARAMETERS);
  const nearest = surface.stations.reduce((best, at) => (size(at) < size(best) ? at : best));
  const slope = derivative(gap, PARAMETERS[axis]);
  return zerosAlong(surface, axis, slope, [nearest[1 - axis]]).map((point) => point[axis]);
}

/** On the lines along one parameter at which the other has the values `across`. */
export function zerosAlong(
  surface: Surface,
  axis: number,
  gap: Expression,
  across: number[],
): number[][] {
  const [value, slope] = [gap, derivative(gap, PARAMETERS[axis])].map((each) =>
    evaluator(each, PARAMETERS),
  );
  const tolerance = toleranceOf(surface, value);
  const stations = evenly(STATIONS, surface.domain.low[axis], surface.domain.high[axis]);
  return across.flatMap((other) => {
    const profile = {
      value: (at: number) => value(pointOn(axis, at, other)),
      slope: (at: number) => slope(pointOn(axis, at, other)),
      vanishes: (at: number) => Math.abs(value(pointOn(axis, at, other))) <= tolerance,
    };
    return zerosOf(profile, stations).map((at) => pointOn(axis, at, other));
  });
}

/**
 * Whether a function changes across a line by far more than it does beside it. `banks` has the
 * point as the two sides number it, which differs at a seam.
 */
export function jumpsAcross(
  surface: Surface,
  read: Evaluator,
  axis: number,
  [lower, upper]: number[][],
): boolean {
  const step = STEP * surface.extentOf(axis);
  const beside = (point: number[], steps: number): number =>
    read(point.with(axis, point[axis] + steps * step));
  const [farBelow, below] = [beside(lower, -3), beside(lower, -1)];
  const [above, farAbove] = [beside(upper, 1), beside(upper, 3)];
  const smooth = Math.abs(below - farBelow) + Math.abs(farAbove - above);
  return Math.abs(above - below) > 10 * smooth + 1e-9 * Math.abs(above);
}
