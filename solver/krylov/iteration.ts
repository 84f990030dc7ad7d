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
  /** What a tolerance refers to in each norm, if that is not the right-hand side. */
  readonly references?: Record<'residual' | 'preconditioned', number>;
  /** The mean count of the iteration that runs inside each step, if there is one. */
  readonly innerIterations?: number;
  /** Updates the solution in place. */
  step(): void;
  /** If it runs elsewhere: the solution and the residual are up to date only after this. */
  fetch?(): void;
  /**
   * Estimates of the extreme eigenvalues of B A. The error of the solution is taken to be at most
   * `preconditionedNorm` over the root of the smallest, and that enters every error bar.
   */
  spectrum(): Spectrum;
}

/** A preconditioner, with what an iteration may want to know of it. */
export interface Preconditioning extends Operator {
  /** It is not symmetric or not linear, so only a flexible iteration can use it. */
  isVariable?: boolean;
  /** It converges as an iteration by itself. */
  isCycle?: boolean;
  /** If it iterates by itself: the steps of all its applications so far. */
  innerIterations?: () => number;
  /** It is their sum. */
  parts?: Operator[];
}

export interface IterationInput {
  operator: Operator;
  preconditioner: Preconditioning;
  rightHandSide: Float64Array;
  /** Holds the start. */
  solution: Float64Array;
  options: Settings;
}

/** A value of `solver { method }`. */
export interface IterationMethod extends Choice {
  /** It solves the indefinite system of a problem with a pressure. */
  servesPressure?: boolean;
  /** It bears a preconditioner that is not symmetric or not linear. */
  isFlexible?: boolean;
  /** It needs the parts of an additive preconditioner. */
  weighsParts?: boolean;
  /** Why it cannot serve such a system and what would, or nothing if it can. */
  refusal?(traits: SystemTraits, options: Settings): string | undefined;
  start(input: IterationInput, arena: Arena): Iteration;
}
