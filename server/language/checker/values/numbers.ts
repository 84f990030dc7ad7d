// Whole numbers, and numbers that must lie in a range.
import type { Range } from '../../../../solver/problem/settings';
import { formatNumber, formatQuantity } from '../../../../solver/problem/wording';
import { insertion, Mistake } from '../../diagnostics';
import { DIMENSIONLESS } from '../../units/dimension';
import { code, listOf } from '../../wording';
import type { Context } from '../context';
import { requireConstant } from './dependence';
import { requireDimension, unitOf } from './dimensions';
import { asQuantity, asScalar, type Quantity, type Value } from './values';
import { asVector } from './vectors';

function isInRange(value: number, range: Range): boolean {
  const { above = -Infinity, atLeast = -Infinity, below = Infinity, atMost = Infinity } = range;
  return value > above && value >= atLeast && value < below && value <= atMost;
}

/** Such as `above -1 and at most 0.5`. */
export function describeRange(range: Range, show: (limit: number) => string = String): string {
  const limits = {
    above: range.above,
    'at least': range.atLeast,
    below: range.below,
    'at most': range.atMost,
  };
  const given = Object.entries(limits).flatMap(([word, limit]) =>
    limit === undefined ? [] : [`${word} ${show(limit)}`],
  );
  return listOf(given, 'and');
}

export function requireInRange(
  context: Context,
  value: Quantity,
  number: number,
  range: Range,
  subject: string,
): void {
  if (isInRange(number, range)) return;
  const show = (each: number): string => formatQuantity(each, unitOf(context, value), 10);
  const limits = describeRange(range, (limit) => (limit === 0 ? '0' : show(limit)));
  const message = `${subject} must be ${limits}, but is ${show(number)}.`;

  const isShare = range.above === 0 && (range.below ?? range.atMost) === 1;
  const [bare] = value.bare ?? [];
  if (isShare && bare && isInRange(number / 100, range)) {
    const fix = { title: 'Add `%`', edits: [insertion(bare.end, ' %')] };
    throw new Mistake(
      'out-of-range',
      `${message} Did you mean ${code(`${number} %`)}?`,
      value.node,
      [fix],
    );
  }
  throw new Mistake('out-of-range', message, value.node).rootedIn(value.origin);
}

function integersOf(context: Context, value: Quantity, range: Range, subject: string): number[] {
  requireDimension(context, value, DIMENSIONLESS, subject);
  return requireConstant(value, subject).map((number) => {
    // A count such as 0.3 m / 0.1 m is whole but for rounding.
    const whole = Math.round(number);
    if (Math.abs(number - whole) > 1e-12 * Math.abs(number)) {
      const mend = value.bare ? '' : ' Use `round`, `floor` or `ceil`.';
      const message = `${subject} must be a whole number, but is ${formatNumber(number, 10)}.${mend}`;
      throw new Mistake('out-of-range', message, value.node).rootedIn(value.origin);
    }
    requireInRange(context, value, whole, range, subject);
    return whole;
  });
}

export function integerOf(context: Context, value: Value, range: Range, subject: string): number {
  return integersOf(context, asScalar(value, subject), range, subject)[0];
}

/** One count for each axis. A single number stands for all. */
export function countsOf(
  context: Context,
  value: Value,
  dimension: number | undefined,
  subject: string,
): number[] {
  const given = asQuantity(value, subject);
  if (given.sizes.length > 0) asVector(given, dimension, subject);
  const counts = integersOf(context, given, { atLeast: 1 }, subject);
  return given.sizes.length > 0 ? counts : new Array<number>(dimension ?? 1).fill(counts[0]);
}
