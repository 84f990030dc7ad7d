// The statement `shell`: its parameters, the shape that they run over, and its surface.
import { SURFACE_SETTINGS } from '../../../../solver/catalog';
import { COORDINATES, nodesOf } from '../../../../solver/problem/expression';
import type { Shell } from '../../../../solver/problem/problem';
import type { PhysicsDeclaration } from '../../../../solver/problem/settings';
import { KnownMistake, Mistake, replacement, span, type TextRange } from '../../diagnostics';
import type { SyntaxTree } from '../../syntax/parse';
import { childrenOf, expressionsOf, statementsOf } from '../../syntax/tree';
import type { Node, ShellParameter, StatementOf } from '../../syntax/tree';
import { LENGTH } from '../../units/dimension';
import { code } from '../../wording';
import { checkBlock } from '../blocks/blocks';
import { LONE_SLIT } from '../expressions/booleans';
import type { Context } from '../context';
import type { Definitions } from '../names/definitions';
import { requireConstant } from '../values/dependence';
import { commonDimension, unitsFor } from '../values/dimensions';
import { evaluate } from '../expressions/evaluate';
import { headOf, mayBeUnreadable, single } from './outline';
import { plainUnit } from './results';
import { invalidShape } from '../expressions/shapes';
import { wrongKind, type ShapeValue } from '../values/values';

type ShellStatement = StatementOf<'shell'>;

const EXAMPLE = 'shell plate(a in 0 .. 1, b in 0 .. 1) { surface = (a, b, 0); thickness = 0.01 }';

export function headOfShell(statement: ShellStatement): TextRange {
  return span(statement.keyword, statement.name);
}

/** A body of the wrong kind for the physics, after which every other line would seem wrong too. */
export function mismatchedBody(tree: SyntaxTree, physics: PhysicsDeclaration): Mistake | undefined {
  const kind = physics.isShell ? 'domain' : 'shell';
  const stranger = statementsOf(tree.statements, kind).find(({ isBroken }) => !isBroken);
  const word = single(tree, 'physics')?.name;
  if (!stranger || !word) return undefined;
  if (physics.isShell) {
    const message = `A shell has no \`domain\`. Give its surface instead, as in ${code(EXAMPLE)}.`;
    return new Mistake('wrong-dimension', message, stranger.keyword);
  }
  const message = `${code(physics.name)} needs a \`domain\`. For a shell, choose \`physics shell\`.`;
  const fix = replacement(word, 'shell', 'Use `physics shell`');
  return new Mistake('wrong-dimension', message, stranger.keyword, [fix]);
}

/** The shape in the plane of the parameters, as the body of a problem in space. */
export function parameterDomainOf(
  context: Context,
  statement: ShellStatement | undefined,
  definitions: Definitions,
): ShapeValue | undefined {
  const { tree, names } = context.subject;
  if (!statement) {
    if (mayBeUnreadable(tree, 'shell')) return undefined;
    const message = `The problem has no shell. Add one, such as ${code(EXAMPLE)}.`;
    throw new Mistake('missing-statement', message, headOf(tree)).rootedIn('domain');
  }
  if (statement.isBroken) return undefined;
  // The lets that the block mentions may use the parameters, so they have to wait.
  const defineNeeds = (node: Node): void => {
    const word = node.kind === 'call' ? node.callee : node.kind === 'name' ? node : undefined;
    const meaning = word && names.meanings.get(word);
    if (meaning?.kind === 'let' || meaning?.kind === 'report') definitions.defineAll([meaning]);
    childrenOf(node).forEach(defineNeeds);
  };
  expressionsOf(statement).forEach(defineNeeds);

  checkParameterNames(context, statement);
  const body = statement.shape
    ? shapeOf(context, statement, statement.shape)
    : rectangleOf(context, statement);
  context.areParametersKnown = true;
  return { ...body, dimension: 3, unit: undefined };
}

