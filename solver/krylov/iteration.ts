import type { Arena } from '../kernels/arena';
import type { Operator } from '../linalg/operator';
import type { SystemTraits } from '../linalg/system-traits';
import type { Choice, Settings } from '../problem/settings';
import type { Spectrum } from './tridiagonal';

/** An iteration for A x = b, a step at a time: the caller decides when to stop, and may go on later. */
export interface Iteration {
  /** r = b - A x */
  readonly residual: Float64Array;
  readonly residualNorm: number;
  /** What `norm = preconditioned` measures: the root of r · B r. */
  readonly preconditionedNorm: number;
  /** The spectrum then holds sizes of eigenvalues, and the error is over the smallest, not its root. */
  readonly isIndefinite?: boolean;
  /** Updates the solution in place. */
  step(): void;
  /**
   * Estimates of the extreme eigenvalues of B A. The error of the solution is taken to be at most
   * `preconditionedNorm` over the root of the smallest, and that enters every error bar.
   */
  spectrum(): Spectrum;
}

export interface IterationInput {
  operator: Operator;
  preconditioner: Operator;
  rightHandSide: Float64Array;
  /** Holds the start. */
  solution: Float64Array;
  options: Settings;
}

/** A value of `solver { method }`. */
export interface IterationMethod extends Choice {
  /** It solves the indefinite system of a problem with a pressure. */
  servesPressure?: boolean;
  /** Why it cannot serve such a system and what would, or nothing if it can. */
  refusal?(traits: SystemTraits, options: Settings): string | undefined;
  start(input: IterationInput, arena: Arena): Iteration;
}
