import type { Discretisation } from '../discretisation/discretisation';
import { difference, substituteVariables, variable } from '../problem/algebra';
import { derivative } from '../problem/derivative';
import { COORDINATES, gradientName, type Expression } from '../problem/expression';

/** The squared error against the problem's `exact` fields in the energy norm, and their energy. */
export function trueError(
  { model, terms, integrator, space }: Discretisation,
  values: Float64Array,
): { squaredError: number; exactEnergy: number } {
  const exact = new Map<string, Expression>();
  for (const { unknown, value } of model.problem.exact) {
    exact.set(unknown, value);
    for (let axis = 0; axis < model.dimension; axis++) {
      exact.set(gradientName(unknown, axis), derivative(value, COORDINATES[axis]));
    }
  }
  const error = new Map(
    [...exact].map(([name, value]) => [name, difference(value, variable(name))]),
  );

  const degree = 2 * space.order + (model.dimension === 2 ? 6 : 2);
  const energyOf = (field: Map<string, Expression>, kind: 'energy' | 'variation'): number =>
    terms.reduce((total, { zone, [kind]: energy }) => {
      const [integrand] = substituteVariables([energy], field);
      return total + integrator.integrate(zone, integrand, values, degree);
    }, 0);
  return {
    squaredError: Math.abs(energyOf(error, 'energy')),
    exactEnergy: energyOf(exact, 'variation'),
  };
}
