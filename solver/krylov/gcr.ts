// Generalised conjugate residuals (Eisenstat, Elman and Schultz 1983). Each step leaves the least
// residual that the directions so far allow, whether or not the matrix is symmetric.
import type { Arena } from '../kernels/arena';
import { combine, dot, norm } from '../linalg/vectors';
import { numberOf } from '../problem/settings';
import { finite } from './conjugate-gradients';
import { setResidual } from './directions';
import type { Iteration, IterationInput, IterationMethod } from './iteration';
import { probeOnce } from './probe';
import type { Spectrum } from './tridiagonal';

const DEFAULT_RESTART = 30;
/** A direction that keeps less than this share of its image depends on the earlier ones. */
const INDEPENDENT = 1e-10;

export const GCR: IterationMethod = {
  name: 'gcr',
  help: 'Generalised conjugate residuals, which need no symmetry. The default with a velocity.',
  isFlexible: true,
  options: [
    {
      name: 'restart',
      type: { kind: 'integer', range: { atLeast: 1, atMost: 500 } },
      help: 'How many directions are kept before they are all dropped. Each takes two vectors.',
      default: String(DEFAULT_RESTART),
    },
    {
      name: 'directions',
      type: { kind: 'integer', range: { atLeast: 1, atMost: 500 } },
      help: 'How many of the latest directions each new one is made orthogonal to.',
      default: 'all since the restart',
    },
  ],
  start: (input, arena) => new ConjugateResiduals(input, arena),
};

class ConjugateResiduals implements Iteration {
  readonly residual: Float64Array;
  residualNorm: number;
  readonly spectrum: () => Spectrum;

  /** Their images under A are orthonormal. */
  private readonly directions: { vector: Float64Array; image: Float64Array }[] = [];
  private kept = 0;
  private isPreconditioned = false;

  constructor(
    private readonly input: IterationInput,
    private readonly arena: Arena,
  ) {
    const { operator, preconditioner, rightHandSide, solution } = input;
    this.residual = arena.reals(operator.size);
    setResidual(operator, rightHandSide, solution, this.residual);
    this.residualNorm = norm(this.residual);
    this.spectrum = probeOnce(operator, preconditioner, this.residual);
  }

  get preconditionedNorm(): number {
    return Math.sqrt(Math.abs(dot(this.residual, this.nextDirection().vector)));
  }

  step(): void {
    const { input, residual } = this;
    const { vector, image } = this.nextDirection();
    this.isPreconditioned = false;
    input.operator.apply(vector, image);
    const whole = finite(norm(image));
    const oldest = Math.max(0, this.kept - (numberOf(input.options.directions) ?? this.kept));
    for (const earlier of this.directions.slice(oldest, this.kept)) {
      const share = dot(image, earlier.image);
      combine(-share, earlier.vector, 1, vector);
      combine(-share, earlier.image, 1, image);
    }
    const size = norm(image);
    if (size <= INDEPENDENT * whole) {
      this.kept = 0;
      return;
    }
    for (const part of [vector, image]) combine(0, part, 1 / size, part);

    const length = dot(residual, image);
    combine(length, vector, 1, input.solution);
    combine(-length, image, 1, residual);
    this.residualNorm = norm(residual);
    this.kept = (this.kept + 1) % (numberOf(input.options.restart) ?? DEFAULT_RESTART);
  }

  /** Its vector is B r. */
  private nextDirection(): { vector: Float64Array; image: Float64Array } {
    const { arena, residual } = this;
    const room = (): Float64Array => arena.reals(residual.length);
    const direction = (this.directions[this.kept] ??= { vector: room(), image: room() });
    if (!this.isPreconditioned) this.input.preconditioner.apply(residual, direction.vector);
    this.isPreconditioned = true;
    return direction;
  }
}
