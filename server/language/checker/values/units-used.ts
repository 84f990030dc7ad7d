// The units that the user thinks in.
import type { Unit } from '../../../../solver/problem/problem';
import type { PhysicsDeclaration } from '../../../../solver/problem/settings';
import { insertion, Mistake, type Reporter } from '../../diagnostics';
import type { SyntaxTree } from '../../syntax/parse';
import { is, Numeral, UnitText, type Token } from '../../syntax/tokens';
import { isDimensionless, isSame } from '../../units/dimension';
import { siUnit } from '../../units/naming';
import { measureOf, type Measure } from '../../units/table';
import { code } from '../../wording';
import type { Context } from '../context';
import type { Names } from '../names/names';
import { plainUnit } from '../statements/results';
import { isInKelvin } from './temperatures';
import type { Quantity } from './values';

/** With more than this, the text does seem to be written in that unit. */
const MAX_MISREAD_PRODUCTS = 3;

function isUnitOfValue(tokens: Token[], index: number): boolean {
  if (is(tokens[index], UnitText)) return is(tokens[index - 1], Numeral);
  return (
    tokens[index - 2]?.image === 'unit' &&
    tokens[index - 3]?.image === ',' &&
    tokens[index - 1].image === '='
  );
}

/** The units with a dimension that the values of a text have, the most used first. */
export function unitsUsedIn({ tokens }: SyntaxTree): Measure[] {
  const uses = new Map<Measure, number>();
  tokens.forEach((token, index) => {
    const measure = isUnitOfValue(tokens, index) ? measureOf(token.image) : undefined;
    if (!measure || isDimensionless(measure.dimension)) return;
    uses.set(measure, (uses.get(measure) ?? 0) + 1);
  });

  return [...uses].sort((a, b) => b[1] - a[1]).map(([measure]) => measure);
}

/**
 * Where every unit of a text is also the name of a `let`, `2 h` is most likely a product. That
 * makes all other numbers wrong, so it is told in place of them.
 */
export function blameProductsReadAsUnits(
  { tokens }: SyntaxTree,
  names: Names,
  reporter: Reporter,
): void {
  const units = tokens.filter(
    (token, index) => isUnitOfValue(tokens, index) && !['%', 'deg', 'rad'].includes(token.image),
  );
  if (units.length === 0 || units.length > MAX_MISREAD_PRODUCTS) return;
  if (!units.every((token) => is(token, UnitText) && names.lets.has(token.image))) return;

  const { diagnostics } = reporter;
  const others = diagnostics.filter((each) => each.code !== 'unit-mismatch');
  const severity = others.length < diagnostics.length ? 'error' : 'warning';
  diagnostics.splice(0, diagnostics.length, ...others);
  const message = `A word after a number is its unit, so this is not your ${code(units[0].image)}. To multiply, write \`*\`.`;
  const fix = { title: 'Add `*`', edits: units.map(({ start }) => insertion(start, '* ')) };
  reporter.report(new Mistake('ambiguous-unit', message, units[0], [fix]), severity);
}

/** For each field the unit of a report of its dimension, else of a load or the lengths, else SI. */
export function fieldUnitsOf(
  context: Context,
  physics: PhysicsDeclaration,
  loads: Quantity[],
  lengthUnit: Measure | undefined,
): Record<string, Unit> {
  const { units, values, subject } = context;
  const reports = [...subject.names.reports.values()].flatMap((each) => values.get(each) ?? []);
  const written = [...reports, ...loads].flatMap((value) => {
    if (value.kind !== 'quantity' || !value.unit || isDimensionless(value.unit.dimension))
      return [];
    const isDifference =
      isInKelvin(context, value) && (value.temperature ?? 'unclear') === 'unclear';
    return isDifference ? [] : [value.unit];
  });
  const candidates = lengthUnit ? [...written, lengthUnit] : written;
  return Object.fromEntries(
    physics.fields.map(({ name, unit: pattern }) => {
      const dimension = units.resolved(units.ofPattern(pattern));
      const unit = candidates.find((each) => isSame(each.dimension, dimension));
      return [name, plainUnit(unit ?? siUnit(dimension))];
    }),
  );
}
