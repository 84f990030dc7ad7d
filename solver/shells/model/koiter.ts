// Koiter's linear model of a thin shell. The unknowns are the covariant components of the
// displacement u_1 A^1 + u_2 A^2 + u_3 N, each divided by a constant that makes it a length.
import { DISPLACEMENTS } from '../../physics/elasticity/declaration';
import { FACE_STRESSES, MEMBRANE_FORCES, MOMENTS } from '../../physics/shell/declaration';
import { constant, difference, dot, negative, operation, product } from '../../problem/algebra';
import { quotient, square, sum, variable, type Term } from '../../problem/algebra';
import type { Expression } from '../../problem/expression';
import { AXES, byPair, scaled, type Chart, type Vector } from '../surface/chart';

/** How often by each parameter. The first three are all that a tangential component needs. */
export const DERIVATIVES = [
  [0, 0],
  [1, 0],
  [0, 1],
  [2, 0],
  [1, 1],
  [0, 2],
];

/** The derivatives of the unknowns that strains depend on, in the order of the kernel. */
export const JETS = [3, 3, 6].flatMap((count, component) =>
  DERIVATIVES.slice(0, count).map((orders) => ({
    name: `u${component + 1} ${orders.join('')}`,
    component,
    orders,
  })),
);

/** A quantity that is linear in the displacement: a coefficient for each of the `JETS`. */
export type Linear = Expression[];

export interface Section {
  thickness: Expression;
  young: Expression;
  poisson: Expression;
}

export interface Law {
  /** Six quantities whose squares add up to the energy for each unit of the parameters' area. */
  energyStrains: Linear[];
  fields: Map<string, Expression>;
}

export interface Kinematics {
  /** The displacement that each unknown stands for. */
  directions: Vector[];
  /** Each unknown as the product of the displacement with a vector. */
  measures: Vector[];
  /** The components 11, 22 and 12 in the chart's frame. */
  stretching: Linear[];
  bending: Linear[];
}

export function valueOfLinear(linear: Linear): Expression {
  return dot(
    linear,
    JETS.map(({ name }) => variable(name)),
  );
}

function combined(...terms: [Term, Linear][]): Linear {
  return JETS.map((_, jet) => sum(...terms.map(([factor, term]) => product(factor, term[jet]))));
}

/** `speeds` are typical lengths of the two tangents. */
export function kinematicsOf(chart: Chart, speeds: number[]): Kinematics {
  const { christoffel, curvature, mixedCurvature, curvatureSlope, duals, normal, frame } = chart;
  const scales = [...speeds, 1];
  const u = (component: number, ...by: number[]): Linear =>
    JETS.map((jet) => {
      const isOrder = AXES.every((a) => jet.orders[a] === by.filter((b) => a === b).length);
      return constant(jet.component === component && isOrder ? scales[component] : 0);
    });
  const overAxes = (term: (l: number) => [Term, Linear]): [Term, Linear][] => AXES.map(term);

  const covariantSlope = byPair((l, b) =>
    combined([1, u(l, b)], ...overAxes((m) => [negative(christoffel[m][l][b]), u(m)])),
  );
  const gamma = byPair((a, b) =>
    combined(
      [0.5, covariantSlope[a][b]],
      [0.5, covariantSlope[b][a]],
      [negative(curvature[a][b]), u(2)],
    ),
  );
  const rho = byPair((a, b) =>
    combined(
      [1, u(2, a, b)],
      ...overAxes((l) => [negative(christoffel[l][a][b]), u(2, l)]),
      ...overAxes((l) => [mixedCurvature[l][a], covariantSlope[l][b]]),
      ...overAxes((l) => [mixedCurvature[l][b], covariantSlope[l][a]]),
      ...overAxes((l) => [curvatureSlope[l][a][b], u(l)]),
      ...overAxes((l) => [negative(product(curvature[a][l], mixedCurvature[l][b])), u(2)]),
    ),
  );

  // The first direction of the frame is normal to A^2.
  const shares = byPair((i, a) => (i === 0 && a === 1 ? constant(0) : dot(frame[i], duals[a])));
  const inFrame = (tensor: Linear[][], i: number, j: number): Linear =>
    combined(
      ...AXES.flatMap((a) => overAxes((b) => [product(shares[i][a], shares[j][b]), tensor[a][b]])),
    );
  const [stretching, bending] = [gamma, rho].map((tensor) => [
    inFrame(tensor, 0, 0),
    inFrame(tensor, 1, 1),
    inFrame(tensor, 0, 1),
  ]);
  return {
    directions: [...duals, normal].map((vector, index) => scaled(scales[index], vector)),
    measures: [...chart.tangents, normal].map((vector, index) => scaled(1 / scales[index], vector)),
    stretching,
    bending,
  };
}

export function lawOf(chart: Chart, kinematics: Kinematics, section: Section): Law {
  const { thickness, young, poisson } = section;
  const membrane = quotient(product(young, thickness), difference(1, square(poisson)));
  const flexural = product(membrane, square(thickness), 1 / 12);
  const root = (...factors: Term[]): Expression => operation('sqrt', product(...factors));

  const weighted = (stiffness: Expression, [e11, e22, e12]: Linear[]): Linear[] => {
    const weight = root(stiffness, chart.area);
    return [
      combined([weight, e11], [product(weight, poisson), e22]),
      combined([product(weight, root(difference(1, square(poisson)))), e22]),
      combined([product(weight, root(2, difference(1, poisson))), e12]),
    ];
  };
  const resultants = (stiffness: Expression, strains: Linear[]): Expression[] => {
    const [e11, e22, e12] = strains.map(valueOfLinear);
    return scaled(stiffness, [
      sum(e11, product(poisson, e22)),
      sum(e22, product(poisson, e11)),
      product(difference(1, poisson), e12),
    ]);
  };

  const { stretching, bending } = kinematics;
  const forces = resultants(membrane, stretching);
  // At the height ζ above the mid-surface the strain is γ - ζ ρ.
  const moments = resultants(negative(flexural), bending);
  return {
    energyStrains: [...weighted(membrane, stretching), ...weighted(flexural, bending)],
    fields: new Map([
      ...displacementFields(kinematics),
      ...named(MEMBRANE_FORCES, forces),
      ...named(MOMENTS, moments),
      ...named(FACE_STRESSES, faceStresses(forces, moments, thickness)),
    ]),
  };
}

function named(names: string[], values: Expression[]): [string, Expression][] {
  return names.map((name, index) => [name, values[index]]);
}

function displacementFields({ directions }: Kinematics): [string, Expression][] {
  const unknowns = JETS.filter(({ orders }) => orders === DERIVATIVES[0]).map(({ name }) =>
    variable(name),
  );
  const cartesian = DISPLACEMENTS.map((_, axis) =>
    dot(
      unknowns,
      directions.map((direction) => direction[axis]),
    ),
  );
  return [...named(DISPLACEMENTS, cartesian), ['un', unknowns[2]]];
}

function faceStresses(forces: Vector, moments: Vector, thickness: Expression): Expression[] {
  const faces = [6, -6].map((lever) => {
    const [s11, s22, s12] = forces.map((force, index) =>
      quotient(sum(force, quotient(product(lever, moments[index]), thickness)), thickness),
    );
    const squares = [sum(s11, s22), difference(s11, s22), s12].map(square);
    return operation('sqrt', dot([0.25, 0.75, 3], squares));
  });
  return [operation('max', ...faces), ...faces];
}
