// Rounding in the matrix spoils a very thin shell that bends without stretching. The residual from
// the cells' own stresses shows that, and mends it.
import { withArena } from '../../kernels/arena';
import { projectOnFree } from '../../linalg/held-nodes';
import { diagonalEnergy } from '../../linalg/sparse-matrix';
import { combine, dot } from '../../linalg/vectors';
import { internalForces } from '../../shells/reading/internal-forces';
import { fieldOf, type ShellSystem } from '../../shells/assembly/system';
import { loadOnJumps } from '../../shells/assembly/twins';
import type { LinearSolve } from '../linear/linear-solve';
import { solveRoughly } from '../linear/rough-solve';

/** The relative error, in the energy norm, that is left alone. */
const HARMLESS = 1e-6;
const MOST_ROUNDS = 12;

/**
 * Corrects `free`, whose energy is about `energy`, unless the iteration has left a larger error than
 * rounding can. Returns the norms of what is left of the two.
 */
export function correctShellRounding(
  system: ShellSystem,
  { preconditioner, algebraicError }: LinearSolve,
  free: Float64Array,
  energy: number,
): { algebraic: number; rounding: number } {
  const { space, matrix, held, load } = system;
  if (energy === 0) return { algebraic: algebraicError, rounding: 0 };
  const noise = (Number.EPSILON * diagonalEnergy(matrix, free)) / Math.sqrt(energy);
  const harmless = HARMLESS * Math.sqrt(energy);
  if (noise <= Math.max(harmless, algebraicError))
    return { algebraic: algebraicError, rounding: noise };

  const rounding = withArena((arena) => {
    const [residual, correction] = [arena.reals(space.size), arena.reals(space.size)];
    let error = Infinity;
    for (let round = 0; round < MOST_ROUNDS && error > harmless; round++) {
      const forces = internalForces(fieldOf(system, free), space.grid.allCells);
      residual.set(
        loadOnJumps(
          space.twins,
          forces.map((force, at) => load[at] - force),
        ),
      );
      projectOnFree(held, residual);
      solveRoughly(matrix, preconditioner, residual, correction, 1e-2);

      const size = Math.sqrt(Math.abs(dot(residual, correction)));
      if (size >= error) return size;
      combine(1, correction, 1, free);
      error = size;
    }
    return error;
  });
  return { algebraic: 0, rounding };
}
