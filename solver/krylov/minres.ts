// Paige and Saunders 1975: the iterate with the least residual, in the norm of the preconditioner.
import type { Arena } from '../kernels/arena';
import type { Operator } from '../linalg/operator';
import { combine, copy, dot, norm } from '../linalg/vectors';
import { Breakdown, finite } from './conjugate-gradients';
import { setResidual } from './directions';
import type { Iteration, IterationMethod } from './iteration';
import { extremeSingularValues, type UpperColumn } from './singular-values';
import type { Spectrum } from './tridiagonal';

/** A negative v · B v of this size, against the terms that v was summed from, is rounding. */
const ROUNDING = 1e-20;
/** A residual this far below the first is treated as none, before its square underflows. */
const VANISHED = 1e-100;

interface Rotation {
  cosine: number;
  sine: number;
}

/** The operator is symmetric, of any sign. The preconditioner B is positive. */
export class MinimalResiduals implements Iteration {
  readonly isIndefinite = true;
  readonly residual: Float64Array;
  residualNorm: number;

  /** The last two Lanczos vectors q, each of length 1 in the norm of B, and B times the last. */
  private basis: [earlier: Float64Array, latest: Float64Array];
  private preconditioned: Float64Array;
  private directions: [earlier: Float64Array, latest: Float64Array];
  private readonly image: Float64Array;
  /** The entry of the Lanczos matrix between the last two vectors. */
  private coupling = 0;
  private rotations: [earlier: Rotation, latest: Rotation];
  /** The triangular factor that the rotations leave of the Lanczos matrix. */
  private readonly factor: UpperColumn[] = [];
  /** The norm of the residual, with a sign. */
  private remainder: number;
  private readonly firstNorm: number;

  constructor(
    private readonly operator: Operator,
    private readonly preconditioner: Operator,
    rightHandSide: Float64Array,
    private readonly solution: Float64Array,
    arena: Arena,
  ) {
    const vector = (): Float64Array => arena.reals(operator.size);
    this.residual = vector();
    this.basis = [vector(), vector()];
    this.directions = [vector(), vector()];
    this.preconditioned = vector();
    this.image = vector();
    const noRotation = { cosine: 1, sine: 0 };
    this.rotations = [noRotation, noRotation];

    setResidual(operator, rightHandSide, solution, this.residual);
    this.residualNorm = finite(norm(this.residual));
    copy(this.residual, this.basis[1]);
    this.firstNorm = this.remainder = this.normalise(this.basis[1], 0);
  }

  get preconditionedNorm(): number {
    return Math.abs(this.remainder);
  }

  step(): void {
    if (this.preconditionedNorm <= VANISHED * this.firstNorm) {
      this.remainder = this.residualNorm = 0;
      return;
    }
    const [earlierBasis, latestBasis] = this.basis;
    const [earlierDirection, latestDirection] = this.directions;
    const [earlier, latest] = this.rotations;
    const { coupling, image, preconditioned } = this;

    this.operator.apply(preconditioned, image);
    const diagonal = finite(dot(preconditioned, image));
    const twoAbove = earlier.sine * coupling;
    const above = latest.sine * diagonal + earlier.cosine * latest.cosine * coupling;
    const unrotated = latest.cosine * diagonal - earlier.cosine * latest.sine * coupling;
    combine(1, preconditioned, -twoAbove, earlierDirection);
    combine(-above, latestDirection, 1, earlierDirection);

    combine(1, image, -coupling, earlierBasis);
    combine(-diagonal, latestBasis, 1, earlierBasis);
    this.coupling = this.normalise(earlierBasis, diagonal ** 2 + coupling ** 2);
    this.basis = [latestBasis, earlierBasis];

    const pivot = Math.hypot(unrotated, this.coupling);
    if (pivot === 0) throw new Breakdown('The matrix is singular.');
    const rotation = { cosine: unrotated / pivot, sine: this.coupling / pivot };
    this.rotations = [latest, rotation];
    this.factor.push({ pivot, above, twoAbove });
    combine(0, image, 1 / pivot, earlierDirection);
    this.directions = [latestDirection, earlierDirection];
    this.advance(rotation);
  }

  /** The least and the largest size of an eigenvalue of B A, estimated from within. */
  spectrum(): Spectrum {
    return this.factor.length > 0
      ? extremeSingularValues(this.factor)
      : { smallest: 1, largest: 1 };
  }

  private advance({ cosine, sine }: Rotation): void {
    combine(cosine * this.remainder, this.directions[1], 1, this.solution);
    this.remainder *= -sine;
    combine(cosine * this.remainder, this.basis[1], sine ** 2, this.residual);
    this.residualNorm = finite(norm(this.residual));
  }

  /** Scales a vector, and B times it, by its length in the norm of B. Returns that length. */
  private normalise(vector: Float64Array, squaredTerms: number): number {
    const { preconditioned } = this;
    this.preconditioner.apply(vector, preconditioned);
    const squared = finite(dot(vector, preconditioned));
    if (squared < -ROUNDING * squaredTerms && squaredTerms > 0) {
      throw new Breakdown('The preconditioner is not positive definite.');
    }
    if (squared <= 0) return 0;
    const length = Math.sqrt(squared);
    combine(0, vector, 1 / length, preconditioned);
    combine(0, preconditioned, 1 / length, vector);
    return length;
  }
}

export const MINRES: IterationMethod = {
  name: 'minres',
  help: 'Minimal residuals, which also serve the indefinite systems that a pressure brings.',
  servesPressure: true,
  start: ({ operator, preconditioner, rightHandSide, solution }, arena) =>
    new MinimalResiduals(operator, preconditioner, rightHandSide, solution, arena),
};
