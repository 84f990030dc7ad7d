// Keeps temperatures apart from their differences, since only the first have an offset.
import { insertion, Mistake, replacement, type Fix, type TextRange } from '../../diagnostics';
import type { Node } from '../../syntax/tree';
import { isSame, TEMPERATURE } from '../../units/dimension';
import type { Measure } from '../../units/table';
import { code } from '../../wording';
import type { Context } from '../context';
import { constantsOf, type Quantity, type TemperatureKind } from './values';

export function isAbsolute({ temperature }: Quantity): boolean {
  return temperature === 'scale' || temperature === 'absolute';
}

export function isInKelvin(context: Context, { dimension }: Quantity): boolean {
  return dimension !== undefined && isSame(context.units.resolved(dimension), TEMPERATURE);
}

export function kindOfLiteral({ offset, dimension }: Measure): TemperatureKind | undefined {
  if (offset !== 0) return 'scale';
  return isSame(dimension, TEMPERATURE) ? 'either' : undefined;
}

/** A value computed from one in degC is still a temperature, but no longer on that scale. */
export function derivedKind({
  temperature,
}: Pick<Quantity, 'temperature'>): TemperatureKind | undefined {
  return temperature === 'scale' ? 'absolute' : temperature;
}

export function kindOfSum(
  left: Quantity,
  right: Quantity,
  node: Node,
): TemperatureKind | undefined {
  const onScale = [right, left].find(({ temperature }) => temperature === 'scale');
  if (onScale && isAbsolute(left) && isAbsolute(right)) {
    const message =
      'Two temperatures cannot be added, since each counts from absolute zero. ' +
      'Write a rise in K, as in `20 degC + 5 K`.';
    throw new Mistake('unit-mismatch', message, node, inKelvin(onScale));
  }
  return kindOfChoice([left, right]);
}

export function kindOfDifference(left: Quantity, right: Quantity): TemperatureKind | undefined {
  if (isAbsolute(right) || !left.temperature) return undefined;
  return right.temperature ? 'unclear' : left.temperature;
}

const KINDS_BY_WEIGHT: TemperatureKind[] = ['scale', 'absolute', 'unclear', 'either'];

/** For a value that is one of several, or lies between them. */
export function kindOfChoice(values: Quantity[]): TemperatureKind | undefined {
  return KINDS_BY_WEIGHT.find((kind) => values.some(({ temperature }) => temperature === kind));
}

/** Refuses a value in degC where a difference is wanted: it would be 273.15 K too large. */
export function requireDifference(context: Context, value: Quantity, subject: string): void {
  if (!isAbsolute(value) || !isInKelvin(context, value)) return;
  const message =
    `${subject} is a difference of temperatures, but ${context.quote(value.node)} is a temperature. ` +
    'Write it in K, or subtract another temperature.';
  throw new Mistake('unit-mismatch', message, value.node, inKelvin(value)).rootedIn(value.origin);
}

export function requireComparable(context: Context, a: Quantity, b: Quantity): void {
  warnOfBareZeros(context, [a, b]);
  const [onScale, other] = a.temperature === 'scale' ? [a, b] : [b, a];
  if (onScale.temperature !== 'scale' || other.temperature || !other.dimension) return;
  requireDifference(context, onScale, context.quote(other.node));
}

/** In a text that uses degC, a bare 0 or a difference is rarely meant to count from 0 K. */
export function warnIfNoTemperature(context: Context, value: Quantity): void {
  const scale = context.subject.unitsUsed.find(({ offset }) => offset !== 0);
  if (!scale || value.temperature) return;
  const { node } = value;
  if (value.dimension) {
    const message = `${context.quote(node)} is a difference of temperatures, so here it counts from absolute zero. Add the temperature that it starts from.`;
    return context.reporter.warning('bare-temperature', message, node);
  }
  const units = node.kind === 'number' ? [scale.name, 'K'] : [];
  const fixes = units.map((name) => ({
    title: `Add the unit ${name}`,
    edits: [insertion(node.end, ` ${name}`)],
  }));
  const message = `A bare 0 is 0 K, absolute zero. Write ${code(`0 ${scale.name}`)} or \`0 K\` to say which you mean.`;
  context.reporter.warning('bare-temperature', message, node, fixes);
}

/** For values that stand side by side, as in a comparison or the cases of an `if`. */
export function warnOfBareZeros(context: Context, values: Quantity[]): void {
  if (!values.some((value) => isAbsolute(value) && isInKelvin(context, value))) return;
  for (const value of values) if (!value.dimension) warnIfNoTemperature(context, value);
}

export function warnIfScaled(context: Context, value: Quantity): void {
  if (value.temperature !== 'scale') return;
  const kelvins = constantsOf(value)?.[0];
  const counts =
    kelvins === undefined ? 'from absolute zero' : `as ${Number(kelvins.toFixed(2))} K`;
  const message =
    `${context.quote(value.node)} counts ${counts} here. ` +
    'If a difference of temperatures is meant, write it in K or subtract another temperature.';
  context.reporter.warning('scaled-temperature', message, value.node, inKelvin(value));
}

/** The unit to show a value in: a difference in degC gets no offset. */
export function shownAs(
  context: Context,
  value: Quantity,
  unit: Measure,
  place: TextRange,
): Measure {
  if (unit.offset === 0) return unit;
  if (value.temperature !== 'unclear') return value.temperature ? unit : { ...unit, offset: 0 };
  const message =
    `${context.quote(value.node)} could be a temperature or a difference of two, and ${code(unit.name)} ` +
    `shows these differently. Show it \`as K\`, or write the temperature that you subtract in ${unit.name}.`;
  throw new Mistake('ambiguous-unit', message, place, [replacement(place, 'K')]);
}

function inKelvin({ node }: Quantity): Fix[] {
  const literal = node.kind === 'prefix' ? node.operand : node;
  if (literal.kind !== 'number' || !literal.unit) return [];
  return [replacement(literal.unit, /[F℉]/.test(literal.unit.text) ? 'degR' : 'K')];
}
