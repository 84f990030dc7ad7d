// Checks the `sweep` statements, and the problem once more for each combination of their values.
import { formatQuantity, inUnit } from '../../solver/problem/wording';
import { check } from './checker/check';
import type { Context } from './checker/context';
import { standIn } from './checker/names/definitions';
import { requireConstant } from './checker/values/dependence';
import { commonDimension, unitOf } from './checker/values/dimensions';
import { evaluate } from './checker/expressions/evaluate';
import type { LetDefinition } from './checker/names/names';
import { plainUnit } from './checker/statements/results';
import { asScalar, wrongKind, type Quantity } from './checker/values/values';
import { sharedTraits } from './checker/values/vectors';
import type { Sweep, SweepCase, SweepParameter } from './compilation';
import { KnownMistake, Mistake, Reporter } from './diagnostics';
import { MAX_SWEEP_CASES } from './limits';
import { lineOf } from './lines';
import { statementsOf, type StatementOf } from './syntax/tree';
import { code, unknownWord } from './wording';

interface Axis extends SweepParameter {
  definition: LetDefinition;
  statement: StatementOf<'sweep'>;
  values: Quantity[];
}

type Combination = { axis: Axis; value: Quantity }[];

/** `context` is that of the check with the values as the lets give them. */
export function sweepOf(context: Context, reporter: Reporter): Sweep | undefined {
  const axes: Axis[] = [];
  for (const statement of statementsOf(context.subject.tree.statements, 'sweep')) {
    const axis = reporter.attempt(() => axisOf(context, statement, axes, reporter));
    if (axis) axes.push(axis);
  }
  if (axes.length === 0 || reporter.hasErrors) return undefined;

  const count = axes.reduce((product, { values }) => product * values.length, 1);
  if (count > MAX_SWEEP_CASES) {
    const message = `This makes ${count} solves, and at most ${MAX_SWEEP_CASES} are allowed. List fewer values.`;
    reporter.error('too-complex', message, axes[axes.length - 1].statement);
    return undefined;
  }
  const combinations = axes.reduce<Combination[]>(
    (all, axis) => all.flatMap((head) => axis.values.map((value) => [...head, { axis, value }])),
    [[]],
  );
  const cases = combinations.flatMap((combination) => caseOf(context, combination, reporter) ?? []);
  const parameters = axes.map(({ name, unit, source }) => ({ name, unit, source }));
  return reporter.hasErrors ? undefined : { parameters, cases };
}

function axisOf(
  context: Context,
  statement: StatementOf<'sweep'>,
  earlier: Axis[],
  reporter: Reporter,
): Axis | undefined {
  const { names, tree } = context.subject;
  const { name } = statement;
  if (!name || statement.isBroken) return undefined;
  const subject = code(name.text);
  const definition = names.lets.get(name.text);
  if (!definition) {
    const mend = `Add ${code(`let ${name.text} = …`)} and use that name in the problem.`;
    throw unknownWord(
      'unknown-name',
      name,
      names.lets.keys(),
      `A sweep changes a \`let\`, and ${subject} is none.`,
      mend,
    );
  }
  const twin = earlier.find((axis) => axis.definition === definition);
  if (twin) {
    throw new Mistake(
      'duplicate',
      `${subject} is swept on line ${lineOf(tree.text, twin.statement.start)} already. Put the values in one list.`,
      name,
    );
  }
  if (definition.parameters)
    throw new Mistake(
      'type-mismatch',
      `${subject} is a function. Only a number can be swept.`,
      name,
    );
  if (definition.override) {
    reporter.report(
      new Mistake(
        'unused-sweep',
        `${subject} is set from outside, so only that value is solved.`,
        statement,
      ),
      'information',
    );
    return undefined;
  }
  if (definition.occurrences.length <= 2) {
    reporter.warning(
      'unused-sweep',
      `Nothing uses ${subject}, so every solve is the same. Use it in the problem.`,
      name,
    );
  }

  const values = valuesOf(context, statement, definition);
  const unit = plainUnit(unitOf(context, values.find((value) => value.unit) ?? values[0]));
  return {
    name: name.text,
    unit,
    source: context.sourceOf(statement),
    definition,
    statement,
    values,
  };
}

function valuesOf(
  context: Context,
  statement: StatementOf<'sweep'>,
  definition: LetDefinition,
): Quantity[] {
  const written = context.values.get(definition);
  if (!written) throw new KnownMistake();
  asScalar(
    { ...written, node: statement.values },
    `To be swept, ${code(definition.name.text)}`,
    'Sweep a number that it is made from.',
  );

  const list = evaluate(context, statement.values);
  if (list.kind !== 'list')
    throw wrongKind(list, 'The values of a sweep', 'a list such as `[1, 2, 4]`');
  if (list.items.length === 0)
    throw new Mistake('wrong-arguments', 'A sweep needs at least one value.', list.node);
  const subject = `A value of ${code(definition.name.text)}`;
  const numbers = list.items.map((item) => asScalar(item, subject));
  // Values that all lack their unit have one mistake, and one fix for it.
  const sized = numbers.filter(({ dimension }) => dimension);
  if (sized.length > 1 && sized.every(({ bare }) => bare)) {
    standIn(context, { ...sized[0], ...sharedTraits(sized), node: list.node }, written, subject);
  }
  const values = numbers.map((item) => asScalar(standIn(context, item, written, subject), subject));
  values.forEach((value) => requireConstant(value, subject));
  const dimension = commonDimension(context, values, 'A sweep');
  return values.map((value) => ({ ...value, dimension }));
}

function caseOf(
  { subject }: Context,
  combination: Combination,
  reporter: Reporter,
): SweepCase | undefined {
  const numbers = combination.map(({ value }) => requireConstant(value, '')[0]);
  const label = combination
    .map(({ axis }, index) => `${axis.name} = ${formatQuantity(numbers[index], axis.unit, 10)}`)
    .join(', ');

  const own = new Reporter();
  const { problem } = check(
    subject,
    own,
    new Map(combination.map(({ axis, value }) => [axis.definition, value])),
  );
  for (const { severity, code: errorCode, message, range, fixes } of own.diagnostics) {
    reporter.report(new Mistake(errorCode, `With ${label}: ${message}`, range, fixes), severity);
  }
  const values = combination.map(({ axis }, index) =>
    Number(inUnit(numbers[index], axis.unit).toPrecision(12)),
  );
  return problem && { values, label, problem };
}
