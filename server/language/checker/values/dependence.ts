// What a value may depend on in the place where it stands.
import {
  COORDINATES,
  nodesOf,
  NORMAL,
  PARAMETERS,
  type Expression,
} from '../../../../solver/problem/expression';
import { Mistake } from '../../diagnostics';
import type { Context } from '../context';
import { constantsOf, type Quantity } from './values';

export type Dependence = 'position' | 'random' | 'normal' | 'field' | 'result';

export const IN_SPACE: Dependence[] = ['position', 'random'];

export function dependencesOf(roots: readonly Expression[]): Set<Dependence> {
  const found = new Set<Dependence>();
  for (const node of nodesOf(roots)) {
    if (node.kind === 'query') found.add('result');
    if (node.kind === 'random') found.add('random');
    if (node.kind !== 'variable') continue;
    if (COORDINATES.includes(node.name) || PARAMETERS.includes(node.name)) found.add('position');
    else found.add(NORMAL.includes(node.name) ? 'normal' : 'field');
  }
  return found;
}

export function dependsOn({ components }: Quantity, ...kinds: Dependence[]): boolean {
  const found = dependencesOf(components);
  return kinds.some((kind) => found.has(kind));
}

const REASONS: Record<Dependence, string> = {
  field: 'the solution, which is not known before the solve',
  result: 'a result, which is not known before the solve',
  normal: '`normal`, which exists only on the faces of an `on`',
  position: 'x, y or z',
  random: '`random`',
};

/** `subject` is what wanted the value, as in "The radius". */
export function requireOnly(value: Quantity, allowed: Dependence[], subject: string): void {
  const found = dependencesOf(value.components);
  const kinds = Object.keys(REASONS) as Dependence[];
  const culprit = kinds.find((kind) => found.has(kind) && !allowed.includes(kind));
  if (!culprit) return;
  const message = `${subject} cannot depend on ${REASONS[culprit]}.`;
  throw new Mistake('not-constant', message, value.node).rootedIn(value.origin);
}

export function requireConstant(value: Quantity, subject: string): number[] {
  const constants = constantsOf(value);
  if (!constants) requireOnly(value, [], subject);
  return constants ?? [];
}

/** For what a report or an expectation reads. */
export function requireResult(context: Context, value: Quantity): void {
  if (!dependsOn(value, 'position', 'random', 'normal', 'field')) return;
  const cause = `${context.quote(value.node)} varies over the body, so it is not one result.`;
  throw new Mistake('not-constant', `${cause} ${howToRead(context, value)}`, value.node);
}

function howToRead(context: Context, { node, sizes }: Quantity): string {
  if (node.kind === 'infix' && node.right.kind === 'at') {
    return '`at` reads only what stands right before it: put brackets around the rest.';
  }
  const text = context.textOf(node);
  if (text.length > 30) return 'Read it with `at`, `max`, `min`, `mean` or `integral`.';
  const operand = node.kind === 'infix' ? `(${text})` : text;
  const reduction = sizes.length > 0 ? 'mean' : 'max';
  return `Read it at a point, \`${operand} at (…)\`, or over the body, \`${reduction}(${text})\`.`;
}
