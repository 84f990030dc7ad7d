import { sizeOf } from '../../geometry/box';
import { signedDistance } from '../../geometry/shapes';
import { evaluator } from '../../problem/evaluate';
import { ProblemError } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import { resolveRandom } from '../../problem/random';
import type { Point } from '../../problem/shapes';
import { formatPoint, formatQuantity } from '../../problem/wording';
import type { Scene } from '../selection/places';

export interface SizeField {
  isConstant: boolean;
  at(point: Point): number;
}

/** A size that falls to zero, as towards a corner, stops at this share of the body's. */
const LEAST_VARYING = 1e-7;

/** The user's `size`, if there is one. */
export function sizeFieldOf(problem: Problem, { bounds, tolerance }: Scene): SizeField | undefined {
  const setting = problem.mesh?.settings.size;
  if (!setting) return undefined;
  const [expression] = resolveRandom(setting.components, bounds);
  if (expression.kind === 'constant') return { isConstant: true, at: () => expression.value };

  const evaluate = evaluator(expression);
  const least = Math.max(LEAST_VARYING * sizeOf(bounds), 32 * tolerance);
  const at = (point: Point): number => {
    const size = evaluate(point);
    if (size > -tolerance) return Math.max(size, least);
    if (signedDistance(problem.domain.shape, point) > -tolerance) return Infinity;
    const { lengthUnit } = problem;
    const shown = Number.isNaN(size) ? 'not a number' : formatQuantity(size, lengthUnit);
    const message =
      `The size is ${shown} at ${formatPoint(point, lengthUnit, sizeOf(bounds))}. ` +
      'It must be positive all over the body.';
    throw new ProblemError('unsuitable-mesh', message, setting.source);
  };
  return { isConstant: false, at };
}
