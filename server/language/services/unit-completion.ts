// The units that fit at the cursor.
import type { Setting } from '../../../solver/problem/settings';
import type { Context } from '../checker/context';
import { unitsFor } from '../checker/values/dimensions';
import { compile } from '../compile';
import { applyEdits, type TextEdit } from '../diagnostics';
import * as T from '../syntax/tokens';
import { is } from '../syntax/tokens';
import { DIMENSIONLESS, type Dimension } from '../units/dimension';
import { usualUnits } from '../units/naming';
import { UnitSystem } from '../units/system';
import { measureOf, type Measure } from '../units/table';
import type { Cursor } from './cursor';

/** A unit that fits nowhere. */
const MISFIT = 'mol^7';

export function unitsAt(context: Context, cursor: Cursor, setting: Setting | undefined): Measure[] {
  const dimension = declaredDimension(context, cursor, setting) ?? wantedDimension(context, cursor);
  if (dimension) return unitsFor(context, dimension, Infinity);
  return [
    ...new Map(
      [...context.subject.unitsUsed, ...usualUnits()].map((unit) => [unit.name, unit]),
    ).values(),
  ];
}

function declaredDimension(
  context: Context,
  { before }: Cursor,
  setting: Setting | undefined,
): Dimension | undefined {
  if (is(before.at(-2), T.CONNECTIVES.within)) return DIMENSIONLESS;
  const isPlainValue = before
    .slice(2)
    .every((token) => is(token, T.Numeral, T.UnitText, T.Sign, T.Open, T.Close, T.Comma));
  if (!setting || !isPlainValue || !('unit' in setting.type)) return undefined;
  // The unit at the cursor may be the first of the file.
  const units = new UnitSystem(true);
  units.hasDepth = context.units.hasDepth;
  const dimension = units.ofPattern(setting.type.unit);
  return units.isSettled(dimension) ? dimension : undefined;
}

/** Puts a value there that cannot fit, and reads off which units the checker then offers. */
function wantedDimension(
  { subject, units }: Context,
  { before, word }: Cursor,
): Dimension | undefined {
  const previous = before[before.length - 1];
  const followsNumber = is(previous, T.Numeral);
  if (!followsNumber && !units.isChecked) return DIMENSIONLESS;

  const range = { start: followsNumber ? previous.start : word.start, end: word.end };
  const probe: TextEdit = { range, text: followsNumber ? '1' : MISFIT };
  const text = `${applyEdits(subject.tree.text, [probe])}\nlet _ = 1 m`;
  const end = range.start + probe.text.length;
  const offered = compile(text, subject.options)
    .diagnostics.filter(({ code }) => code === 'unit-mismatch')
    .flatMap(({ fixes }) => fixes.flatMap(({ edits }) => edits))
    .find((edit) => edit.range.end === end);
  return offered && measureOf(offered.text.trim())?.dimension;
}
