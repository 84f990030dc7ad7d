// The units that the user thinks in.
import type { Unit } from '../../../solver/problem/problem';
import type { PhysicsDeclaration } from '../../../solver/problem/settings';
import { insertion, type Reporter } from '../diagnostics';
import type { SyntaxTree } from '../syntax/parse';
import { is, Numeral, UnitText, type Token } from '../syntax/tokens';
import { isDimensionless, isSame } from '../units/dimension';
import { siUnit } from '../units/naming';
import { measureOf, type Measure } from '../units/table';
import { code } from '../wording';
import type { Context } from './context';
import type { Names } from './names';
import { plainUnit } from './results';
import { isInKelvin } from './temperatures';
import type { Quantity } from './values';

function isUnitOfValue(tokens: Token[], index: number): boolean {
  if (is(tokens[index], UnitText)) return is(tokens[index - 1], Numeral);
  return (
    tokens[index - 2]?.image === 'unit' &&
    tokens[index - 3]?.image === ',' &&
    tokens[index - 1].image === '='
  );
}

/** The units with a dimension that the values of a text have, the most used first. */
export function unitsUsedIn({ tokens }: SyntaxTree, names: Names, reporter: Reporter): Measure[] {
  const uses = new Map<Measure, Token[]>();
  tokens.forEach((token, index) => {
    const measure = isUnitOfValue(tokens, index) ? measureOf(token.image) : undefined;
    if (!measure || isDimensionless(measure.dimension)) return;
    const places = uses.get(measure) ?? [];
    uses.set(measure, places);
    places.push(token);
  });

  // A lone `2 h` beside `let h` is most likely a product, and makes every other number wrong.
  const all = [...uses.values()].flat();
  if (all.length === 1 && is(all[0], UnitText) && names.lets.has(all[0].image)) {
    const [{ image, start }] = all;
    const message = `A word after a number is its unit, so this is not your ${code(image)}. To multiply, write \`*\`.`;
    reporter.warning('ambiguous-unit', message, all[0], [
      { title: 'Add `*`', edits: [insertion(start, '* ')] },
    ]);
  }
  return [...uses].sort((a, b) => b[1].length - a[1].length).map(([measure]) => measure);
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
