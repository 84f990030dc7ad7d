// The preconditioner as an iteration of its own: x += ω B (b - A x).
import type { Arena } from '../kernels/arena';
import { combine, dot, norm } from '../linalg/vectors';
import { ProblemError } from '../problem/findings';
import { numberOf } from '../problem/settings';
import { formatNumber } from '../problem/wording';
import { finite, UNDERFLOW } from './conjugate-gradients';
import { setResidual } from './directions';
import type { Iteration, IterationInput, IterationMethod } from './iteration';
import { probeOnce, probeSpectrum } from './probe';
import type { Spectrum } from './tridiagonal';

export const RICHARDSON: IterationMethod = {
  name: 'richardson',
  help: 'The preconditioner alone, such as plain multigrid cycles. It shows their own rate.',
  isFlexible: true,
  options: [
    {
      name: 'damping',
      type: { kind: 'scalar', unit: '1', range: { above: 0 }, varies: false },
      help: 'The factor of each correction.',
      default: '1 for a cycle, else the best for the estimated spectrum',
    },
  ],
  start: (input, arena) => new Richardson(input, arena),
};

const PROBE_STEPS = 20;
/** The largest eigenvalue is estimated from below. */
const MARGIN = 1.05;

class Richardson implements Iteration {
  readonly residual: Float64Array;
  readonly spectrum: () => Spectrum;
  private readonly correction: Float64Array;
  private readonly image: Float64Array;
  private damping: number | undefined;
  /** r · B r, once `correction` is B r. */
  private weight: number | undefined;

  constructor(
    private readonly input: IterationInput,
    arena: Arena,
  ) {
    const { operator, preconditioner, rightHandSide, solution, options } = input;
    [this.residual, this.correction, this.image] = [0, 1, 2].map(() => arena.reals(operator.size));
    setResidual(operator, rightHandSide, solution, this.residual);
    this.damping = numberOf(options.damping) ?? (preconditioner.isCycle ? 1 : undefined);
    this.spectrum = probeOnce(operator, preconditioner, this.residual);
  }

  get residualNorm(): number {
    return finite(norm(this.residual));
  }

  get preconditionedNorm(): number {
    return Math.sqrt(Math.abs(this.precondition()));
  }

  step(): void {
    const { correction, image, residual } = this;
    const weight = this.precondition();
    if (Math.abs(weight) < UNDERFLOW) return;
    this.input.operator.apply(correction, image);
    // A step of this length would leave the energy of the error as it is.
    const limit = (2 * weight) / dot(correction, image);
    if (this.damping === undefined || this.damping >= limit)
      this.damping = this.dampingBelow(limit);
    combine(this.damping, correction, 1, this.input.solution);
    combine(-this.damping, image, 1, residual);
    this.weight = undefined;
  }

  private dampingBelow(limit: number): number {
    const { operator, preconditioner, options } = this.input;
    const { smallest, largest } = probeSpectrum(
      operator,
      preconditioner,
      this.residual,
      PROBE_STEPS,
    );
    const best = Math.min(2 / (smallest + MARGIN * largest), Math.abs(limit) / MARGIN);
    if (!options.damping) return best;
    const message =
      'With this damping the iteration diverges, so there are no results. Remove it, or try ' +
      `${formatNumber(best, 2)}.`;
    throw new ProblemError('not-converged', message, options.damping.source);
  }

  private precondition(): number {
    if (this.weight !== undefined) return this.weight;
    this.input.preconditioner.apply(this.residual, this.correction);
    return (this.weight = finite(dot(this.residual, this.correction)));
  }
}
