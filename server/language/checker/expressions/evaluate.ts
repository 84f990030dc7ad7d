// Evaluates the expressions of the text to values, checking kinds and dimensions on the way.
import { constantValue, operation } from '../../../../solver/problem/algebra';
import { KnownMistake, Mistake, replacement, Reporter } from '../../diagnostics';
import { MAX_EXPANSION, MAX_HEIGHT } from '../../limits';
import type { Node, NodeOf } from '../../syntax/tree';
import { code } from '../../wording';
import * as arithmetic from './arithmetic';
import { combineShapes } from './booleans';
import { taking, wrongCount, type Builtin } from './calls';
import type { Context } from '../context';
import { tableRow } from '../blocks/curves';
import { commonDimension } from '../values/dimensions';
import { file } from './files';
import { formOf, literal, named } from './leaves';
import { MATHEMATICS } from './mathematics';
import type { LetDefinition } from '../names/names';
import { integerOf } from '../values/numbers';
import * as predicates from './predicates';
import { RESULTS, valueAt } from './queries';
import { SHAPES } from './shapes';
import { warnOfBareZeros } from '../values/temperatures';
import { asQuantity, asScalar, quantity, type Predicate, type Value } from '../values/values';
import { component, requireSameSizes, sharedTraits, tuple } from '../values/vectors';

const group: Builtin = taking(1, ({ context, node, operands: [id] }) => {
  const name =
    id.kind === 'text' ? id.text : integerOf(context, id, { atLeast: 0 }, 'The number of a group');
  return predicates.selecting(node, { kind: 'group', group: name, source: context.sourceOf(node) });
});

const BUILTINS: Record<string, Builtin> = { ...MATHEMATICS, ...SHAPES, ...RESULTS, file, group };

/** Room for the calls around the highest expression that the parser lets through. */
const MAX_DEPTH = MAX_HEIGHT + 100;

export function evaluate(context: Context, node: Node): Value {
  if (
    context.depth > MAX_DEPTH ||
    (context.calls.length > 0 && ++context.expansion > MAX_EXPANSION)
  ) {
    const message = 'Written out, the calls of these functions are too long. Simplify them.';
    throw new Mistake('too-complex', message, node).rootedIn('expansion');
  }
  context.depth++;
  try {
    return dispatch(context, node);
  } finally {
    context.depth--;
  }
}

export function evaluateSelector(context: Context, node: Node, subject = 'A selector'): Predicate {
  if (node.kind === 'name' && hidesMaterial(context, node)) {
    return predicates.materialSelector(context, node, node.text);
  }
  return predicates.asPredicate(context, evaluate(context, node), subject);
}

/** Where a selector is wanted, a material is meant rather than a number of the same name. */
function hidesMaterial({ subject, values }: Context, node: NodeOf<'name'>): boolean {
  const meaning = subject.names.meanings.get(node);
  if (!meaning || !subject.names.materials.has(node.text)) return false;
  if (meaning.kind === 'builtin') return meaning.builtin.role !== 'selector';
  return meaning.kind === 'report' || values.get(meaning)?.kind === 'quantity';
}

function dispatch(context: Context, node: Node): Value {
  switch (node.kind) {
    case 'broken':
      throw new KnownMistake();
    case 'number':
      return literal(context, node);
    case 'text':
      return { kind: 'text', node, text: node.value };
    case 'name':
      return named(context, node);
    case 'brackets':
      return evaluate(context, node.inner);
    case 'tuple': {
      const items = evaluateAll(context, node.items);
      return tableRow(context, node, items) ?? tuple(context, node, items);
    }
    case 'list':
      return { kind: 'list', node, items: evaluateAll(context, node.items) };
    case 'prefix':
      return prefix(context, node);
    case 'infix':
      return infix(context, node);
    case 'if':
      return conditional(context, node);
    case 'component':
      return component(context, node, evaluate(context, node.target));
    case 'at':
      return valueAt(context, node, evaluate(context, node.field), evaluate(context, node.point));
    case 'call':
      return call(context, node);
  }
}

function evaluateAll(context: Context, nodes: Node[]): Value[] {
  return nodes.map((node) => evaluate(context, node));
}

function prefix(context: Context, node: NodeOf<'prefix'>): Value {
  const { operator, operand } = node;
  if (operator.text === 'not')
    return predicates.invert(node, evaluateSelector(context, operand, 'What follows `not`'));
  const isMinus = operator.text === '-';
  if (operand.kind === 'number') return literal(context, operand, node, isMinus ? -1 : 1);
  const value = asQuantity(evaluate(context, operand), 'What follows a sign');
  return isMinus ? arithmetic.negate(context, node, value) : value;
}

