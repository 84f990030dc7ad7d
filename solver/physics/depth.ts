import { operation, product, substituteVariables, variable } from '../problem/algebra';
import type { Expression } from '../problem/expression';
import type { PhysicsDeclaration, Settings } from '../problem/settings';
import { scalarOf, type RegionLaw } from './physics';

/** A radius below this share of the body's size is what rounding left of 0. */
export const ON_AXIS = 1e-10;

/** The circumference in a body of revolution, else the thickness if there is one. */
export function depthOf(declaration: PhysicsDeclaration, material: Settings): Expression {
  if (declaration.axisymmetric) return product(2 * Math.PI, variable('x'));
  return scalarOf(material.thickness, 1);
}

/** Fields take their limits on the axis. Beside it by a rounding error, ux / x would be noise. */
export function withExactAxis(law: RegionLaw, size: number): RegionLaw {
  const fields = onExactAxis([...law.fields.values()], size);
  return { ...law, fields: new Map([...law.fields.keys()].map((name, at) => [name, fields[at]])) };
}

export function onExactAxis(expressions: Expression[], size: number): Expression[] {
  const radius = variable('x');
  const exact = operation('if', operation('less', radius, ON_AXIS * size), 0, radius);
  return substituteVariables(expressions, new Map([['x', exact]]));
}
