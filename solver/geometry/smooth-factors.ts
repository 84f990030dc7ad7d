// Takes an expression with kinks and jumps apart into smooth ones.
import {
  constant,
  constantValue,
  difference,
  isZero,
  negative,
  operation,
  product,
  quotient,
  square,
  sum,
} from '../problem/algebra';
import { derivative } from '../problem/derivative';
import { evaluator } from '../problem/evaluate';
import { COORDINATES, type Expression, nodesOf } from '../problem/expression';
import type { Box } from './box';
import { evenly } from './curves';

const MOST_FACTORS = 600;

class TooIntricate extends Error {}

/**
 * Smooth expressions whose zero sets hold every place in the box where the sign of the given one
 * changes, and usually more. Undefined if there would be too many.
 */
export function smoothFactors(root: Expression, box: Box): Expression[] | undefined {
  try {
    const sources = [root, ...nodesOf([root]).flatMap((node) => jumpsOf(node, box))];
    const smooth = limited(sources.filter((source) => !isStepwise(source))).flatMap((source) =>
      branchesOf(source, box),
    );
    return limited(smooth.flatMap(factorsOf).filter((factor) => factor.kind !== 'constant'));
  } catch (error) {
    if (error instanceof TooIntricate) return undefined;
    throw error;
  }
}

function limited<T>(list: T[]): T[] {
  if (list.length > MOST_FACTORS) throw new TooIntricate();
  return list;
}

function isStepwise(expression: Expression): boolean {
  return COORDINATES.every((name) => isZero(derivative(expression, name)));
}

/** Expressions that vanish where this one operation jumps. */
function jumpsOf(node: Expression, box: Box): Expression[] {
  if (node.kind !== 'operation') return [];
  const [a, b] = node.operands;
  switch (node.operator) {
    case 'floor':
    case 'ceil':
      return integersTaken(a, box).map((whole) => difference(a, whole));
    case 'mod':
      return integersTaken(quotient(a, b), box).map((whole) => difference(a, product(whole, b)));
    case 'sign':
    case 'atan2':
      return [a];
    case 'less':
    case 'lessOrEqual':
      return [difference(a, b)];
    default:
      return [];
  }
}

/** The whole numbers from just below to just above the values on a grid over the box. */
function integersTaken(expression: Expression, { low, high }: Box): number[] {
  const points = low.reduce<number[][]>(
    (partial, start, axis) =>
      partial.flatMap((point) => evenly(12, start, high[axis]).map((value) => [...point, value])),
    [[]],
  );
  const values = points.map(evaluator(expression)).filter(Number.isFinite);
  const least = Math.floor(Math.min(...values));
  const count = Math.ceil(Math.max(...values)) - least + 1;
  if (count > MOST_FACTORS) throw new TooIntricate();
  return Array.from({ length: count }, (_, i) => least + i);
}

/** Smooth expressions, one of which agrees with the given one at each point. */
function branchesOf(root: Expression, box: Box): Expression[] {
  const known = new Map<Expression, Expression[]>();
  const visit = (node: Expression): Expression[] => {
    const branches = known.get(node) ?? limited(expand(node));
    known.set(node, branches);
    return branches;
  };
  const expand = (node: Expression): Expression[] => {
    if (node.kind !== 'operation') return [node];
    const [a, b, c] = node.operands;
    switch (node.operator) {
      case 'abs':
        return visit(a).flatMap((branch) => [branch, negative(branch)]);
      case 'min':
      case 'max':
        return [...visit(a), ...visit(b)];
      case 'if':
        return [...visit(b), ...visit(c)];
      case 'floor':
      case 'ceil':
        return integersTaken(a, box).map(constant);
      case 'mod':
        return jumpsOf(node, box).flatMap(visit);
      case 'sign':
        return [-1, 1].map(constant);
      case 'less':
      case 'lessOrEqual':
        return [0, 1].map(constant);
      default:
        return node.operands
          .reduce<Expression[][]>(
            (lists, operand) =>
              limited(lists.flatMap((list) => visit(operand).map((next) => [...list, next]))),
            [[]],
          )
          .map((operands) => operation(node.operator, ...operands));
    }
  };
  return visit(root);
}

interface Term {
  weight: number;
  node: Expression;
}

function termsOf(node: Expression, weight: number): Term[] {
  if (node.kind !== 'operation') return isZero(node) ? [] : [{ weight, node }];
  const [a, b] = node.operands;
  const [first, second] = node.operands.map(constantValue);
  const { operator } = node;
  if (operator === 'negate') return termsOf(a, -weight);
  if (operator === 'add' || operator === 'subtract') {
    return limited([...termsOf(a, weight), ...termsOf(b, operator === 'add' ? weight : -weight)]);
  }
  if (operator === 'multiply' && first !== undefined) return termsOf(b, weight * first);
  if (operator === 'multiply' && second !== undefined) return termsOf(a, weight * second);
  if (operator === 'divide' && second !== undefined) return termsOf(a, weight / second);
  return [{ weight, node }];
}

/** Splits products, and clears roots and quotients, so that lines and circles show as such. */
function factorsOf(expression: Expression): Expression[] {
  const terms = termsOf(expression, 1);
  const isRoot = ({ node }: Term): boolean => node.kind === 'operation' && node.operator === 'sqrt';
  const varying = terms.filter(({ node }) => node.kind !== 'constant');
  const roots = varying.filter(isRoot);
  const [term] = roots.length === 1 ? roots : varying;
  if (term?.node.kind !== 'operation') return [expression];

  const others = terms.filter((other) => other !== term);
  const target = sum(...others.map(({ weight, node }) => product(-weight / term.weight, node)));
  const [a, b] = term.node.operands;
  if (roots.length === 1) return factorsOf(difference(a, square(target)));
  const value = constantValue(target);
  if (value === undefined) return [expression];
  switch (term.node.operator) {
    case 'multiply':
      return value === 0 ? [a, b].flatMap(factorsOf) : [expression];
    case 'divide':
      return [difference(a, product(value, b)), b].flatMap(factorsOf);
    case 'power': {
      const exponent = constantValue(b);
      if (exponent === undefined) return [expression];
      const root = Math.abs(value) ** (1 / exponent);
      const bases = Number.isInteger(exponent) && root > 0 ? [root, -root] : [root];
      return bases.flatMap((base) => factorsOf(difference(a, base)));
    }
    case 'atan2':
      return factorsOf(difference(product(Math.cos(value), a), product(Math.sin(value), b)));
    default:
      return [expression];
  }
}
