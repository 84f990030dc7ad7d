// The seam between a step and the kind of its system: with a pressure, or on the nodes alone.
import type { Field } from '../../elements/space';
import type { Arena } from '../../kernels/arena';
import type { LinearExport } from '../exports';
import type { LinearSolve } from '../linear/linear-solve';
import type { Solvable } from '../linear/solvable';
import type { AssembledSystem } from './system';

/** The linear system of one mesh, and the way between its unknowns and the nodal values. */
export interface Equations {
  readonly system: AssembledSystem;
  readonly solvable: Solvable;
  /** What the linear solve works on. */
  readonly free: Float64Array;
  startFrom(start: Start): void;
  /** Sets the nodal values, the prescribed ones included, to what the solve has reached. */
  updateValues(linear: LinearSolve): Measures;
  /** Fills a zero field with the response to another nodal load, to about this relative error. */
  solveRoughly(
    linear: LinearSolve,
    load: Float64Array,
    field: Float64Array,
    tolerance: number,
  ): void;
  exported(arena: Arena): LinearExport;
}

/** The solution on the mesh before, to start from. */
export interface Start extends Field {
  parentCells: Int32Array;
  /** Its estimated error, absolute. */
  error: number;
}

export interface Measures {
  energy: number;
  /** A smaller energy is rounding noise. */
  noise: number;
  /** In the energy norm, with the error of the linear solve. 0 where rounding is harmless. */
  roundingError: number;
}

/** Against the sum of a_ii u_i². */
export const NOISE = 1e-25;
