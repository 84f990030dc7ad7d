// `start = random`: a first error that has all modes in it, as many papers measure with.
import type { Arena } from '../../kernels/arena';
import { projectOnFree } from '../../linalg/held-nodes';
import { combine, norm } from '../../linalg/vectors';
import { noise } from '../../problem/operators';
import { operatorOf, type Solvable } from './solvable';

/** Fills `solution` and returns its residual. */
export function startAtRandom(
  system: Solvable,
  seed: number,
  solution: Float64Array,
  arena: Arena,
): Float64Array {
  const { rightHandSide, held } = system;
  for (let index = 0; index < solution.length; index++) solution[index] = noise(seed, index);
  if (held) projectOnFree(held, solution);
  const residual = arena.reals(solution.length);
  operatorOf(system).apply(solution, residual);

  // A start that outweighed the load would loosen the tolerance, by a factor that depends on units.
  const [load, response] = [norm(rightHandSide), norm(residual)];
  const scale = load > 0 && response > 0 ? load / response : 1;
  combine(0, rightHandSide, scale, solution);
  combine(1, rightHandSide, -scale, residual);
  return residual;
}
