// Checks of dimensions, with messages that say which unit would fit.
import { insertion, Mistake, replacement, type Fix } from '../../diagnostics';
import type { Node, Word } from '../../syntax/tree';
import { DIMENSIONLESS, isDimensionless, isSame, LENGTH, times } from '../../units/dimension';
import type { Dimension } from '../../units/dimension';
import { describeDimension, PLAIN, siUnit, usualUnits } from '../../units/naming';
import { measureOf, type Measure } from '../../units/table';
import { code, codeList } from '../../wording';
import type { Context } from '../context';
import { DEPTH_SETTING } from '../blocks/tables';
import type { Quantity } from './values';

const MAX_OFFERED_UNITS = 4;

/** Units that are easily written for another one. */
const SLIPS: [RegExp, string][] = [
  [/\b([CF])\b/, 'deg$1'],
  [/^(deg|°)$/, 'degC'],
  [/\/mK$/, '/(m*K)'],
  [/\/([^/()]+\*[^/()]+)$/, '/($1)'],
  [/\blb\b/, 'lbf'],
];

export function dimensionOf(value: Quantity): Dimension {
  return value.dimension ?? DIMENSIONLESS;
}

/** `subject` is what wanted the value, as in "The radius". */
export function requireDimension(
  context: Context,
  value: Quantity,
  wanted: Dimension,
  subject: string,
): void {
  if (!value.dimension || context.units.unify(value.dimension, wanted)) return;
  const [found, needed] = [value.dimension, wanted].map((each) => context.units.resolved(each));
  const cause = `${subject} must be ${describeDimension(needed)}, but ${context.quote(value.node)}`;
  throw mismatch(context, value, found, needed, cause);
}

/** The dimension that values share. `action` is what needs that, as in "A sum". */
export function commonDimension(
  context: Context,
  values: Quantity[],
  action: string,
): Dimension | undefined {
  const { units } = context;
  const sized = values.filter(({ dimension }) => dimension !== undefined);
  const leader = sized.find((value) => !isDimensionless(dimensionOf(value))) ?? sized.at(0);
  if (!leader) return undefined;

  for (const value of sized) {
    if (units.unify(dimensionOf(value), dimensionOf(leader))) continue;
    const [found, needed] = [value, leader].map((each) => units.resolved(dimensionOf(each)));
    const cause =
      `${action} needs values of one dimension. ` +
      `${context.quote(leader.node)} is ${describeDimension(needed)}, but ${context.quote(value.node)}`;
    const mistake = mismatch(context, value, found, needed, cause);
    throw mistake.rootedIn(mistake.root ?? (isDimensionless(found) ? undefined : leader.origin));
  }
  return leader.dimension;
}

function mismatch(
  context: Context,
  value: Quantity,
  found: Dimension,
  needed: Dimension,
  cause: string,
): Mistake {
  const offered = unitsFor(context, needed).map(({ name }) => name);
  const examples = codeList(offered.slice(0, 2), 'or');
  const mistake = (rest: string, fixes: Fix[] = []): Mistake =>
    new Mistake('unit-mismatch', `${cause} ${rest}`, value.node, fixes).rootedIn(value.origin);

  const unit = unitWordOf(value.node);
  if (isDimensionless(found) && !unit) {
    const places = value.bare ?? [];
    const fixes = (places.length > 0 ? offered : []).map((name) => ({
      title: `Add the unit ${name}`,
      edits: places.map(({ end }) => insertion(end, ` ${name}`)),
    }));
    return mistake(`has no unit. Give it one, such as ${examples}.`, fixes);
  }

  const is = `is ${describeDimension(found)}.`;
  if (isDimensionless(needed)) {
    return mistake(`${is} ${unit ? 'Remove the unit.' : 'Divide it by a value in that unit.'}`);
  }
  const hint = depthHint(context, found, needed);
  if (!unit) return mistake(is + (hint || fractionHint(context, value.node)));
  if (context.subject.names.lets.has(unit.text)) {
    const fix = { title: 'Add `*`', edits: [insertion(unit.start, '* ')] };
    return mistake(
      `${is} A word after a number is its unit: to multiply by your ${code(unit.text)}, write \`*\`.`,
      [fix],
    );
  }
  const slip = slipFix(unit, needed);
  if (slip) return mistake(`${is} ${slip.title}.`, [slip]);
  const fixes = offered.map((name) => replacement(unit, name));
  return mistake(`${is} Use a unit such as ${examples}.${hint}`, fixes);
}

/** Explains a force or a flow that is wrong by just the missing extent of a plane body. */
export function depthHint({ physics, units }: Context, a: Dimension, b: Dimension): string {
  if (!physics || units.hasDepth) return '';
  const perDepth = units.resolved(units.ofPattern(physics.reactionUnit));
  const isEither = (dimension: Dimension): boolean => isSame(a, dimension) || isSame(b, dimension);
  if (!isEither(perDepth) || !isEither(times(perDepth, LENGTH, units.isLine ? 2 : 1))) return '';
  if (units.isLine) return ' On a line, totals are per unit of cross-section.';
  return physics.material.some(({ name }) => name === DEPTH_SETTING)
    ? ` Totals are per unit of thickness unless the material has a ${code(DEPTH_SETTING)}.`
    : ' In a plane body, totals are per unit of depth.';
}

function fractionHint(context: Context, node: Node): string {
  if (node.kind !== 'infix' || node.operator.text !== '/') return '';
  const { left, right } = node;
  if (left.kind !== 'number' || left.unit || right.kind !== 'number' || !right.unit) return '';
  const meant = `${context.textOf(left)} ${right.unit.text} / ${right.value}`;
  return ` The unit belongs to the divisor alone: write ${code(meant)}.`;
}

function unitWordOf(node: Node): Word | undefined {
  if (node.kind === 'prefix') return unitWordOf(node.operand);
  if (node.kind === 'number') return node.unit;
  const units = node.kind === 'tuple' ? node.items.flatMap((item) => unitWordOf(item) ?? []) : [];
  return units.length === 1 ? units[0] : undefined;
}

function slipFix(unit: Word, needed: Dimension): Fix | undefined {
  const meant = SLIPS.map(([slip, mended]) => unit.text.replace(slip, mended)).find((text) => {
    const measure = measureOf(text);
    return measure && isSame(measure.dimension, needed);
  });
  return meant === undefined ? undefined : replacement(unit, meant);
}

/** The units to offer for a dimension, those that the text uses first. */
export function unitsFor(
  context: Context,
  dimension: Dimension,
  limit = MAX_OFFERED_UNITS,
): Measure[] {
  const used = context.subject.unitsUsed.filter((unit) => isSame(unit.dimension, dimension));
  const byName = new Map([...used, ...usualUnits(dimension)].map((unit) => [unit.name, unit]));
  return [...byName.values()].slice(0, limit);
}

/** The unit that a value was written in, or else the SI unit. */
export function unitOf(context: Context, { unit, dimension }: Quantity): Measure {
  return unit ?? (dimension ? siUnit(context.units.resolved(dimension)) : PLAIN);
}

/** Refuses a unit after `as`, or from outside the text, where nothing else has one. */
export function requireUnitsInUse(context: Context, unit: Word, measure: Measure): void {
  if (context.units.isChecked || isDimensionless(measure.dimension)) return;
  const message =
    `No value of this problem has a unit, so ${code(unit.text)} has nothing to refer to. ` +
    'Leave it out, or give every value its unit.';
  throw new Mistake('unit-mismatch', message, unit);
}
