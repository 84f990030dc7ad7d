import {
  constant,
  difference,
  dot,
  isZero,
  negative,
  operation,
  product,
  quotient,
  square,
  sum,
} from './algebra';
import { nodesOf, type Expression, type Leaf } from './expression';

type Operation = Extract<Expression, { kind: 'operation' }>;

/** The partial derivative by one variable. Jumps count as flat. */
export function derivative(root: Expression, name: string): Expression {
  return chainRule(root, (leaf) =>
    constant(Number(leaf.kind === 'variable' && leaf.name === name)),
  );
}

/** The derivative of an expression, given the derivatives of its leaves. */
export function chainRule(root: Expression, slopeOfLeaf: (leaf: Leaf) => Expression): Expression {
  const slopes = new Map<Expression, Expression>();
  const slopeOf = (node: Expression): Expression => slopes.get(node) ?? constant(0);
  for (const node of nodesOf([root])) {
    if (node.kind !== 'operation') {
      slopes.set(node, slopeOfLeaf(node));
    } else if (!node.operands.map(slopeOf).every(isZero)) {
      slopes.set(node, slopeOfOperation(node, node.operands.map(slopeOf)));
    }
  }
  return slopeOf(root);
}

function slopeOfOperation(node: Operation, [da, db, dc]: Expression[]): Expression {
  const [a, b] = node.operands;
  switch (node.operator) {
    case 'add':
    case 'subtract':
      return operation(node.operator, da, db);
    case 'negate':
      return negative(da);
    case 'multiply':
      return dot([da, a], [b, db]);
    case 'divide':
      return quotient(difference(da, product(node, db)), b);
    case 'power': {
      const byBase = product(b, operation('power', a, difference(b, 1)), da);
      return sum(byBase, product(node, operation('log', a), db));
    }
    case 'min':
      return operation('if', operation('less', a, b), da, db);
    case 'max':
      return operation('if', operation('less', a, b), db, da);
    case 'mod':
      return difference(da, product(db, operation('floor', quotient(a, b))));
    case 'abs':
      return product(operation('sign', a), da);
    case 'sqrt':
      return quotient(da, product(2, node));
    case 'exp':
      return product(node, da);
    case 'log':
      return quotient(da, a);
    case 'sin':
      return product(operation('cos', a), da);
    case 'cos':
      return negative(product(operation('sin', a), da));
    case 'tan':
      return product(sum(1, square(node)), da);
    case 'asin':
      return quotient(da, operation('sqrt', difference(1, square(a))));
    case 'acos':
      return negative(quotient(da, operation('sqrt', difference(1, square(a)))));
    case 'atan':
      return quotient(da, sum(1, square(a)));
    case 'atan2':
      return quotient(difference(product(b, da), product(a, db)), sum(square(a), square(b)));
    case 'sinh':
      return product(operation('cosh', a), da);
    case 'cosh':
      return product(operation('sinh', a), da);
    case 'tanh':
      return product(difference(1, square(node)), da);
    case 'if':
      return isZero(db) && isZero(dc) ? db : operation('if', a, db, dc);
    case 'sign':
    case 'floor':
    case 'ceil':
    case 'less':
    case 'lessOrEqual':
    case 'equal':
    case 'and':
    case 'or':
    case 'not':
    case 'noise':
      return constant(0);
  }
}
