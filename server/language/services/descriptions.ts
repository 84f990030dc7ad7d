// Statements, settings and values in words, for hovers, completion and the reference manual.
import type { Setting, SettingType, UnitPattern } from '../../../solver/problem/settings';
import { formatNumber, formatQuantity } from '../../../solver/problem/wording';
import type { Context } from '../checker/context';
import { dependencesOf } from '../checker/values/dependence';
import { unitOf } from '../checker/values/dimensions';
import { describeRange } from '../checker/values/numbers';
import { constantsOf, describe, type Quantity, type Value } from '../checker/values/values';
import type { Starter } from '../syntax/tokens';
import { siUnit } from '../units/naming';
import { codeList } from '../wording';

export interface StatementForm {
  form: string;
  help: string;
  /** What completion inserts, in the snippet syntax of editors. */
  template: string;
}

function statement(form: string, help: string, template: string): StatementForm {
  return { form, help, template };
}

export const STATEMENTS: Record<Starter, StatementForm> = {
  physics: statement('physics NAME', 'Chooses the equation to solve.', 'physics $0'),
  let: statement(
    'let NAME = VALUE',
    'Names a number, vector, field, shape or selector. `let NAME(a, b) = …` makes a function.',
    'let ${1:name} = $0',
  ),
  domain: statement('domain SHAPE', 'The shape of the body.', 'domain $0'),
  shell: statement(
    'shell NAME(a in A .. B, b in C .. D) { … }',
    'In place of `domain`: a surface over two parameters. With `shell NAME(a, b) in SHAPE` they run over rectangles and slits.',
    'shell ${1:name}(a in ${2:0 .. 1}, b in ${3:0 .. 1}) {\n\tsurface = (${4:a, b, 0})\n\tthickness = $0\n}',
  ),
  material: statement(
    'material NAME in SELECTOR { … }',
    'Material constants, everywhere if `in` is left out. A later material overrides an earlier one.',
    'material ${1:name} { $0 }',
  ),
  on: statement(
    'on SELECTOR { … }',
    'Supports and loads on faces. Faces that no `on` names are free or insulated.',
    'on ${1:boundary} { $0 }',
  ),
  in: statement(
    'in SELECTOR { … }',
    'Loads and prescribed values in a region.',
    'in ${1:domain} { $0 }',
  ),
  at: statement('at POINT { … }', 'Supports and loads at a point.', 'at ($1) { $0 }'),
  mesh: statement(
    'mesh { … }',
    'The first mesh and its elements. Without `adapt`, the only mesh.',
    'mesh { $0 }',
  ),
  adapt: statement(
    'adapt { … }',
    'Refines the mesh until the estimated error is small enough.',
    'adapt { accuracy = ${1:0.1} % }',
  ),
  solver: statement('solver { … }', 'How the linear systems are solved.', 'solver { $0 }'),
  exact: statement(
    'exact FIELD = VALUE',
    'A known solution, which gives `true_error`.',
    'exact $1 = $0',
  ),
  report: statement(
    'report NAME = RESULT as UNIT within P %',
    'A result to show. Without `as`, it is in SI units. `within` refines until its error bar is that small.',
    'report ${1:name} = $0',
  ),
  expect: statement(
    'expect A = B within P %',
    'A check on the results, or with a condition `expect A < B`. A miss is an error.',
    'expect $0',
  ),
  sweep: statement(
    'sweep NAME in [A, B, …]',
    'Repeats the solve for several values of a `let`.',
    'sweep $1 in [$0]',
  ),
  compare: statement(
    'compare [A, B, …]',
    'Runs several preconditioners or methods on the last system, side by side.',
    'compare [$0]',
  ),
};

/** The keywords inside a statement. */
export const CONNECTIVE_HELP: Partial<Record<string, string>> = {
  at: '`FIELD at POINT` is the value there. It binds tighter than `*`.',
  on: 'Takes the faces that the selector names.',
  in: 'Takes the region that the selector names. In a sweep, the values follow it.',
  as: 'Shows the result in this unit.',
  within:
    'The error bar that a report must reach, or the tolerance of an `expect`, as a share. For a temperature it refers to the range of the solution.',
  if: '`if CONDITION then A else B`. The condition may vary in space.',
};

/** The SI unit that a pattern stands for in this problem. Empty if it has none or it is open. */
export function unitNameOf({ units }: Context, pattern: UnitPattern): string {
  const dimension = units.ofPattern(pattern);
  return units.isSettled(dimension) ? siUnit(units.resolved(dimension)).name : '';
}

const NUMERIC_KINDS = { scalar: 'number', vector: 'vector', tensor: 'number or tensor' };

/** Such as `number in Pa, above 0, may vary in space`. */
export function describeType(
  type: SettingType,
  unitName: (pattern: UnitPattern) => string,
): string {
  if (type.kind === 'flag') return 'no value';
  if (type.kind === 'choice')
    return codeList(
      type.choices.map(({ name }) => name),
      'or',
    );
  if (type.kind === 'curve') return `list of pairs in ${type.units.join(' and ')}`;
  if (type.kind === 'counts') return 'whole number, or one for each axis';
  if (type.kind === 'integer') return `whole number, ${describeRange(type.range)}`;
  const unit = unitName(type.unit);
  return [
    NUMERIC_KINDS[type.kind] + (unit ? ` in ${unit}` : ''),
    ...(type.range ? [describeRange(type.range)] : []),
    ...(type.varies ? ['may vary in space'] : []),
  ].join(', ');
}

/** What holds beside its type: whether it is needed, its default and its companions. */
export function describeRules({
  required,
  default: fallback,
  needs,
  allOrNone,
}: Setting): string[] {
  return [
    ...(required ? ['Required.'] : []),
    ...(fallback === undefined ? [] : [`Default: ${fallback}.`]),
    ...(needs ? [`Needs ${codeList(needs, 'and')}.`] : []),
    ...(allOrNone ? ['If one material has it, all must.'] : []),
  ];
}

/** A constant as the language would write it. */
export function writtenValue(context: Context, value: Value, isInSi = false): string | undefined {
  const numbers = value.kind === 'quantity' && constantsOf(value);
  if (!numbers) return undefined;
  const unit = unitOf(context, isInSi ? { ...value, unit: undefined } : value);
  const texts = numbers.map((number) =>
    unit.name ? formatQuantity(number, unit, 8) : formatNumber(number, 8),
  );
  const [rows, columns] = value.sizes;
  if (rows === undefined) return texts[0];
  const bracketed = (items: string[]): string => `(${items.join(', ')})`;
  if (columns === undefined) return bracketed(texts);
  return bracketed(
    Array.from({ length: rows }, (_, row) =>
      bracketed(texts.slice(row * columns, (row + 1) * columns)),
    ),
  );
}

/** Such as `a vector of 2 in Pa that varies in space`. */
export function describeValue(context: Context, value: Value): string {
  if (value.kind === 'shape')
    return ['a stretch of the x axis', 'a plane shape', 'a solid'][value.dimension - 1];
  if (value.kind !== 'quantity') return describe(value);
  const { name } = unitOf(context, value);
  return describe(value) + (name ? ` in ${name}` : '') + describeDependence(value);
}

function describeDependence({ components }: Quantity): string {
  const found = dependencesOf(components);
  if (found.has('field')) return ', a field of the solution';
  if (found.size > Number(found.has('result'))) return ' that varies in space';
  return found.has('result') ? ', known after the solve' : '';
}
