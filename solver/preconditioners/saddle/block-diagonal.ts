// Silvester and Wathen 1994: one preconditioner for A, and one for the mass matrix of the pressure.
// The iterations of MINRES then depend neither on the mesh nor on the compressibility.
import type { Arena } from '../../kernels/arena';
import type { Operator } from '../../linalg/operator';
import { sumOfMatrices } from '../../linalg/row-builder';
import { centre, type SaddleBlocks } from '../../linalg/saddle-point';
import { symmetricSweeps } from '../sweeps';

export interface BlockDiagonal extends Operator {
  motion: Operator;
  pressure: Operator;
}

export function blockDiagonalOf(motion: Operator, pressure: Operator): BlockDiagonal {
  const first = motion.size;
  return {
    motion,
    pressure,
    size: first + pressure.size,
    apply(x, result) {
      motion.apply(x.subarray(0, first), result.subarray(0, first));
      pressure.apply(x.subarray(first), result.subarray(first));
    },
  };
}

/** A symmetric Gauss-Seidel sweep inverts a mass matrix nearly as well as a factor would. */
export function pressureSweep(
  { mass, compliance, levels }: Pick<SaddleBlocks, 'mass' | 'compliance' | 'levels'>,
  arena: Arena,
): Operator {
  const matrix = compliance ? sumOfMatrices(mass, 1, compliance, arena) : mass;
  const smoother = symmetricSweeps(matrix, 1, arena);
  return {
    size: mass.nodes,
    apply(load, pressure) {
      smoother.apply(load, pressure);
      centre(levels, pressure);
    },
  };
}