function infix(context: Context, node: NodeOf<'infix'>): Value {
  const operator = node.operator.text;
  const subject = `A side of \`${operator}\``;
  if (operator === 'and' || operator === 'or') {
    const left = evaluateSelector(context, node.left, subject);
    return predicates.join(node, operator, left, evaluateSelector(context, node.right, subject));
  }

  const left = evaluate(context, node.left);
  const right = evaluate(context, node.right);
  if (predicates.isRelation(operator)) {
    // `0 < x < 1` is `0 < x and x < 1`.
    const isChain = node.left.kind === 'infix' && predicates.isRelation(node.left.operator.text);
    if (!isChain || left.kind !== 'predicate')
      return predicates.compare(context, node, operator, left, right);
    const middle = left.sides[left.sides.length - 1];
    return predicates.join(
      node,
      'and',
      left,
      predicates.compare(context, node, operator, middle, right),
    );
  }
  if (left.kind === 'shape' && right.kind !== 'predicate')
    return combineShapes(context, node, left, right);
  if (operator === '..')
    return { kind: 'range', node, from: asScalar(left, subject), to: asScalar(right, subject) };
  refuseSignBetweenSelectors(node, left, right);

  const [a, b] = [asQuantity(left, subject), asQuantity(right, subject)];
  if (operator === '*') return arithmetic.multiply(context, node, a, b);
  if (operator === '/') return arithmetic.divide(context, node, a, b);
  if (operator === '^') return arithmetic.power(context, node, a, b);
  return arithmetic.addOrSubtract(context, node, a, b);
}

const SELECTOR_WORDS: Partial<Record<string, string>> = { '+': 'or', '-': 'and not', '&': 'and' };

function refuseSignBetweenSelectors(
  { operator }: NodeOf<'infix'>,
  left: Value,
  right: Value,
): void {
  const word = SELECTOR_WORDS[operator.text];
  const areSelectors = left.kind !== 'quantity' && right.kind !== 'quantity';
  if (!word || (operator.text !== '&' && !areSelectors)) return;
  const message = `${code(operator.text)} combines shapes. Between conditions and other selectors, write ${code(word)}.`;
  throw new Mistake('type-mismatch', message, operator, [replacement(operator, word)]);
}

function conditional(context: Context, node: NodeOf<'if'>): Value {
  const { holds } = predicates.asTruth(
    evaluate(context, node.condition),
    'The condition of an `if`',
  );
  const decided = constantValue(holds);
  if (decided !== undefined) {
    const [taken, other] = decided ? [node.then, node.otherwise] : [node.otherwise, node.then];
    return decidedCase(context, evaluate(context, taken), other);
  }

  const subject = 'A case of an `if` that depends on the place or on results';
  const cases = [node.then, node.otherwise].map((each) =>
    asQuantity(evaluate(context, each), subject),
  );
  const [a, b] = cases;
  requireSameSizes(context, cases, 'An `if`');
  warnOfBareZeros(context, cases);
  const components = a.components.map((each, index) =>
    operation('if', holds, each, b.components[index]),
  );
  return quantity(
    node,
    a.sizes,
    components,
    commonDimension(context, cases, 'An `if`'),
    sharedTraits(cases),
  );
}

const SERIOUS_ANYWHERE = ['unit-mismatch', 'too-complex'];

/** The case that is not taken must have the right dimension, but may divide by zero and the like. */
function decidedCase(context: Context, taken: Value, other: Node): Value {
  const { reporter } = context;
  let result = taken;
  context.reporter = new Reporter();
  try {
    context.queries.withoutEffect(() => {
      const skipped = evaluate(context, other);
      if (taken.kind !== 'quantity' || skipped.kind !== 'quantity') return;
      result = { ...taken, dimension: commonDimension(context, [taken, skipped], 'An `if`') };
    });
  } catch (error) {
    const isHarmless = error instanceof Mistake && !SERIOUS_ANYWHERE.includes(error.code);
    if (!isHarmless && !(error instanceof KnownMistake)) throw error;
  } finally {
    context.reporter = reporter;
  }
  return result;
}

function call(context: Context, node: NodeOf<'call'>): Value {
  const { callee, options } = node;
  const { meanings, faulty } = context.subject.names;
  const meaning = meanings.get(callee);
  const own = meaning?.kind === 'let' ? meaning : undefined;
  if (faulty.has(callee) || (own && !context.functions.has(own))) throw new KnownMistake();

  if (options.length > 0 && (own || callee.text !== 'file')) {
    const message = `${code(callee.text)} takes its arguments in order, without names. Remove ${code(`${options[0].name.text} =`)}.`;
    throw new Mistake('wrong-arguments', message, options[0].name);
  }
  if (node.region && (own || !Object.hasOwn(RESULTS, callee.text))) {
    const message = `${code(callee.text)} takes no ${code(node.region.use)}. Only \`max\`, \`min\`, \`mean\`, \`integral\` and \`reaction\` do.`;
    throw new Mistake('wrong-arguments', message, node.region);
  }

  const operands = evaluateAll(context, node.operands);
  if (own) return expand(context, node, own, operands);
  const region = node.region && evaluateSelector(context, node.region.selector);
  return BUILTINS[callee.text]({ context, node, operands, region });
}

/** A mistake inside a function is told at the call, since an argument may be its cause. */
function expand(
  context: Context,
  node: NodeOf<'call'>,
  definition: LetDefinition,
  operands: Value[],
): Value {
  const { name, parameters = [], statement } = definition;
  if (operands.length !== parameters.length)
    throw wrongCount(node, parameters.length, formOf(definition));
  context.calls.push(new Map(parameters.map((parameter, index) => [parameter, operands[index]])));
  try {
    return { ...evaluate(context, statement.value), node };
  } catch (error) {
    if (!(error instanceof Mistake) || context.calls.length > 1) throw error;
    const message = `In this call of ${code(name.text)}: ${error.message}`;
    throw new Mistake(error.code, message, node, error.fixes).rootedIn(
      error.root ?? `call ${error.range.start}`,
    );
  } finally {
    context.calls.pop();
  }
}
