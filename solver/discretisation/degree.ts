// Chooses the quadrature for an integrand from its expression tree.
import { isSimplex } from '../mesh/cell-shapes';
import type { Form } from '../physics/physics';
import { constantValue, isZero } from '../problem/algebra';
import { COORDINATES, nodesOf, NORMAL, type Expression } from '../problem/expression';
import type { CellKind } from './point-frame';

/** What is added for an integrand, or a cell map, that is not a polynomial. */
const ALLOWANCE = 2;

export function degreeForForm(kind: CellKind, unknowns: readonly string[], form: Form): number {
  const highest = (terms: Expression[], testDegree: number): number[] =>
    terms.filter((term) => !isZero(term)).map((x) => degreeOf(kind, unknowns, x) + testDegree);
  const values = highest(form.value, kind.element.order);
  const gradients = highest(form.gradient.flat(), gradientDegree(kind));
  return onCell(kind, Math.max(0, ...values, ...gradients));
}

export function degreeForIntegrand(
  kind: CellKind,
  unknowns: readonly string[],
  integrand: Expression,
): number {
  return onCell(kind, degreeOf(kind, unknowns, integrand));
}

function onCell({ element: { shape, order }, isCurved }: CellKind, degree: number): number {
  const enough = Math.min(degree, 2 * order + (shape.dimension === 2 ? 4 : 2));
  if (!isSimplex(shape)) return Math.max(enough, 2 * order);
  // The Jacobian determinant of a curved simplex is integrated exactly.
  return isCurved ? Math.max(enough + ALLOWANCE, shape.dimension * (order - 1)) : enough;
}

function gradientDegree({ element }: CellKind): number {
  return isSimplex(element.shape) ? element.order - 1 : element.order;
}

/** The polynomial degree on a straight cell, or a stand-in for it. */
function degreeOf(kind: CellKind, unknowns: readonly string[], root: Expression): number {
  const degrees = new Map<Expression, number>();
  for (const node of nodesOf([root])) {
    if (node.kind === 'variable') degrees.set(node, degreeOfVariable(kind, unknowns, node.name));
    if (node.kind !== 'operation') continue;
    const operands = node.operands.map((operand) => degrees.get(operand) ?? 0);
    degrees.set(node, degreeOfOperation(node, operands));
  }
  return degrees.get(root) ?? 0;
}

function degreeOfVariable(kind: CellKind, unknowns: readonly string[], name: string): number {
  if (COORDINATES.includes(name)) return 1;
  if (NORMAL.includes(name)) return 0;
  return unknowns.includes(name) ? kind.element.order : gradientDegree(kind);
}

function degreeOfOperation(node: Expression & { kind: 'operation' }, degrees: number[]): number {
  const highest = Math.max(...degrees);
  const [first, second] = degrees;
  if (highest === 0) return 0;
  switch (node.operator) {
    case 'add':
    case 'subtract':
    case 'negate':
      return highest;
    case 'multiply':
      return first + second;
    case 'divide':
      return second === 0 ? first : first + ALLOWANCE;
    case 'power': {
      const exponent = constantValue(node.operands[1]) ?? NaN;
      return Number.isInteger(exponent) && exponent > 0 ? first * exponent : highest + ALLOWANCE;
    }
    default:
      return highest + ALLOWANCE;
  }
}
