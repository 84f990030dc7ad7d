import type { Discretisation } from '../discretisation/discretisation';
import { gradientOf } from '../physics/physics';
import { difference, substituteVariables, variable } from '../problem/algebra';
import { derivative } from '../problem/derivative';
import { COORDINATES, gradientName, type Expression } from '../problem/expression';
import { exactPressures } from './exact-pressure';
import { densityBetween } from './monotone-energy';

/** By dimension: the exact fields are no polynomials, and quadrature is cheapest on a line. */
const EXTRA_DEGREES = [30, 6, 2];

/** The squared error against the problem's `exact` fields in the energy norm, and their energy. */
export function trueError(
  discretisation: Pick<Discretisation, 'model' | 'terms' | 'integrator' | 'space'>,
  values: Float64Array,
): { squaredError: number; exactEnergy: number } {
  const { model, terms, integrator, space } = discretisation;
  const exact = new Map<string, Expression>();
  for (const { unknown, value } of model.problem.exact) {
    exact.set(unknown, value);
    for (let axis = 0; axis < model.dimension; axis++) {
      exact.set(gradientName(unknown, axis), derivative(value, COORDINATES[axis]));
    }
  }
  const pressures = exactPressures(discretisation, exact);
  const fields = terms.map((_, index) => new Map([...exact, ...(pressures[index] ?? [])]));
  const errors = fields.map(
    (field) =>
      new Map([...field].map(([name, value]) => [name, difference(value, variable(name))])),
  );

  const degree = 2 * space.order + EXTRA_DEGREES[model.dimension - 1];
  const energyOf = (byZone: Map<string, Expression>[], kind: 'norm' | 'variation'): number =>
    terms.reduce((total, { zone, [kind]: energy }, index) => {
      const [integrand] = substituteVariables([energy], byZone[index]);
      return total + integrator.integrate(zone, integrand, values, degree);
    }, 0);
  const slopes = substituteVariables(gradientOf(model.unknowns[0], model.dimension), exact);
  const distance = (): number =>
    terms.reduce((total, { zone, stiffness }) => {
      const density = densityBetween(stiffness, model.unknowns[0], slopes);
      return total + integrator.integrate(zone, density, values, degree);
    }, 0);
  return {
    squaredError: Math.abs(model.isNonlinear ? distance() : energyOf(errors, 'norm')),
    exactEnergy: energyOf(fields, 'variation'),
  };
}
