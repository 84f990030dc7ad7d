// Variables that only a stabilised form reads: the size of the cell, and second derivatives.
import { tabulate } from '../../elements/lagrange';
import { between, combination } from '../../elements/small-matrices';
import { gradientOf } from '../../physics/physics';
import { constant, product, substituteVariables, sum, variable } from '../../problem/algebra';
import { chainRule } from '../../problem/derivative';
import { variablesOf, type Expression } from '../../problem/expression';
import { PointFrame, type CellKind } from './point-frame';

/** An entry of the tensor M for which v · M v counts the squared node spacings along v. */
export function metricName(row: number, column: number): string {
  return `metric ${Math.min(row, column)} ${Math.max(row, column)}`;
}

/** A second derivative of the first unknown. */
export function curvatureName(first: number, second: number): string {
  return `curvature ${first} ${second}`;
}

export function isStabilised(terms: readonly Expression[]): boolean {
  return variablesOf(terms).has(metricName(0, 0));
}

/** Puts these variables in terms of a frame's inputs. */
export function resolveCellVariables(
  terms: Expression[],
  frame: PointFrame,
  kind: CellKind,
  points: number[][],
  unknowns: readonly string[],
): Expression[] {
  if (!isStabilised(terms)) return terms;
  const slope = slopesIn(frame, kind, points, unknowns);
  const gradient = frame.resolve(gradientOf(unknowns[0], kind.element.shape.dimension));
  const slopes = barycentricSlopes(frame, kind);
  const values = new Map<string, Expression>();
  for (const i of gradient.keys()) {
    for (const j of gradient.keys()) {
      const squares = sum(...slopes.map((row) => product(row[i], row[j])));
      values.set(metricName(i, j), product(kind.element.order ** 2 / 2, squares));
      values.set(curvatureName(i, j), slope(gradient[i], j));
    }
  }
  return substituteVariables(terms, values);
}

/** The gradients of all barycentric coordinates, up to their signs, so that no corner is special. */
function barycentricSlopes({ inverseJacobian }: PointFrame, { element }: CellKind): Expression[][] {
  let first = 0;
  return element.shape.factors.flatMap((size) => {
    const rows = inverseJacobian.slice(first, (first += size));
    return [...rows, rows[0].map((_, axis) => sum(...rows.map((row) => row[axis])))];
  });
}

/**
 * Differentiates expressions of a frame's inputs along x, y or z. Each input is a function of the
 * element's own space, so its values at the nodes give its reference derivatives exactly.
 */
export function slopesIn(
  frame: PointFrame,
  kind: CellKind,
  points: number[][],
  unknowns: readonly string[],
): (expression: Expression, axis: number) => Expression {
  const atNodes = new PointFrame(kind, kind.element.nodes, unknowns).inputs;
  const bases = tabulate(kind.element, points);
  const slopeOfInput = (name: string, along: number): Expression => {
    const input = atNodes.get(name);
    if (!input || input.rows.every((row) => isSame(row, input.rows[0]))) return constant(0);
    const rows = bases.map((basis) => combination(basis[along], input.rows));
    frame.inputs.set(`${name} by ${along}`, { ...input, rows });
    return variable(`${name} by ${along}`);
  };
  return (expression, axis) =>
    chainRule(expression, (leaf) => {
      if (leaf.kind !== 'variable') return constant(0);
      const terms = frame.inverseJacobian.map((row, along) =>
        product(row[axis], slopeOfInput(leaf.name, along)),
      );
      return sum(...terms);
    });
}

function isSame(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  return between(a, b).every((gap) => gap === 0);
}
