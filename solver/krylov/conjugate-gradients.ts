import type { Arena } from '../kernels/arena';
import { parallelKernel } from '../kernels/kernel';
import type { Operator } from '../linalg/operator';
import { combine, dot, norm } from '../linalg/vectors';
import type { Iteration, IterationMethod } from './iteration';
import { Lanczos, type Spectrum } from './tridiagonal';

const GRAIN = 16384;
/** A product of two vectors below this has lost its digits to underflow. */
export const UNDERFLOW = 1e-290;

const advanceIterate =
  parallelKernel<
    [step: number, p: Float64Array, q: Float64Array, x: Float64Array, r: Float64Array]
  >('advanceIterate');

/** The matrix or the preconditioner is not positive definite, or a number is not finite. */
export class Breakdown extends Error {}

export const CG: IterationMethod = {
  name: 'cg',
  help: 'Preconditioned conjugate gradients.',
  start: ({ operator, preconditioner, rightHandSide, solution }, arena) =>
    new ConjugateGradients(operator, preconditioner, rightHandSide, solution, arena),
};

/**
 * Preconditioned conjugate gradients, a step at a time: the caller decides when to stop, and may
 * go on later. `solution` holds the start and is updated in place.
 */
export class ConjugateGradients implements Iteration {
  iterations = 0;
  /** Of the residual r that the recurrence carries, which falls on below the rounding floor. */
  residualNorm: number;
  /** By how much the last step lowered the squared energy norm of the error. */
  lastGain = 0;

  readonly residual: Float64Array;
  private readonly direction: Float64Array;
  /** In turn B r and A times the direction. */
  private readonly image: Float64Array;
  /** r · B r, once it is known for the present residual. The last step seldom needs it. */
  private weight: number | undefined;
  private previousWeight = Infinity;
  private readonly lanczos = new Lanczos();

  /** In place of the right-hand side it takes the start's residual too, and works in that array. */
  constructor(
    private readonly operator: Operator,
    private readonly preconditioner: Operator,
    given: Float64Array | { residual: Float64Array },
    private readonly solution: Float64Array,
    arena: Arena,
  ) {
    this.residual = 'residual' in given ? given.residual : arena.reals(operator.size);
    this.direction = arena.reals(operator.size);
    this.image = arena.reals(operator.size);
    if (given instanceof Float64Array) {
      if (norm(solution) !== 0) operator.apply(solution, this.residual);
      combine(1, given, -1, this.residual);
    }
    this.residualNorm = finite(norm(this.residual));
  }

  /** The root of r · B r. */
  get preconditionedNorm(): number {
    return Math.sqrt(this.precondition());
  }

  /** With no residual left, it changes nothing and is not counted. */
  step(): void {
    const { direction, image, residual, solution } = this;
    const weight = this.precondition();
    this.lastGain = 0;
    if (weight === 0) {
      this.residualNorm = 0;
      return;
    }

    combine(1, image, weight / this.previousWeight, direction);
    this.operator.apply(direction, image);
    const curvature = finite(dot(direction, image));
    if (curvature <= 0) throw new Breakdown('The matrix is not positive definite.');

    const length = weight / curvature;
    const squares = advanceIterate(
      solution.length,
      GRAIN,
      length,
      direction,
      image,
      solution,
      residual,
    );
    this.residualNorm = Math.sqrt(finite(squares));
    this.lastGain = length * weight;
    this.iterations++;
    this.lanczos.add(weight, length);
    this.previousWeight = weight;
    this.weight = undefined;
  }

  spectrum(): Spectrum {
    return this.lanczos.spectrum();
  }

  /** Leaves B r in `image` and returns r · B r. */
  private precondition(): number {
    if (this.weight !== undefined) return this.weight;
    if (this.residualNorm ** 2 < UNDERFLOW) return (this.weight = 0);
    this.preconditioner.apply(this.residual, this.image);
    const weight = finite(dot(this.residual, this.image));
    const hasUnderflowed = this.iterations > 0 && Math.abs(weight) < UNDERFLOW;
    if (hasUnderflowed) return (this.weight = 0);
    if (weight <= 0) throw new Breakdown('The preconditioner is not positive definite.');
    return (this.weight = weight);
  }
}

export function finite(value: number): number {
  if (!Number.isFinite(value))
    throw new Breakdown('The iteration met a number that is not finite.');
  return value;
}
