// The statement `exact`.
import type { ExactField } from '../../../../solver/problem/problem';
import type { FieldDeclaration, PhysicsDeclaration } from '../../../../solver/problem/settings';
import { KnownMistake, Mistake } from '../../diagnostics';
import type { StatementOf } from '../../syntax/tree';
import { code, codeList, unknownWord } from '../../wording';
import type { Context } from '../context';
import { IN_SPACE, requireOnly } from '../values/dependence';
import { requireDimension } from '../values/dimensions';
import { evaluate } from '../expressions/evaluate';
import { variablesOfField } from '../expressions/queries';
import { asScalar } from '../values/values';
import { asVector } from '../values/vectors';

/** All that is solved for. An exact solution may leave the pressure out. */
function withPressure(physics: PhysicsDeclaration, dimension: number): string[] {
  return [...physics.unknowns(dimension), ...(physics.pressure ? [physics.pressure] : [])];
}

/** The fields that consist of unknowns. */
export function solvedFields(physics: PhysicsDeclaration, dimension: number): FieldDeclaration[] {
  const unknowns = withPressure(physics, dimension);
  return physics.fields.filter((field) =>
    variablesOfField(field, dimension).every((each) => unknowns.includes(each)),
  );
}

/** All unknowns or none. Nothing if there is a mistake. */
export function checkExact(
  context: Context,
  statements: StatementOf<'exact'>[],
): ExactField[] | undefined {
  if (statements.length === 0) return [];
  const { reporter, physics, dimension } = context;
  const fields = new Map<string, ExactField>();
  let isSound = true;
  for (const statement of statements) {
    const given = reporter.attempt(() => exactFieldsOf(context, statement));
    const twice = given?.find(({ unknown }) => fields.has(unknown));
    if (twice)
      reporter.error(
        'duplicate',
        `The exact ${code(twice.unknown)} is given twice. Remove one of them.`,
        statement,
      );
    given?.forEach((field) => fields.set(field.unknown, field));
    isSound &&= given !== undefined;
  }
  if (!isSound || !physics || !dimension) return undefined;

  const unknowns = physics.unknowns(dimension);
  const missing = unknowns.filter((unknown) => !fields.has(unknown));
  if (missing.length === 0)
    return withPressure(physics, dimension).flatMap((unknown) => fields.get(unknown) ?? []);
  reporter.error(
    'missing-statement',
    `An exact solution gives every unknown. Add \`exact\` for ${codeList(missing, 'and')}.`,
    statements[0],
  );
  return undefined;
}

function exactFieldsOf(context: Context, statement: StatementOf<'exact'>): ExactField[] {
  const { name } = statement;
  const value = evaluate(context, statement.value);
  const { physics, dimension } = context.body(statement);
  if (!name) throw new KnownMistake();
  if (physics.isShell) {
    const message = 'A shell takes no `exact`. Compare in a report, such as `max(abs(uz - …))`.';
    throw new Mistake('not-supported', message, statement.keyword);
  }
  const solved = solvedFields(physics, dimension);
  const field = solved.find((each) => each.name === name.text);
  if (!field) {
    const names = solved.map((each) => each.name);
    const cause = `${code(name.text)} is not what ${code(physics.name)} solves for.`;
    throw unknownWord('unknown-name', name, names, cause, `Give ${codeList(names, 'or')}.`);
  }

  const subject = `The exact ${code(field.name)}`;
  const given = field.components ? asVector(value, dimension, subject) : asScalar(value, subject);
  requireOnly(given, IN_SPACE, subject);
  requireDimension(context, given, context.units.ofPattern(field.unit), subject);
  const source = context.sourceOf(statement);
  return variablesOfField(field, dimension).map((unknown, index) => ({
    unknown,
    value: given.components[index],
    source,
  }));
}
