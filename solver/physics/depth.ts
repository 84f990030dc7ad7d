import { product, variable } from '../problem/algebra';
import type { Expression } from '../problem/expression';
import type { PhysicsDeclaration, Settings } from '../problem/settings';
import { scalarOf } from './physics';

/** The circumference in a body of revolution, else the thickness if there is one. */
export function depthOf(declaration: PhysicsDeclaration, material: Settings): Expression {
  if (declaration.axisymmetric) return product(2 * Math.PI, variable('x'));
  return scalarOf(material.thickness, 1);
}
