// The dual problem of a nonsymmetric or nonlinear form has the transpose of its derivative.
import type { Discretisation } from '../../discretisation/discretisation';
import { withArena, type Arena } from '../../kernels/arena';
import { transposed } from '../../linalg/lu';
import type { Operator } from '../../linalg/operator';
import { matrixOperator } from '../../linalg/sparse-matrix';
import { drained } from '../heartbeats';
import { SideSolver } from '../linear/side-solver';
import { heldSystem } from '../step/system';

export interface Adjoint {
  /** Before any constraint. */
  whole: Operator;
  solve(rightHandSide: Float64Array, solution: Float64Array): void;
}

const TOLERANCE = 1e-6;

export function adjointAt(
  discretisation: Discretisation,
  values: Float64Array,
  arena: Arena,
): Adjoint {
  const whole = withArena((scratch) =>
    transposed(discretisation.assembleMatrix(scratch, values), arena),
  );
  const system = heldSystem(discretisation, { ...whole, values: arena.copyOfReals(whole.values) });
  const solver = new SideSolver(discretisation.model, system, arena);
  return {
    whole: matrixOperator(whole),
    solve: (rightHandSide, solution) => drained(solver.solve(rightHandSide, solution, TOLERANCE)),
  };
}
