// In a slender or high-contrast body the rounding of the matrix entries alone spoils the solution,
// and no residual of that matrix shows it. The residual from the cells' own strains does.
import type { Discretisation } from '../../discretisation/discretisation';
import { withArena } from '../../kernels/arena';
import type { Preconditioning } from '../../krylov/iteration';
import { projectOnFree } from '../../linalg/held-nodes';
import { combine, dot } from '../../linalg/vectors';
import { solveRoughly } from '../linear/rough-solve';
import type { AssembledSystem } from '../step/system';

/** The relative error, in the energy norm, that is left alone. */
const HARMLESS = 1e-7;
const MOST_ROUNDS = 8;

export function isRoundingHarmless(diagonal: number, energy: number): boolean {
  return Number.EPSILON * diagonal <= HARMLESS * energy;
}

/** Defect correction. Returns the energy norm of the error that is left. */
export function correctRounding(
  discretisation: Discretisation,
  system: AssembledSystem,
  preconditioner: Preconditioning,
  values: Float64Array,
  energy: number,
): number {
  return withArena((arena) => {
    const residual = arena.reals(values.length);
    const correction = arena.reals(values.length);
    let error = Infinity;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      discretisation.applyStiffness(values, residual);
      combine(1, system.load, -1, residual);
      projectOnFree(system.held, residual);
      solveRoughly(system.matrix, preconditioner, residual, correction, 1e-3);

      const size = Math.sqrt(Math.abs(dot(residual, correction)));
      if (size >= error) return size;
      combine(1, correction, 1, values);
      discretisation.continuity?.fillIn(values);
      error = size;
      if (error <= HARMLESS * Math.sqrt(energy)) break;
    }
    return error;
  });
}
