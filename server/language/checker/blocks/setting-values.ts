// Checks the value of one setting against its declared type.
import { constant, constantValue } from '../../../../solver/problem/algebra';
import { evaluator } from '../../../../solver/problem/evaluate';
import { COORDINATES, NORMAL, type Expression } from '../../../../solver/problem/expression';
import type { SettingType } from '../../../../solver/problem/settings';
import { Mistake } from '../../diagnostics';
import { code } from '../../wording';
import type { Context } from '../context';
import { bySize, curveOf, withoutSize } from './curves';
import { dependencesOf, IN_SPACE, requireOnly, type Dependence } from '../values/dependence';
import { requireDimension } from '../values/dimensions';
import { countsOf, integerOf, requireInRange } from '../values/numbers';
import { requireDifference, warnIfNoTemperature } from '../values/temperatures';
import { asQuantity, asScalar, constantsOf, describeSizes, wrongKind } from '../values/values';
import type { Quantity, Value } from '../values/values';
import { asVector } from '../values/vectors';

type NumericType = Exclude<SettingType, { kind: 'flag' | 'choice' }>;

export function componentsOf(
  context: Context,
  name: string,
  type: NumericType,
  value: Value,
  isOnFaces: boolean,
): Expression[] {
  const subject = code(name);
  if (type.kind === 'integer') return [constant(integerOf(context, value, type.range, subject))];
  if (type.kind === 'counts')
    return countsOf(context, value, type.axes ?? context.dimension, subject).map(constant);

  if (type.kind === 'curve') return curveOf(context, type, value, subject);

  const { argument } = type;
  const written = shaped(context, type.kind, value, subject);
  const given = argument ? bySize(context, written, argument, subject) : written;
  const allowed: Dependence[] = isOnFaces ? [...IN_SPACE, 'normal'] : IN_SPACE;
  requireOnly(argument ? withoutSize(given, argument) : given, type.varies ? allowed : [], subject);
  requireDimension(context, given, context.units.ofPattern(type.unit), subject);
  if (type.isTemperature) warnIfNoTemperature(context, given);
  else if (type.unit !== '[u]') requireDifference(context, given, subject);

  if (given.sizes.length === 2) {
    requireSymmetricPositive(context, given, subject);
  } else if (type.range) {
    for (const number of given.components.map(constantValue)) {
      if (number !== undefined) requireInRange(context, given, number, type.range, subject);
    }
  }
  return given.components;
}

function shaped(
  { dimension }: Context,
  kind: 'scalar' | 'vector' | 'tensor',
  value: Value,
  subject: string,
): Quantity {
  if (kind === 'scalar') return asScalar(value, subject);
  if (kind === 'vector') return asVector(value, dimension, subject);
  const given = asQuantity(value, subject);
  const side = dimension ?? given.sizes[0];
  if (given.sizes.length === 0 || given.sizes.join() === [side, side].join()) return given;
  const form = side === 3 ? '((a, 0, 0), (0, b, 0), (0, 0, c))' : '((a, 0), (0, b))';
  throw wrongKind(
    value,
    subject,
    `a number or ${describeSizes([side, side])}`,
    `Write a tensor row by row: ${code(form)}.`,
  );
}

function requireSymmetricPositive(context: Context, tensor: Quantity, subject: string): void {
  const [side] = tensor.sizes;
  const fail = (fault: string): Mistake =>
    new Mistake('out-of-range', `${subject} must be ${fault}`, tensor.node).rootedIn(tensor.origin);
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < row; column++) {
      if (areEqual(context, tensor, row * side + column, column * side + row)) continue;
      const [a, b] = [COORDINATES[column], COORDINATES[row]];
      throw fail(`symmetric, but its entries ${a}${b} and ${b}${a} differ.`);
    }
  }
  const entries = constantsOf(tensor);
  if (entries && !isPositiveDefinite(entries, side)) {
    throw fail('positive in every direction. Raise its diagonal, or lower the entries beside it.');
  }
}

/** Arbitrary places and normals at which entries that are written differently must agree. */
const SAMPLES = [
  [0.31, 0.47, 0.73, 0.36, 0.48, 0.8],
  [-0.0059, 0.0083, 0.0017, 0.8, -0.36, 0.48],
  [7.9, -3.7, -5.3, -0.48, 0.8, 0.36],
];

function areEqual(
  { queries }: Context,
  { components }: Quantity,
  one: number,
  other: number,
): boolean {
  if (queries.structureOf(components[one]) === queries.structureOf(components[other])) return true;
  if (dependencesOf(components).has('random')) return false;
  const entries = components.map((entry) => evaluator(entry, [...COORDINATES, ...NORMAL]));
  return !SAMPLES.some((sample) => {
    const values = entries.map((entry) => entry(sample));
    return Math.abs(values[one] - values[other]) > 1e-10 * Math.max(...values.map(Math.abs));
  });
}

/** Every pivot of the elimination is positive. */
function isPositiveDefinite(entries: number[], side: number): boolean {
  const rows = Array.from({ length: side }, (_, row) =>
    entries.slice(row * side, (row + 1) * side),
  );
  return rows.every((pivotRow, pivot) => {
    for (const row of rows.slice(pivot + 1)) {
      const factor = row[pivot] / pivotRow[pivot];
      pivotRow.forEach((entry, column) => (row[column] -= factor * entry));
    }
    return pivotRow[pivot] > 0;
  });
}
