// Between the nodal values of a field and the unknowns of its linear system.
import type { Discretisation } from '../../discretisation/discretisation';
import { prolong } from '../../discretisation/prolong';
import type { Field } from '../../elements/space';
import { projectOnFree } from '../../linalg/held-nodes';
import { combine, copy } from '../../linalg/vectors';
import type { LinearSolve } from '../linear/linear-solve';
import { isMixed, type MixedSystem } from '../mixed/system';
import { correctRounding, diagonalEnergy, isRoundingHarmless } from '../reports/rounding';
import type { AssembledSystem } from './system';

/** The solution on the mesh before, to start from. */
export interface Start extends Field {
  parentCells: Int32Array;
  /** Its estimated error, absolute. */
  error: number;
}

export interface Unknowns {
  discretisation: Discretisation;
  system: AssembledSystem;
  /** What the linear solve works on. */
  free: Float64Array;
  /** At the nodes, the prescribed ones included. */
  values: Float64Array;
}

export interface Measures {
  energy: number;
  /** A smaller energy is rounding noise. */
  noise: number;
  /** In the energy norm, with the error of the linear solve. 0 where rounding is harmless. */
  roundingError: number;
}

/** Against the sum of a_ii u_i². */
const NOISE = 1e-25;

export function startFrom(start: Start, { discretisation, system, free, values }: Unknowns): void {
  const field = isMixed(system) ? values : free;
  prolong(start, start.parentCells, discretisation.space, field);
  combine(-1, system.base, 1, field);
  if (isMixed(system)) system.unknowns.sample(field, free);
  else projectOnFree(system.held, free);
}

/** Sets the nodal values to what the linear solve has reached. */
export function updateValues(unknowns: Unknowns, linear: LinearSolve): Measures {
  const { discretisation, system, free, values } = unknowns;
  copy(system.base, values);
  if (isMixed(system)) return updateMixedValues(unknowns, system, linear);
  const { hasFlow } = discretisation.model;
  if (!linear.isUnloaded) combine(hasFlow ? 1 : linear.bestMultiple, free, 1, values);
  discretisation.continuity?.fillIn(values);
  const energy = discretisation.energyOf(values);
  const diagonal = diagonalEnergy(system.matrix, values);
  const noise = NOISE * diagonal;

  const isRough = hasFlow || linear.algebraicError ** 2 > 1e-8 * energy;
  if (isRough || energy <= noise || isRoundingHarmless(diagonal, energy)) {
    return { energy, noise, roundingError: 0 };
  }
  const { preconditioner } = linear;
  const roundingError = correctRounding(discretisation, system, preconditioner, values, energy);
  return { energy: discretisation.energyOf(values), noise, roundingError };
}

function updateMixedValues(
  { discretisation, free, values }: Unknowns,
  system: MixedSystem,
  linear: LinearSolve,
): Measures {
  system.unknowns.addField(free, values);
  const energy = discretisation.energyOf(values);
  const diagonal = diagonalEnergy(system.matrix, system.saddle.split(free)[0]);
  const noise = NOISE * diagonal;
  if (energy <= noise || isRoundingHarmless(diagonal, energy)) {
    return { energy, noise, roundingError: 0 };
  }
  // No correction is tried, so all that rounding could do counts as error.
  const share = Math.min(1, (Number.EPSILON * diagonal) / energy);
  const roundingError = Math.hypot(share * Math.sqrt(energy), linear.algebraicError);
  return { energy, noise, roundingError };
}
