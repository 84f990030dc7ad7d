import { type Expression, nodesOf } from '../problem/expression';

/** The coefficients of 1, u, v, u², uv and v². */
export type Quadratic = number[];

/** For each two of 1, u and v, the place of their product. */
const PRODUCTS = [
  [0, 1, 2],
  [1, 3, 4],
  [2, 4, 5],
];

/**
 * The expression as a polynomial in the distances u and v of two variables from an origin, if it is
 * one of degree two at most. An origin in the body keeps the coefficients from cancelling.
 */
export function asQuadratic(
  root: Expression,
  names: readonly string[],
  origin: readonly number[],
): Quadratic | undefined {
  const known = new Map<Expression, Quadratic>();
  for (const node of nodesOf([root])) {
    let result: Quadratic | undefined;
    if (node.kind === 'constant') {
      result = [node.value, 0, 0, 0, 0, 0];
    } else if (node.kind === 'variable' && names.includes(node.name)) {
      const axis = names.indexOf(node.name);
      result = [origin[axis], 1 - axis, axis, 0, 0, 0];
    } else if (node.kind === 'operation') {
      const [a, b] = node.operands.map((operand) => known.get(operand) ?? []);
      result = combine(node.operator, a, b);
    }
    if (!result) return undefined;
    known.set(node, result);
  }
  return known.get(root);
}

export function degreeOf(quadratic: Quadratic): number {
  const last = quadratic.findLastIndex((coefficient) => coefficient !== 0);
  return last > 2 ? 2 : Number(last > 0);
}

function combine(operator: string, a: Quadratic, b: Quadratic): Quadratic | undefined {
  switch (operator) {
    case 'add':
      return a.map((value, i) => value + b[i]);
    case 'subtract':
      return a.map((value, i) => value - b[i]);
    case 'negate':
      return a.map((value) => -value);
    case 'multiply':
      return times(a, b);
    case 'divide':
      return degreeOf(b) === 0 ? a.map((value) => value / b[0]) : undefined;
    case 'power':
      return degreeOf(b) === 0 && b[0] === 2 ? times(a, a) : undefined;
    default:
      return undefined;
  }
}

function times(a: Quadratic, b: Quadratic): Quadratic | undefined {
  if (degreeOf(a) + degreeOf(b) > 2) return undefined;
  if (degreeOf(a) === 0) return b.map((value) => a[0] * value);
  if (degreeOf(b) === 0) return a.map((value) => b[0] * value);
  const result = [0, 0, 0, 0, 0, 0];
  PRODUCTS.forEach((row, i) => row.forEach((place, j) => (result[place] += a[i] * b[j])));
  return result;
}
