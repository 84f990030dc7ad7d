// Flexible conjugate gradients: each direction is made conjugate to the last ones explicitly, so
// the preconditioner need be neither symmetric nor linear.
import type { Arena } from '../kernels/arena';
import type { Operator } from '../linalg/operator';
import { clear, dot, norm } from '../linalg/vectors';
import { numberOf } from '../problem/settings';
import { finite, UNDERFLOW } from './conjugate-gradients';
import { advance, conjugate, newDirection, setResidual, type Direction } from './directions';
import type { Iteration, IterationMethod } from './iteration';
import { Lanczos, type Spectrum } from './tridiagonal';

export const FLEXIBLE_CG: IterationMethod = {
  name: 'flexible_cg',
  help: 'Conjugate gradients for a preconditioner that is not symmetric or iterates by itself.',
  isFlexible: true,
  options: [
    {
      name: 'directions',
      type: { kind: 'integer', range: { atLeast: 1, atMost: 50 } },
      help: 'How many earlier directions each new one is made conjugate to.',
      default: '1',
    },
  ],
  start({ operator, preconditioner, rightHandSide, solution, options }, arena) {
    const kept = numberOf(options.directions);
    return new FlexibleCg(operator, preconditioner, arena, kept).start(rightHandSide, solution);
  },
};

/** So many steps from zero, as an approximate inverse that is not linear. */
export function innerSteps(
  operator: Operator,
  preconditioner: Operator,
  steps: number,
  arena: Arena,
): Operator {
  const cg = new FlexibleCg(operator, preconditioner, arena, steps - 1);
  return {
    size: operator.size,
    apply(b, x) {
      clear(x);
      cg.start(b, x);
      for (let step = 0; step < steps; step++) cg.step();
    },
  };
}

export class FlexibleCg implements Iteration {
  iterations = 0;
  /** By how much the last step lowered the squared energy norm of the error. */
  lastGain = 0;
  readonly residual: Float64Array;

  /** The one to come first, then the earlier ones from the newest on. */
  private readonly directions: Direction[];
  private solution: Float64Array = new Float64Array(0);
  /** r · B r, once B r is in the direction to come. */
  private weight: number | undefined;
  private lanczos = new Lanczos();

  constructor(
    private readonly operator: Operator,
    private readonly preconditioner: Operator,
    arena: Arena,
    kept = 1,
  ) {
    this.residual = arena.reals(operator.size);
    this.directions = Array.from({ length: kept + 1 }, () => newDirection(operator.size, arena));
  }

  /** Begins anew, from what `solution` holds. */
  start(rightHandSide: Float64Array, solution: Float64Array): this {
    setResidual(this.operator, rightHandSide, solution, this.residual);
    this.solution = solution;
    this.iterations = 0;
    this.weight = undefined;
    this.lanczos = new Lanczos();
    return this;
  }

  get residualNorm(): number {
    return finite(norm(this.residual));
  }

  get preconditionedNorm(): number {
    return Math.sqrt(Math.abs(this.precondition()));
  }

  step(): void {
    const weight = this.precondition();
    const [direction, ...earlier] = this.directions;
    this.lastGain = 0;
    if (Math.abs(weight) < UNDERFLOW) return;

    this.operator.apply(direction.vector, direction.image);
    conjugate(direction, earlier.slice(0, this.iterations));
    const length = advance(direction, this.solution, this.residual);
    this.lastGain = length ** 2 * direction.energy;
    this.weight = undefined;
    if (length === 0) {
      // The earlier directions left nothing of this one, and would do so again. Forget them.
      for (const other of earlier) other.energy = 0;
      return;
    }
    this.lanczos.add(Math.abs(weight), Math.abs(length));
    // The oldest makes room for the one to come.
    this.directions.unshift(...this.directions.splice(-1));
    this.iterations++;
  }

  /** Those of the symmetric preconditioner with which CG would have taken these steps. */
  spectrum(): Spectrum {
    return this.lanczos.spectrum();
  }

  private precondition(): number {
    if (this.weight !== undefined) return this.weight;
    const { vector } = this.directions[0];
    this.preconditioner.apply(this.residual, vector);
    return (this.weight = finite(dot(this.residual, vector)));
  }
}
