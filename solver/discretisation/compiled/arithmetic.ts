// Straight-line arithmetic on the numbers of two cells at once, in which nothing is computed twice.
import type { FunctionWriter, Local, PairOperator } from '../../kernels/generated/function-writer';

/** A longer function is no faster than a tape, since it does not fit the processor's cache. */
const MOST_OPERATIONS = 3000;
/** Numbers that agree in so many digits differ only by the rounding of the basis' tables. */
const DIGITS = 14;
/** Against the largest weight of a sum, a smaller one is what rounding left of a zero. */
const NOISE = 1e-15;

/** The work is left to the tape. */
export class NotCompiled extends Error {}

export interface Term {
  coefficient: number;
  value: Local;
}

export class Arithmetic {
  /** The function reads these from a table. None is part of its code. */
  readonly numbers: number[] = [];
  private readonly known = new Map<string, Local>();

  /** `table` holds the address of the `numbers`. */
  constructor(
    private readonly writer: FunctionWriter,
    private readonly table: Local,
  ) {}

  number(value: number): Local {
    return this.once(value.toPrecision(DIGITS), () => {
      const index = this.numbers.push(value) - 1;
      return this.writer.loadTwice([this.table, 8 * index]);
    });
  }

  compute(operator: PairOperator, ...operands: Local[]): Local {
    const commutes = operator === 'add' || operator === 'multiply';
    if (commutes) operands.sort((a, b) => a - b);
    const key = `${operator} ${operands.join()}`;
    return this.once(key, () => this.writer.compute(operator, operands));
  }

  scaled(factor: number, value: Local): Local {
    if (factor === 1) return value;
    if (factor === -1) return this.compute('negate', value);
    return this.compute('multiply', this.number(factor), value);
  }

  /** In the order of the terms, so that a difference cancels as it is written. */
  sum(terms: Term[]): Local {
    if (terms.length === 0) return this.number(0);
    const [first, ...others] = terms;
    let total = this.scaled(first.coefficient, first.value);
    for (const { coefficient, value } of others) {
      const operator = coefficient < 0 ? 'subtract' : 'add';
      total = this.compute(operator, total, this.scaled(Math.abs(coefficient), value));
    }
    return total;
  }

  /** By symmetry many weights of a basis are of equal size, and their terms share one product. */
  weightedSum(weights: ArrayLike<number>, valueAt: (index: number) => Local): Local {
    const least = NOISE * Math.max(...Array.from(weights, Math.abs));
    const bySize = new Map<string, number[]>();
    for (let index = 0; index < weights.length; index++) {
      if (Math.abs(weights[index]) <= least) continue;
      const size = Math.abs(weights[index]).toPrecision(DIGITS);
      bySize.set(size, [...(bySize.get(size) ?? []), index]);
    }
    const terms = [...bySize.values()].map((indices): Term => {
      const coefficient = weights[indices[0]];
      const signed = indices.map((index) => ({
        coefficient: Math.sign(weights[index] * coefficient),
        value: valueAt(index),
      }));
      return { coefficient, value: this.sum(signed) };
    });
    // A sum that starts with a positive term needs no negation.
    return this.sum(terms.sort((a, b) => b.coefficient - a.coefficient));
  }

  once(key: string, write: () => Local): Local {
    let local = this.known.get(key);
    if (local !== undefined) return local;
    if (this.known.size > MOST_OPERATIONS) throw new NotCompiled();
    local = write();
    this.known.set(key, local);
    return local;
  }
}
