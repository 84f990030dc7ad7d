// The additive multilevel scheme (Jung 1999, algorithms 3.9 and 3.10): Σ P C Pᵀ over the levels.
import type { Operator } from '../../linalg/operator';
import { levelsFrom, type Level } from './levels/level';
import type { Selection } from './levels/selection';

/** The C of one level. */
export interface Term {
  operator: Operator;
  /** If its result is an adding vector, the nodes where. All levels then share one exchange. */
  adding?: Selection;
}

export class LevelSum implements Operator {
  readonly size: number;
  private readonly levels: Level[];
  private readonly terms: Term[];
  /** From the second level on. */
  private readonly loads: Float64Array[];
  private readonly results: Float64Array[];

  constructor(top: Level, termOn: (level: Level) => Term) {
    this.size = top.size;
    this.levels = levelsFrom(top);
    this.terms = this.levels.map(termOn);
    this.loads = this.levels.slice(1).map((level) => level.vector());
    this.results = this.levels.slice(1).map((level) => level.vector());
  }

  /** One for each level. */
  get parts(): Operator[] {
    return this.levels.map((_, index) => ({
      size: this.size,
      apply: (b, x) => this.sumOver(index, index, b, x),
    }));
  }

  apply(b: Float64Array, x: Float64Array): void {
    this.sumOver(0, this.levels.length - 1, b, x);
  }

  private sumOver(first: number, last: number, b: Float64Array, x: Float64Array): void {
    const { levels, terms } = this;
    const [loads, results] = [
      [b, ...this.loads],
      [x, ...this.results],
    ];
    for (let index = 0; index < last; index++) {
      levels[index].below?.restrict(loads[index], loads[index + 1]);
    }
    const pending: [Selection, Float64Array][] = [];
    for (let index = first; index <= last; index++) {
      const { operator, adding } = terms[index];
      operator.apply(loads[index], results[index]);
      if (adding) pending.push([adding, results[index]]);
    }
    levels[0].layout.exchange.accumulate(...pending);
    for (let index = last - 1; index >= 0; index--) {
      const mode = index < first ? 'set' : 'add';
      levels[index].below?.interpolate(results[index + 1], mode, results[index]);
    }
  }
}
