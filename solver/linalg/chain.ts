// A tridiagonal M-matrix, given by its row sums and couplings. The elimination subtracts nothing, so
// it stays accurate where the condition number is far beyond one over the rounding unit.

/** The equation sink y + left (y - y_before) + right (y - y_after) = load, unless y is held. */
export interface ChainRow {
  sink: number;
  left: number;
  /** The logarithm of `left`, which may have underflowed. */
  logOfLeft: number;
  right: number;
  load: number;
  held?: number;
}

/** The row hangs on couplings that are too weak for floating point. */
export class Underflow extends Error {
  constructor(readonly row: number) {
    super('The couplings underflow.');
  }
}

const TINY = 1e-290;

export function solveChain(rows: ChainRow[]): Float64Array {
  // After elimination y = values + followsNext y_after, and `anchored` is 1 - followsNext.
  const values = new Float64Array(rows.length);
  const followsNext = new Float64Array(rows.length);
  let anchored = 1;
  let logOfLost = -Infinity;
  rows.forEach(({ sink, left, logOfLeft, right, load, held }, row) => {
    if (held !== undefined) {
      [values[row], anchored, logOfLost] = [held, 1, -Infinity];
      return;
    }
    const anchor = sink + left * anchored;
    const pivot = anchor + right;
    // What underflow takes from the anchor may grow again further on, in a diverging flow.
    if (left * anchored < TINY) logOfLost = Math.max(logOfLost, Math.log(anchored));
    logOfLost += logOfLeft - Math.log(pivot);
    if (pivot < TINY || logOfLost > Math.log(Number.EPSILON)) throw new Underflow(row);

    values[row] = (load + left * (values[row - 1] ?? 0)) / pivot;
    followsNext[row] = right / pivot;
    anchored = anchor / pivot;
  });
  for (let row = rows.length - 2; row >= 0; row--)
    values[row] += followsNext[row] * values[row + 1];
  return values;
}

/** What a row lacks to be in balance: for a held one, the reaction. */
export function imbalanceOf(rows: ChainRow[], values: Float64Array, row: number): number {
  const { sink, left, right, load } = rows[row];
  const rise = (other: number): number => values[row] - (values[other] ?? 0);
  return sink * values[row] + left * rise(row - 1) + right * rise(row + 1) - load;
}
