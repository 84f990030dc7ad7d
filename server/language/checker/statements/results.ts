// The statements `report` and `expect`.
import { isZero } from '../../../../solver/problem/algebra';
import type { Expectation, Report, Unit } from '../../../../solver/problem/problem';
import { insertion, KnownMistake, Mistake, replacement, span } from '../../diagnostics';
import type { StatementOf, Tolerance, Word } from '../../syntax/tree';
import { isDimensionless, DIMENSIONLESS } from '../../units/dimension';
import { describeDimension } from '../../units/naming';
import { measureOf, type Measure } from '../../units/table';
import { code, codeList } from '../../wording';
import type { Context } from '../context';
import { dependsOn, requireConstant, requireResult } from '../values/dependence';
import {
  commonDimension,
  depthHint,
  requireUnitsInUse,
  unitOf,
  unitsFor,
} from '../values/dimensions';
import { evaluate } from '../expressions/evaluate';
import { requireInRange } from '../values/numbers';
import { asTruth } from '../expressions/predicates';
import { isAbsolute, isInKelvin, requireComparable, shownAs } from '../values/temperatures';
import { asScalar, wrongKind, type Quantity, type Value } from '../values/values';
import { requireSameSizes } from '../values/vectors';

export function plainUnit({ name, scale, offset }: Unit): Unit {
  return { name, scale, offset };
}

function asResult(context: Context, value: Value, subject: string): Quantity {
  const mend =
    value.kind === 'predicate' && value.holds ? 'To check a condition, write `expect`.' : '';
  if (value.kind !== 'quantity') throw wrongKind(value, subject, 'a number or a vector', mend);
  if (value.sizes.length > 1)
    throw wrongKind(
      value,
      subject,
      'a number or a vector',
      'Take a row, `.x`, or an entry, `.xy`.',
    );
  requireResult(context, value);
  return value;
}

/** Its `unit` is the one after `as`, if there is one. */
export function reportValue(context: Context, { value, unit }: StatementOf<'report'>): Quantity {
  const result = asResult(context, evaluate(context, value), 'A report');
  return {
    ...result,
    origin: undefined,
    bare: undefined,
    unit: unit && shownUnit(context, result, unit),
  };
}

function shownUnit(context: Context, result: Quantity, word: Word): Measure {
  const measure = measureOf(word.text);
  if (!measure) throw new KnownMistake();
  requireUnitsInUse(context, word, measure);
  if (!result.dimension || context.units.unify(result.dimension, measure.dimension)) {
    return shownAs(context, result, measure, word);
  }

  const found = context.units.resolved(result.dimension);
  const offered = unitsFor(context, found).map(({ name }) => name);
  const mend = isDimensionless(found)
    ? 'Leave out `as`.'
    : `Use ${codeList(offered.slice(0, 2), 'or')}.`;
  const message = `This result is ${describeDimension(found)}, so it cannot be shown in ${code(word.text)}. ${mend}`;
  const fixes = offered.map((name) => replacement(word, name));
  throw new Mistake(
    'unit-mismatch',
    message + depthHint(context, found, measure.dimension),
    word,
    fixes,
  );
}

export function reportOf(context: Context, statement: StatementOf<'report'>): Report {
  const definition = context.subject.names.definitionOf(statement);
  const value = definition && context.values.get(definition);
  if (value?.kind !== 'quantity' || !definition) throw new KnownMistake();
  const unit = plainUnit(unitOf(context, value));
  return {
    name: definition.name.text,
    components: value.components,
    unit,
    isTemperature: isSolvedTemperature(context, value),
    within: statement.within && toleranceOf(context, statement.within),
    source: context.sourceOf(statement),
  };
}

export function expectationOf(context: Context, statement: StatementOf<'expect'>): Expectation {
  const value = evaluate(context, statement.value);
  const { expected, within } = statement;
  const expectation =
    expected && within
      ? nearness(context, [value, evaluate(context, expected)], within)
      : condition(context, value);
  return { ...expectation, source: context.sourceOf(statement) };
}

function condition(context: Context, value: Value): Omit<Expectation, 'source'> {
  const { holds, sides } = asTruth(value, 'What `expect` checks');
  sides.forEach((side) => requireResult(context, side));
  const shown = sides.flatMap((side, index) => {
    const opposite = sides[index % 2 === 0 ? index + 1 : index - 1];
    return dependsOn(side, 'result') ? [shownValue(context, side, opposite)] : [];
  });
  const distinct = new Map(shown.map((each) => [each.label, each]));
  return { test: { kind: 'condition', holds }, shown: [...distinct.values()] };
}

function nearness(
  context: Context,
  values: Value[],
  within: Tolerance,
): Omit<Expectation, 'source'> {
  const sides = values.map((side) => asResult(context, side, 'A side of `expect`'));
  const [actual, expected] = sides;
  requireSameSizes(context, sides, '`expect`');
  commonDimension(context, sides, '`expect`');
  requireComparable(context, actual, expected);

  // Beside a value in degC, `T at p - 5 K` is a temperature too.
  const isOnScale = sides.some(({ temperature }) => temperature === 'scale');
  const isTemperature = sides.some(
    (side) => isSolvedTemperature(context, side) || (isOnScale && dependsOn(side, 'result')),
  );
  const tolerance = toleranceOf(context, within);
  if (!isTemperature && expected.components.every(isZero)) {
    const message =
      'A share of 0 is 0, so this holds only if the result is exactly 0. Write a bound instead: `expect abs(…) < …`.';
    context.reporter.warning('zero-tolerance', message, span(expected.node, within));
  }
  return {
    test: {
      kind: 'near',
      actual: actual.components,
      expected: expected.components,
      tolerance,
      isTemperature,
    },
    shown: [shownValue(context, actual, expected)],
  };
}

/** A relative accuracy of such a value refers to the solution's range. */
function isSolvedTemperature(context: Context, value: Quantity): boolean {
  const isTemperature = !context.units.isChecked || isInKelvin(context, value);
  return isAbsolute(value) && dependsOn(value, 'result') && isTemperature;
}

/** In its own unit, or else in that of the value it is compared with. */
function shownValue(
  context: Context,
  value: Quantity,
  other: Quantity,
): Expectation['shown'][number] {
  const unit = value.unit ?? unitOf(context, other.dimension ? other : value);
  return { label: context.textOf(value.node), components: value.components, unit: plainUnit(unit) };
}

function toleranceOf(context: Context, within: Tolerance): number {
  const subject = 'The tolerance after `within`';
  const value = asScalar(evaluate(context, within.value), subject);
  if (!context.units.unify(value.dimension ?? DIMENSIONLESS, DIMENSIONLESS)) {
    const message =
      '`within` takes a share such as `1 %`. For an absolute bound, write `expect abs(A - B) < …`.';
    throw new Mistake('unit-mismatch', message, value.node);
  }
  if (within.value.kind === 'number' && !within.value.unit) {
    const fix = { title: 'Add `%`', edits: [insertion(within.end, ' %')] };
    throw new Mistake(
      'unit-mismatch',
      `${subject} is given in per cent, such as \`1 %\`.`,
      value.node,
      [fix],
    );
  }
  if (within.isPercent && value.unit?.name === '%') {
    throw new Mistake(
      'unit-mismatch',
      `${context.quote(value.node)} is in per cent already. Remove the last \`%\`.`,
      within,
    );
  }
  const [number] = requireConstant(value, subject);
  requireInRange(context, value, number, { atLeast: 0 }, subject);
  return within.isPercent ? number / 100 : number;
}
