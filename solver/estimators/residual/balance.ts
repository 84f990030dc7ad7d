// The strong form behind a region's weak form: -div(flux) = source, one row for each unknown.
import type { ZoneTerms } from '../../discretisation/weak-form';
import type { Form } from '../../physics/physics';
import { constant, difference, quotient, substituteVariables, sum } from '../../problem/algebra';
import { gradientName, type Expression } from '../../problem/expression';
import { adjugate, determinant, squareMatrix, type Tensor } from '../../problem/matrices';

export interface Balance {
  flux: Expression[][];
  source: Expression[];
  /** The coefficients of the scalar problem whose energy weights the residuals. */
  conductivity: Tensor;
  absorption: Expression;
}

export function balanceOf({ stiffness, load }: ZoneTerms, unknowns: readonly string[]): Balance {
  return {
    flux: stiffness.gradient.map((row, component) =>
      row.map((entry, axis) => difference(entry, load.gradient[component][axis])),
    ),
    source: load.value.map((value, component) => difference(value, stiffness.value[component])),
    conductivity: conductivityOf(stiffness, unknowns),
    absorption: absorptionOf(stiffness, unknowns),
  };
}

/** The same balance with other expressions in place of some variables. */
export function substituted(balance: Balance, values: Map<string, Expression>): Balance {
  return {
    ...balance,
    flux: balance.flux.map((row) => substituteVariables(row, values)),
    source: substituteVariables(balance.source, values),
  };
}

/**
 * For several unknowns, the stiffness against waves along each axis. The harmonic mean over the
 * polarisations follows shear, not bulk, so that a nearly incompressible body hides no error.
 */
function conductivityOf(stiffness: Form, unknowns: readonly string[]): Tensor {
  const dimension = stiffness.gradient[0].length;
  const modulus = (row: number, i: number, column: number, j: number): Expression =>
    coefficientOf(stiffness.gradient[row][i], gradientName(unknowns[column], j), unknowns);
  return squareMatrix(dimension, (i, j) => {
    if (unknowns.length === 1) return modulus(0, i, 0, j);
    if (i !== j) return constant(0);
    const acoustic = squareMatrix(unknowns.length, (row, column) => modulus(row, i, column, i));
    return quotient(determinant(acoustic), meanDiagonal(adjugate(acoustic)));
  });
}

/** With several unknowns some direction may be free of it, so it is not counted on. */
function absorptionOf(stiffness: Form, unknowns: readonly string[]): Expression {
  if (unknowns.length > 1) return constant(0);
  return coefficientOf(stiffness.value[0], unknowns[0], unknowns);
}

function meanDiagonal(matrix: Tensor): Expression {
  return quotient(sum(...matrix.map((row, index) => row[index])), matrix.length);
}

/** The factor of one variable in an expression that is linear in the unknowns and their slopes. */
function coefficientOf(linear: Expression, name: string, unknowns: readonly string[]): Expression {
  const names = unknowns.flatMap((unknown) => [
    unknown,
    ...[0, 1, 2].map((axis) => gradientName(unknown, axis)),
  ]);
  const unit = new Map(names.map((other) => [other, constant(Number(other === name))]));
  return substituteVariables([linear], unit)[0];
}
