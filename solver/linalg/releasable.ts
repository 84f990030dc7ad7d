import type { Arena } from '../kernels/arena';
import type { Operator } from './operator';

/** An operator that can give its memory back, and is built anew if it is needed after that. */
export class Releasable implements Operator {
  readonly size: number;
  private operator: Operator | undefined;

  /** `operator` lives in `arena`, and so does what `rebuild` makes. */
  constructor(
    operator: Operator,
    private readonly arena: Arena,
    private readonly rebuild: () => Operator,
  ) {
    this.operator = operator;
    this.size = operator.size;
  }

  apply(x: Float64Array, result: Float64Array): void {
    this.operator ??= this.rebuild();
    this.operator.apply(x, result);
  }

  release(): void {
    this.arena.free();
    this.operator = undefined;
  }
}