function checkParameterNames({ subject: { names } }: Context, statement: ShellStatement): void {
  const { parameters } = statement;
  if (parameters.length !== 2) {
    const message = `A surface has two parameters, not ${parameters.length}: ${code(EXAMPLE)}.`;
    throw new Mistake('wrong-arguments', message, headOfShell(statement));
  }
  for (const [axis, { name }] of parameters.entries()) {
    const own = names.lets.get(name.text);
    const isTaken = own ? !own.parameters : names.builtins.get(name.text)?.parameter !== axis;
    if (!isTaken) continue;
    const message = `${code(name.text)} has a meaning already. Give this parameter another name.`;
    throw new Mistake('shadowed-name', message, name);
  }
}

function shapeOf(context: Context, { parameters }: ShellStatement, node: Node): ShapeValue {
  const range = parameters.find((parameter) => parameter.range)?.range;
  if (range) {
    const message =
      'The shape after `in` says where the parameters run. Remove it, or their ranges.';
    throw new Mistake('conflicting-settings', message, range);
  }
  const body = evaluate(context, node);
  if (body.kind !== 'shape') throw wrongKind(body, 'What the parameters run over', 'a shape');
  if (body.isCut) throw new Mistake('invalid-shape', LONE_SLIT, body.node);
  if (body.dimension === 2) return body;
  throw invalidShape('Two parameters run over a plane shape, made of rectangles and slits.', body);
}

function rectangleOf(context: Context, statement: ShellStatement): ShapeValue {
  const ranges = statement.parameters.map((parameter, axis) => rangeOf(context, parameter, axis));
  const [low, high] = [0, 1].map((end) => ranges.map((range) => range[end]));
  const source = context.sourceOf(headOfShell(statement));
  const node: Node = { kind: 'broken', ...headOfShell(statement) };
  const shape = { kind: 'rectangle', low, high, source } as const;
  return { kind: 'shape', node, shape, dimension: 2, isCut: false, parts: 1 };
}

function rangeOf(context: Context, { name, range }: ShellParameter, axis: number): number[] {
  if (!range) {
    const message = `Say where ${code(name.text)} runs, as in ${code(`${name.text} in 0 .. 1`)}.`;
    throw new Mistake('wrong-arguments', message, name);
  }
  const subject = `The range of ${code(name.text)}`;
  const value = evaluate(context, range);
  if (value.kind !== 'range')
    throw wrongKind(value, subject, 'a range', 'Write it as `from .. to`.');
  const ends = [value.from, value.to];
  const dimension = commonDimension(context, ends, 'A range');
  const [from, to] = ends.map((end) => requireConstant(end, subject)[0]);
  if (!(from < to))
    throw invalidShape(`${subject} must run from a lower to a higher value.`, value);
  context.parameters[axis] = { dimension, unit: value.to.unit ?? value.from.unit };
  return [from, to];
}

/** Nothing if the block has a mistake. `body` gets the unit that the surface is drawn in. */
export function checkShell(
  context: Context,
  statement: ShellStatement,
  body?: ShapeValue,
): Shell | undefined {
  const place = {
    name: 'shell',
    kind: 'shell',
    table: SURFACE_SETTINGS,
    head: headOfShell(statement),
  } as const;
  const { surface, thickness } = checkBlock(context, statement.block, place) ?? {};
  if (!surface || !thickness || !body) return undefined;
  const isCircular = nodesOf(surface.components).some(
    (node) =>
      node.kind === 'random' || (node.kind === 'variable' && COORDINATES.includes(node.name)),
  );
  if (isCircular) {
    const written = statement.block?.settings.find(({ name }) => name.text === 'surface');
    if (!written) throw new KnownMistake();
    const names = statement.parameters.map(({ name }) => code(name.text)).join(' and ');
    const message = `The surface says what x, y and z are, so it can depend only on ${names}.`;
    throw new Mistake('not-constant', message, written.value ?? written);
  }
  body.unit = unitsFor(context, LENGTH).at(0);
  const parameters = statement.parameters.map(({ name }, axis) => {
    const unit = context.parameters[axis]?.unit;
    return { name: name.text, unit: unit && plainUnit(unit) };
  });
  return { parameters, surface, thickness };
}
