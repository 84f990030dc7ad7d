// Iterations that weigh the parts of an additive preconditioner anew in each step, so that the
// error is least in the energy norm (Jung 1999, algorithms 4.1 to 4.5).
import { withArena, type Arena } from '../kernels/arena';
import type { Operator } from '../linalg/operator';
import { combine, dot, norm } from '../linalg/vectors';
import { finite } from './conjugate-gradients';
import { advance, bestLengths, blend, conjugate, newDirection, setResidual } from './directions';
import type { Direction } from './directions';
import type { Iteration, IterationInput, IterationMethod } from './iteration';
import { probeOnce } from './probe';
import type { Spectrum } from './tridiagonal';

const VARIANTS = {
  joint: 'The best sum of the parts and the last step. It is the fastest as a rule.',
  gradient: 'The best sum of the parts alone. It is slow, like steepest descent.',
  separate: 'The best sum of the parts and of what each added to the last step.',
  conjugate: 'A step along each part, made conjugate to those of the last 20 iterations.',
  truncated: 'A step along each part, made conjugate to those of the last iteration.',
  tuned: 'Conjugate gradients, with fixed weights that 10 trial steps of `gradient` find.',
};

type Variant = keyof typeof VARIANTS;

/** How many earlier iterations the variants that step along each part remember. */
const MEMORY: Partial<Record<Variant, number>> = { conjugate: 20, truncated: 1 };
const TUNING_STEPS = 10;

export const VARIABLE_WEIGHTS: IterationMethod = {
  name: 'variable_weights',
  help: 'Finds the best weights for the parts of an additive preconditioner, if their scales differ.',
  weighsParts: true,
  options: [
    {
      name: 'variant',
      type: {
        kind: 'choice',
        choices: Object.entries(VARIANTS).map(([name, help]) => ({ name, help })),
      },
      help: 'Which directions a step may take.',
      default: 'joint',
    },
  ],
  start: (input, arena) =>
    new VariableWeights(input, (input.options.variant?.choice ?? 'joint') as Variant, arena),
};

class VariableWeights implements Iteration {
  readonly residual: Float64Array;
  readonly spectrum: () => Spectrum;
  private readonly parts: Operator[];
  /** One for each part. */
  private corrections: Direction[];
  /** What the variant keeps of the steps before. */
  private readonly earlier: Direction[];
  private tunedWeights: number[] | undefined;
  /** r · B r, once `corrections` are those of the present residual. */
  private weight: number | undefined;
  /** The weights of the parts in the last step. */
  private lengths: number[] = [];

  constructor(
    private readonly input: IterationInput,
    private readonly variant: Variant,
    private readonly arena: Arena,
  ) {
    const { operator, preconditioner, rightHandSide, solution } = input;
    this.parts = preconditioner.parts ?? [preconditioner];
    this.corrections = this.newDirections(this.parts.length);
    this.residual = arena.reals(operator.size);
    setResidual(operator, rightHandSide, solution, this.residual);
    this.spectrum = probeOnce(operator, preconditioner, this.residual);
    const kept = { joint: 1, tuned: 1, separate: this.parts.length };
    this.earlier = this.newDirections(kept[variant as keyof typeof kept] ?? 0);
  }

  get residualNorm(): number {
    return finite(norm(this.residual));
  }

  /** With all weights 1. */
  get preconditionedNorm(): number {
    return Math.sqrt(Math.abs(this.precondition()));
  }

  step(): void {
    this.precondition();
    const directions = this.variant === 'tuned' ? [this.tunedSum()] : this.corrections;
    for (const { vector, image } of directions) this.input.operator.apply(vector, image);
    const memory = MEMORY[this.variant];
    if (memory) this.stepAlongEach(memory);
    else this.stepAlongBestSum(directions);
    this.weight = undefined;
  }

  private stepAlongBestSum(fresh: Direction[]): void {
    const { earlier } = this;
    const all = [...fresh, ...earlier];
    const lengths = bestLengths(all, this.residual);
    all.forEach(({ vector, image }, index) => {
      combine(lengths[index], vector, 1, this.input.solution);
      combine(-lengths[index], image, 1, this.residual);
    });
    // What is kept of this step: the share of each part, or all in one.
    earlier.forEach((kept, index) => blend(0, kept, lengths[fresh.length + index], kept));
    if (earlier.length > 0) {
      fresh.forEach((part, index) =>
        blend(lengths[index], part, 1, earlier[index % earlier.length]),
      );
    }
    this.lengths = lengths;
  }

  private stepAlongEach(memory: number): void {
    const count = this.parts.length;
    for (const direction of this.corrections) {
      conjugate(direction, this.earlier);
      advance(direction, this.input.solution, this.residual);
      this.earlier.push(direction);
    }
    const isFull = this.earlier.length > memory * count;
    this.corrections = isFull ? this.earlier.splice(0, count) : this.newDirections(count);
  }

  /** The weighted sum of the corrections, in place of the first. */
  private tunedSum(): Direction {
    const weights = (this.tunedWeights ??= this.tune());
    const [sum] = this.corrections;
    this.corrections.forEach(({ vector }, part) =>
      combine(weights[part], vector, part === 0 ? 0 : 1, sum.vector),
    );
    return sum;
  }

  /** Steepest descent zigzags, so the weights are the geometric means over its last two steps. */
  private tune(): number[] {
    return withArena((scratch) => {
      const solution = scratch.reals(this.residual.length);
      const input = { ...this.input, rightHandSide: this.residual, solution };
      const trial = new VariableWeights(input, 'gradient', scratch);
      const steps = Array.from({ length: TUNING_STEPS }, () => {
        trial.step();
        return trial.lengths;
      });
      const [before, last] = steps.slice(-2);
      return last.map((length, part) => Math.sqrt(Math.abs(length * before[part])) || 1);
    });
  }

  private precondition(): number {
    if (this.weight !== undefined) return this.weight;
    let weight = 0;
    this.parts.forEach((part, index) => {
      part.apply(this.residual, this.corrections[index].vector);
      weight += dot(this.residual, this.corrections[index].vector);
    });
    return (this.weight = finite(weight));
  }

  private newDirections(count: number): Direction[] {
    return Array.from({ length: count }, () => newDirection(this.input.operator.size, this.arena));
  }
}
