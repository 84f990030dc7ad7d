// What can be written at the cursor.
import { PHYSICS } from '../../../solver/catalog';
import { COORDINATES } from '../../../solver/problem/expression';
import type { Setting } from '../../../solver/problem/settings';
import type { Context } from '../checker/context';
import { solvedFields } from '../checker/statements/exact';
import {
  BLOCK_KINDS,
  comparable,
  excludeEachOther,
  existsIn,
  tableOf,
} from '../checker/blocks/tables';
import { constantsOf } from '../checker/values/values';
import type { Model } from '../compilation';
import type { TextRange } from '../diagnostics';
import { blockOf, type Clause } from '../syntax/clauses';
import * as T from '../syntax/tokens';
import { is, type Token } from '../syntax/tokens';
import { LENGTH } from '../units/dimension';
import { describeDimension, usualUnits } from '../units/naming';
import { cursorAt, type Cursor } from './cursor';
import { describeType, STATEMENTS, unitNameOf } from './descriptions';
import { groupProposals, valueProposals, type MeshGroups, type Proposal } from './name-completion';
import { unitsAt } from './unit-completion';

export interface Completion {
  /** What a proposal replaces. */
  range: TextRange;
  /** The likeliest first. */
  proposals: Proposal[];
}

export function completionAt(
  model: Model,
  offset: number,
  groups: MeshGroups = [],
): Completion | undefined {
  const cursor = cursorAt(model, offset);
  return cursor && { range: cursor.word, proposals: proposalsAt(model, cursor, groups) };
}

function proposalsAt(model: Model, cursor: Cursor, groups: MeshGroups): Proposal[] {
  const { context } = model;
  const { token, before, clauses, kind } = cursor;
  const previous = before.at(-1);
  if (token.image.startsWith('"')) {
    return before.at(-2)?.image === 'file' || !context
      ? []
      : groupProposals(context, cursor, groups, '');
  }
  if (!previous && clauses.length === 1) return statements(model, cursor);
  if (kind === 'physics')
    return before.length === 1
      ? PHYSICS.map(({ name, help }) => ({ kind: 'choice', label: name, help }))
      : [];
  if (!context) return [];
  if (!previous) return settings(context, cursor);

  const setting = settingOf(context, cursor, clauses.length - 1);
  if (setting?.type.kind === 'choice') return before.length === 2 ? choices(setting) : [];
  if (kind === 'compare' && clauses.length === 1)
    return is(previous, T.OpenList, T.Comma) ? choices(candidates(context)) : [];
  if (clauses.length === 1 && isAtName(cursor)) return namesAfterKeyword(context, cursor);
  if (is(previous, T.Dot))
    return COORDINATES.slice(0, context.dimension).map((label) => ({ kind: 'field', label }));
  if (before.at(-2)?.image === 'unit' && is(previous, T.Equals)) return lengthUnits();

  const units = is(token, T.UnitText) ? unitProposals(context, cursor, setting) : [];
  if (is(previous, T.CONNECTIVES.as)) return units;
  if (T.endsValue(previous)) return [...units, ...connectives(cursor)];
  return valueProposals(context, cursor, groups);
}

/** As one setting, all that `compare` can list. Its `auto` is the preconditioner. */
function candidates(context?: Context): Setting | undefined {
  const settings = comparable(context?.physics);
  const all = settings.flatMap(({ type }) => (type.kind === 'choice' ? type.choices : []));
  const distinct = all.filter((choice) => choice === all.find(({ name }) => name === choice.name));
  return settings.length > 0
    ? { ...settings[0], type: { kind: 'choice', choices: distinct } }
    : undefined;
}

function lengthUnits(): Proposal[] {
  return usualUnits(LENGTH).map(({ name }) => ({ kind: 'unit', label: name }));
}

function unitProposals(context: Context, cursor: Cursor, setting: Setting | undefined): Proposal[] {
  return unitsAt(context, cursor, setting).map(({ name, dimension }) => ({
    kind: 'unit',
    label: name,
    detail: describeDimension(dimension),
  }));
}

const AT_MOST_ONCE = ['physics', 'domain', 'shell', 'mesh', 'adapt', 'solver', 'compare'];

function statements({ tree, context }: Model, { word, after }: Cursor): Proposal[] {
  const present = tree.statements
    .filter(({ start }) => start !== word.start)
    .map(({ kind }) => kind as string);
  const required = context?.physics?.material.filter((setting) => setting.required) ?? [];
  const constants = required.map(({ name }, index) => `${name} = $${index + 2}`).join('; ');
  const otherBody = context?.isShell ? 'domain' : 'shell';
  return Object.entries(STATEMENTS)
    .filter(([label]) => label !== otherBody)
    .filter(([label]) => !AT_MOST_ONCE.includes(label) || !present.includes(label))
    .map(([label, { form, help, template }]): Proposal => {
      const proposal = { kind: 'keyword' as const, label, detail: form, help };
      if (after.length > 0) return proposal;
      const filled =
        label === 'material' && constants ? template.replace('$0', () => constants) : template;
      return {
        ...proposal,
        template: filled,
        leadsOn: ['physics', 'domain', 'mesh', 'solver', 'compare'].includes(label),
      };
    });
}

