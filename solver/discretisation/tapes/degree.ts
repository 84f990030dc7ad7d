// Chooses the quadrature for an integrand from its expression tree.
import { isSimplex } from '../../mesh/cell-shapes';
import type { Form } from '../../physics/physics';
import { constantValue, isZero } from '../../problem/algebra';
import {
  COORDINATES,
  isPressure,
  nodesOf,
  NORMAL,
  variablesOf,
  type Expression,
} from '../../problem/expression';
import { isStabilised } from './cell-variables';
import type { CellKind } from './point-frame';

/** What is added for an integrand, or a cell map, that is not a polynomial. */
const ALLOWANCE = 2;

/** Data that varies is sampled at about this many points at least, however coarse the mesh. */
const LEAST_SAMPLES = 30_000;

export function degreeForForm(kind: CellKind, unknowns: readonly string[], form: Form): number {
  const highest = (terms: Expression[], testDegree: number): number[] =>
    terms.filter((term) => !isZero(term)).map((x) => degreeOf(kind, unknowns, x) + testDegree);
  const values = form.value.flatMap((term, row) =>
    highest([term], degreeOfUnknown(kind, unknowns[row])),
  );
  const gradients = highest(form.gradient.flat(), gradientDegree(kind));
  // The weight of a stabilisation is no polynomial, but need not be integrated well.
  const most = isStabilised(form.gradient.flat()) ? 2 * kind.element.order : Infinity;
  return onCell(kind, Math.min(most, Math.max(0, ...values, ...gradients)));
}

export function degreeForIntegrand(
  kind: CellKind,
  unknowns: readonly string[],
  integrand: Expression,
): number {
  return onCell(kind, degreeOf(kind, unknowns, integrand));
}

/**
 * Degree 2p leaves an error of higher order than the elements' own. More than that pays only on a
 * coarse mesh, where data may vary much within a cell.
 */
function onCell({ element: { shape, order }, isCurved, isFine }: CellKind, degree: number): number {
  const forCoarseCells = shape.dimension < 3 ? 4 : 2;
  const enough = Math.min(degree, 2 * order + (isFine ? 0 : forCoarseCells));
  if (!isSimplex(shape)) return Math.max(enough, 2 * order);
  // The Jacobian determinant of a curved simplex is integrated exactly.
  return isCurved ? Math.max(enough + ALLOWANCE, shape.dimension * (order - 1)) : enough;
}

/** A pressure is stored like the other unknowns, but has one order less. */
function degreeOfUnknown({ element: { order } }: CellKind, name = ''): number {
  return isPressure(name) ? Math.max(1, order - 1) : order;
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
  return unknowns.includes(name) ? degreeOfUnknown(kind, name) : gradientDegree(kind);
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

/** A narrow peak in the data could fall between the points of a coarse mesh, unseen. */
export function degreeToResolve(data: Expression[], cells: number, dimension: number): number {
  if (dimension === 0 || !isRough(data)) return 0;
  const pointsPerAxis = (LEAST_SAMPLES / cells) ** (1 / dimension);
  // Few distinct degrees mean few tapes.
  const rounded = Math.min(2 ** Math.floor(Math.log2(pointsPerAxis)), dimension === 3 ? 8 : 32);
  return rounded < 4 ? 0 : 2 * rounded - dimension;
}

const POLYNOMIAL = ['add', 'subtract', 'negate', 'multiply'];

/** Whether the expressions apply anything but sums, products and whole powers to coordinates. */
function isRough(expressions: Expression[]): boolean {
  return nodesOf(expressions).some((node) => {
    if (node.kind !== 'operation' || POLYNOMIAL.includes(node.operator)) return false;
    const [, second] = node.operands;
    if (node.operator === 'divide' && second.kind === 'constant') return false;
    if (node.operator === 'power' && second.kind === 'constant' && second.value === 2) return false;
    return COORDINATES.some((name) => variablesOf([node]).has(name));
  });
}
