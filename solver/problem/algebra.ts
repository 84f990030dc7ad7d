// Builds expressions, folding constants and dropping zeros and ones on the way.
import { nodesOf, type Expression, type Leaf } from './expression';
import { OPERATORS, type Operator } from './operators';

/** An expression, or a number that stands for a constant. */
export type Term = Expression | number;

export function constant(value: number): Expression {
  return { kind: 'constant', value };
}

export function variable(name: string): Expression {
  return { kind: 'variable', name };
}

export function constantValue(expression: Expression): number | undefined {
  return expression.kind === 'constant' ? expression.value : undefined;
}

export function isZero(expression: Expression): boolean {
  return constantValue(expression) === 0;
}

export function operation(operator: Operator, ...terms: Term[]): Expression {
  const operands = terms.map((term) => (typeof term === 'number' ? constant(term) : term));
  const values = operands.map(constantValue);
  if (values.every((value) => value !== undefined)) {
    const compute: (...values: number[]) => number = OPERATORS[operator];
    return constant(compute(...values));
  }
  return shortcut(operator, operands, values) ?? { kind: 'operation', operator, operands };
}

function shortcut(
  operator: Operator,
  [first, second, third]: Expression[],
  [a, b]: (number | undefined)[],
): Expression | undefined {
  switch (operator) {
    case 'add':
      if (a === 0) return second;
      return b === 0 ? first : undefined;
    case 'subtract':
      if (a === 0) return operation('negate', second);
      return b === 0 ? first : undefined;
    case 'multiply':
      if (a === 0 || b === 0) return constant(0);
      if (a === 1) return second;
      return b === 1 ? first : undefined;
    case 'divide':
      return a === 0 || b === 1 ? first : undefined;
    case 'power':
      if (b === 0) return constant(1);
      return b === 1 ? first : undefined;
    case 'if':
      if (a === undefined) return undefined;
      return a !== 0 ? second : third;
    default:
      return undefined;
  }
}

export function sum(...terms: Term[]): Expression {
  return terms.reduce<Expression>((total, term) => operation('add', total, term), constant(0));
}

export function product(...terms: Term[]): Expression {
  return terms.reduce<Expression>((total, term) => operation('multiply', total, term), constant(1));
}

export function difference(a: Term, b: Term): Expression {
  return operation('subtract', a, b);
}

export function quotient(a: Term, b: Term): Expression {
  return operation('divide', a, b);
}

export function negative(a: Term): Expression {
  return operation('negate', a);
}

export function square(a: Term): Expression {
  return product(a, a);
}

export function dot(a: readonly Term[], b: readonly Term[]): Expression {
  return sum(...a.map((component, index) => product(component, b[index])));
}

export function norm(vector: readonly Term[]): Expression {
  return operation('sqrt', dot(vector, vector));
}

/** Replaces the leaves for which `replacement` has an answer. Shared subtrees stay shared. */
export function substitute(
  roots: readonly Expression[],
  replacement: (leaf: Leaf) => Expression | undefined,
): Expression[] {
  const rebuilt = new Map<Expression, Expression>();
  const lookUp = (node: Expression): Expression => rebuilt.get(node) ?? node;
  for (const node of nodesOf(roots)) {
    if (node.kind !== 'operation') {
      rebuilt.set(node, replacement(node) ?? node);
    } else if (node.operands.some((operand) => lookUp(operand) !== operand)) {
      rebuilt.set(node, operation(node.operator, ...node.operands.map(lookUp)));
    }
  }
  return roots.map(lookUp);
}

export function substituteVariables(
  roots: readonly Expression[],
  values: ReadonlyMap<string, Expression>,
): Expression[] {
  return substitute(roots, (leaf) =>
    leaf.kind === 'variable' ? values.get(leaf.name) : undefined,
  );
}