/** The table for the clause at this depth, which is 1 inside the block of a statement. */
function tableAt(context: Context, cursor: Cursor, depth: number): Setting[] {
  const { clauses, kind } = cursor;
  const blockKind = BLOCK_KINDS.find((each) => each === kind);
  if (depth === 1 && blockKind) return tableOf(blockKind, context.subject.names.physics) ?? [];
  if (depth === 0) return [];

  const owner = depth === 1 ? candidates(context) : settingOf(context, cursor, depth - 1);
  const outer = clauses[depth - 1];
  const chosen = outer[outer.findIndex((token) => holds(token, clauses[depth])) - 1];
  if (owner?.type.kind !== 'choice') return [];
  return owner.type.choices.find(({ name }) => name === chosen?.image)?.options ?? [];
}

function holds(token: Token, clause: Clause): boolean {
  return is(token, T.Braces) && blockOf(token).clauses.includes(clause);
}

function settingOf(context: Context, cursor: Cursor, depth: number): Setting | undefined {
  return tableAt(context, cursor, depth).find(
    ({ name }) => name === cursor.clauses[depth][0].image,
  );
}

/** Those that can still be added to the block. */
function settings(context: Context, cursor: Cursor): Proposal[] {
  const { clauses, after } = cursor;
  const depth = clauses.length - 1;
  const table = tableAt(context, cursor, depth);
  const braces = clauses[depth - 1].find((token) => holds(token, clauses[depth]));
  const written = braces ? blockOf(braces).clauses.map(([first]) => first.image) : [];
  const given = table.filter(({ name }) => written.includes(name));
  const isWanted = ({ name, required }: Setting): number =>
    Number(required === true || given.some(({ needs }) => needs?.includes(name)));

  return table
    .filter((setting) => existsIn(setting, context.dimension))
    .filter(
      (setting) => !given.some((other) => other === setting || excludeEachOther(setting, other)),
    )
    .sort((a, b) => isWanted(b) - isWanted(a))
    .map(({ name, type, help }): Proposal => {
      const detail =
        type.kind === 'choice'
          ? undefined
          : describeType(type, (pattern) => unitNameOf(context, pattern));
      const proposal = { kind: 'setting' as const, label: name, detail, help };
      if (type.kind === 'flag' || after.length > 0) return proposal;
      const components = COORDINATES.slice(0, context.dimension ?? 2).map(
        (_, axis) => `\${${axis + 1}:0}`,
      );
      const template = `${name} = ${type.kind === 'vector' ? `(${components.join(', ')})` : '$0'}`;
      return { ...proposal, template, leadsOn: type.kind === 'choice' };
    });
}

function choices(setting: Setting | undefined): Proposal[] {
  if (setting?.type.kind !== 'choice') return [];
  return setting.type.choices.map(({ name, help }) => ({ kind: 'choice', label: name, help }));
}

/** Before the `=` or `in` that follows the name of a statement. */
function isAtName({ kind, before }: Cursor): boolean {
  if (kind === 'let') return !before.some((token) => is(token, T.Equals));
  return before.length === 1 && ['material', 'report', 'exact', 'sweep'].includes(kind);
}

function namesAfterKeyword(
  { physics, dimension = 2, subject, values }: Context,
  { kind }: Cursor,
): Proposal[] {
  if (kind === 'exact' && physics) {
    return solvedFields(physics, dimension).map(({ name, help }) => ({
      kind: 'field',
      label: name,
      help,
    }));
  }
  const lets = kind === 'sweep' ? [...subject.names.lets.values()] : [];
  return lets.flatMap((definition): Proposal[] => {
    const value = values.get(definition);
    const isNumber = value?.kind === 'quantity' && value.sizes.length === 0 && constantsOf(value);
    return isNumber ? [{ kind: 'value', label: definition.name.text }] : [];
  });
}

/** The keywords that may follow a value here. */
function connectives({ kind, before, clauses }: Cursor): Proposal[] {
  const count = (word: string): number => before.filter(({ image }) => image === word).length;
  const isInBrackets = before.reduce((open, token) => open + T.bracketStep(token), 0) > 0;
  const isHead = clauses.length === 1;
  const readsSolution = isHead && ['let', 'report', 'expect'].includes(kind);
  const isAtSecondWord = isHead && before.length === 2;
  const hasCondition = before.some(({ image }) => /^([=!<>]=|[<>]|on|in|if)$/.test(image));
  const fits = {
    then: count('if') > count('then'),
    else: count('then') > count('else'),
    as:
      kind === 'report' && !isInBrackets && !isAtSecondWord && count('as') + count('within') === 0,
    within: ['report', 'expect'].includes(kind) && !isInBrackets && count('=') > count('within'),
    at:
      readsSolution &&
      (kind === 'expect' || !isAtSecondWord) &&
      !is(before.at(-1), T.Numeral, T.UnitText),
    on: readsSolution && isInBrackets,
    in:
      (readsSolution && isInBrackets) ||
      (isAtSecondWord && (kind === 'material' || kind === 'sweep')),
    and: hasCondition,
    or: hasCondition,
  };
  return Object.entries(fits).flatMap(([label, isFit]): Proposal[] =>
    isFit ? [{ kind: 'keyword', label }] : [],
  );
}
