import { AXISYMMETRIC_HEAT, DIFFUSION, HEAT } from './diffusion/declaration';
import { diffusion } from './diffusion/diffusion';
import {
  AXISYMMETRIC_ELASTICITY,
  ELASTICITY,
  PLANE_STRAIN,
  PLANE_STRESS,
} from './elasticity/declaration';
import { elasticity } from './elasticity/elasticity';
import { magnetostatics } from './magnetostatics/magnetostatics';
import type { Physics } from './physics';
import { stokes } from './stokes/stokes';

export const ALL_PHYSICS: Physics[] = [
  ...[DIFFUSION, HEAT, AXISYMMETRIC_HEAT].map(diffusion),
  ...[PLANE_STRESS, PLANE_STRAIN, AXISYMMETRIC_ELASTICITY, ELASTICITY].map(elasticity),
  stokes,
  magnetostatics,
];

export function physicsNamed(name: string): Physics {
  const physics = ALL_PHYSICS.find(({ declaration }) => declaration.name === name);
  if (!physics) throw new Error(`No physics is named ${name}.`);
  return physics;
}
