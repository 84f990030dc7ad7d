// The zero sets of smooth expressions, as curves of a plane or as places along an axis.
import { derivative } from '../problem/derivative';
import { evaluator } from '../problem/evaluate';
import { type Expression, variablesOf } from '../problem/expression';
import { type Box, centreOf, sizeOf, toleranceIn } from './box';
import { type Curve, Ellipse, evenly, Segment, segmentWithin } from './curves';
import { levelCurves } from './level-curves';
import { asQuadratic, degreeOf } from './quadratic';
import { zerosOf } from './roots';
import { length, moved, rightOf, unit, type Vector } from './vector';

const STATIONS = 2048;

/** The zeros of an expression of one variable, unless they are so many that some may be missed. */
export function zerosAlong(
  expression: Expression,
  name: string,
  from: number,
  to: number,
): number[] | undefined {
  const line = asQuadratic(expression, [name], [0]);
  if (line && degreeOf(line) < 2) {
    return [-line[0] / line[1] + 0].filter((zero) => zero >= from && zero <= to);
  }
  const [valueAt, slopeAt] = [expression, derivative(expression, name)].map((root) =>
    evaluator(root, [name]),
  );
  const value = (t: number): number => valueAt([t]);
  const reach = toleranceIn({ low: [from], high: [to] }) / 100;
  const profile = {
    value,
    slope: (t: number) => slopeAt([t]),
    vanishes: (t: number) => Math.abs(value(t)) <= Math.abs(value(t + reach) - value(t)),
  };
  const zeros = zerosOf(profile, evenly(STATIONS, from, to));
  return zeros.length > STATIONS / 8 ? undefined : zeros;
}

/** The zero set if it consists of lines, or is an ellipse with its axes along the coordinates. */
export function simpleZeroSet(
  expression: Expression,
  names: readonly string[],
  window: Box,
): Curve[] | undefined {
  const { low, high } = window;
  const used = variablesOf([expression]);
  if (used.size === 1) {
    const axis = names.findIndex((name) => used.has(name));
    return zerosAlong(expression, names[axis], low[axis], high[axis])?.map((zero) =>
      axis === 0
        ? new Segment([zero, low[1]], [zero, high[1]])
        : new Segment([low[0], zero], [high[0], zero]),
    );
  }

  const [x, y] = centreOf(window);
  const quadratic = asQuadratic(expression, names, [x, y]);
  if (!quadratic) return undefined;
  const [offset, u, v, uu, uv, vv] = quadratic;
  const lineAcross = (normal: Vector, value: number): Curve[] => {
    const foot = moved([x, y], unit(normal), -value / length(normal));
    const along = rightOf(unit(normal));
    const reach = sizeOf(window);
    return segmentWithin(window, moved(foot, along, -reach), moved(foot, along, reach));
  };
  if (degreeOf(quadratic) < 2) return u === 0 && v === 0 ? [] : lineAcross([u, v], offset);
  if (uv !== 0 || uu * vv === 0) return undefined;

  const centre: Vector = [-u / (2 * uu), -v / (2 * vv)];
  const depth = uu * centre[0] ** 2 + vv * centre[1] ** 2 - offset;
  if (uu * vv < 0) {
    const isPairOfLines = Math.abs(depth / uu) < 1e-14 * sizeOf(window) ** 2;
    if (!isPairOfLines) return undefined;
    return [-1, 1].flatMap((sign) => {
      const tilt = sign * Math.sqrt(-vv / uu);
      return lineAcross([1, tilt], -centre[0] - tilt * centre[1]);
    });
  }
  const radii: Vector = [Math.sqrt(depth / uu), Math.sqrt(depth / vv)];
  return Math.min(...radii) > toleranceIn(window)
    ? [new Ellipse(moved([x, y], centre), radii)]
    : [];
}

/** The zero set of any smooth expression of two variables, unless it is too intricate. */
export function tracedZeroSet(
  expression: Expression,
  names: readonly string[],
  window: Box,
): Curve[] | undefined {
  const value = evaluator(expression, names);
  const [byU, byV] = names.map((name) => evaluator(derivative(expression, name), names));
  return levelCurves({ value, gradient: (point) => [byU(point), byV(point)] }, window);
}
