// The names, functions and mesh groups that fit where a value is wanted.
import type { Inspection } from '../../../solver/problem/events';
import { COORDINATES } from '../../../solver/problem/expression';
import type { Context } from '../checker/context';
import { dependsOn } from '../checker/values/dependence';
import { formOf } from '../checker/expressions/leaves';
import type { Definition } from '../checker/names/names';
import { existsIn } from '../checker/blocks/tables';
import type { Value } from '../checker/values/values';
import {
  callOf,
  FUNCTION_FORMS,
  type BuiltinName,
  type FunctionForm,
} from '../checker/names/vocabulary';
import * as T from '../syntax/tokens';
import { is } from '../syntax/tokens';
import type { Cursor } from './cursor';
import { describeValue, writtenValue } from './descriptions';

export interface Proposal {
  kind:
    | 'keyword'
    | 'setting'
    | 'choice'
    | 'unit'
    | 'value'
    | 'field'
    | 'function'
    | 'material'
    | 'group';
  label: string;
  /** Plain text. */
  detail?: string;
  /** Markdown. */
  help?: string;
  /** What to insert in place of the label, in the snippet syntax of editors. */
  template?: string;
  /** There is more to choose right after it. */
  leadsOn?: boolean;
}

export type MeshGroups = NonNullable<Inspection['groups']>;

/** What the place at the cursor admits. */
interface Wants {
  solution: boolean;
  selectors: boolean;
  shapes: boolean;
  coordinates: boolean;
  normal: boolean;
}

function regionWordBefore({ before, clauses }: Cursor): string | undefined {
  if (clauses.length > 1) return undefined;
  return before.findLast((token) => is(token, T.CONNECTIVES.on, T.CONNECTIVES.in))?.image;
}

function wantsAt(cursor: Cursor): Wants {
  const { kind, before, clauses } = cursor;
  const region = kind === 'sweep' ? undefined : regionWordBefore(cursor);
  const { and, or, not } = T.RESERVED;
  const lead = before.findLast((token) => !is(token, T.Open));
  const startsSelector =
    region !== undefined && is(lead, T.CONNECTIVES.on, T.CONNECTIVES.in, and, or, not);
  const isLet = kind === 'let';
  return {
    solution: isLet || ((kind === 'report' || kind === 'expect') && !startsSelector),
    selectors: isLet || startsSelector,
    shapes:
      isLet ||
      kind === 'domain' ||
      (kind === 'shell' && clauses.length === 1) ||
      startsSelector ||
      (region !== undefined && is(lead, T.Sign, T.Operator) && !/[=<>]/.test(lead?.image ?? '')),
    coordinates: kind !== 'domain' && kind !== 'sweep' && (kind !== 'at' || clauses.length > 1),
    normal: isLet || kind === 'on' || kind === 'report' || kind === 'expect',
  };
}

export function valueProposals(context: Context, cursor: Cursor, groups: MeshGroups): Proposal[] {
  const { names } = context.subject;
  const wants = wantsAt(cursor);
  const isOther = ({ statement }: Definition): boolean =>
    statement.start !== cursor.clauses[0][0].start;
  const own = [...names.lets.values(), ...(wants.solution ? names.reports.values() : [])];
  const proposals = [
    ...parameters(cursor),
    ...(wants.selectors ? groupProposals(context, cursor, groups, '"') : []),
    ...own
      .filter(isOther)
      .flatMap((definition) => definitionProposal(context, definition, wants, cursor) ?? []),
    ...(wants.selectors ? [...names.materials.values()].filter(isOther) : []).map(
      ({ name }): Proposal => ({ kind: 'material', label: name.text, detail: 'material' }),
    ),
    ...[...names.builtins.values()]
      .filter((builtin) => isWantedName(context, builtin, wants))
      .map(({ name, help }): Proposal => ({ kind: 'field', label: name, help })),
    ...FUNCTION_FORMS.filter((form) => isWantedFunction(context, form, wants)).map((form) =>
      functionProposal(form.name, callOf(form), cursor, form.help),
    ),
    ...(wants.selectors ? [{ kind: 'keyword' as const, label: 'not' }] : []),
  ];
  const seen = new Set<string>();
  return proposals.filter(({ label }) => !seen.has(label) && seen.add(label));
}

function parameters({ kind, before }: Cursor): Proposal[] {
  if (kind !== 'let') return [];
  const equals = before.findIndex((token) => is(token, T.Equals));
  return before
    .slice(2, equals)
    .filter((token) => is(token, T.Name))
    .map(({ image }) => ({ kind: 'value', label: image, detail: 'parameter' }));
}

function definitionProposal(
  context: Context,
  definition: Definition,
  wants: Wants,
  cursor: Cursor,
): Proposal | undefined {
  const label = definition.name.text;
  if (definition.kind === 'let' && definition.parameters)
    return functionProposal(label, formOf(definition), cursor);
  const value = context.values.get(definition);
  if (!value) return { kind: 'value', label };
  if (!isWantedValue(value, wants)) return undefined;
  return {
    kind: 'value',
    label,
    detail: writtenValue(context, value) ?? describeValue(context, value),
  };
}

function isWantedValue(value: Value, wants: Wants): boolean {
  if (value.kind === 'shape') return wants.shapes;
  if (value.kind === 'predicate')
    return wants.selectors || (value.holds !== undefined && wants.coordinates);
  return value.kind !== 'quantity' || wants.solution || !dependsOn(value, 'field', 'result');
}

function isWantedName(
  { dimension }: Context,
  { name, role, field }: BuiltinName,
  wants: Wants,
): boolean {
  if (role === 'field' || role === 'statistic')
    return wants.solution && existsIn(field ?? {}, dimension);
  if (role === 'selector') return wants.selectors;
  if (name === 'normal') return wants.normal;
  return role === 'constant' || (wants.coordinates && COORDINATES.indexOf(name) < (dimension ?? 3));
}

const SOLIDS = ['box', 'cylinder', 'sphere', 'extrude'];

function isWantedFunction(
  { physics }: Context,
  { name, group }: FunctionForm,
  wants: Wants,
): boolean {
  if (group === 'shape')
    return wants.shapes && (!SOLIDS.includes(name) || (physics?.dimensions.includes(3) ?? true));
  if (group === 'selector') return wants.selectors;
  return group === 'mathematics' || wants.solution;
}

const TEMPLATES = new Map([
  ['file', 'file("$0")'],
  ['reaction', 'reaction(on $0)'],
]);

function functionProposal(
  label: string,
  detail: string,
  { after }: Cursor,
  help?: string,
): Proposal {
  const template = is(after[0], T.Open) ? undefined : (TEMPLATES.get(label) ?? `${label}($0)`);
  return { kind: 'function', label, detail, help, template };
}

const GROUP_KINDS = ['points', 'edges', 'surfaces', 'volumes'];

/** After `in` the groups of cells, and after `on` the others. */
export function groupProposals(
  { dimension }: Context,
  cursor: Cursor,
  groups: MeshGroups,
  quote: string,
): Proposal[] {
  const use = regionWordBefore(cursor);
  return groups
    .filter((group) => use === undefined || (use === 'in') === (group.dimension === dimension))
    .flatMap(({ name, number, dimension: own }): Proposal[] => {
      const proposal = { kind: 'group' as const, detail: `group of ${GROUP_KINDS[own]}` };
      if (name !== undefined) return [{ ...proposal, label: quote + name + quote }];
      return quote ? [{ ...proposal, label: `group(${number})` }] : [];
    });
}
