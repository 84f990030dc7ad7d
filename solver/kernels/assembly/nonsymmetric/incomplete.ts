// ILU(0) of a scalar matrix, with the nodes taken in a given order.
import { Integers, Reals } from '../pointers';
import { Matrix } from '../sparse/matrix';

/**
 * This share of the size of the dropped fill joins the diagonal (after Ajiz and Jennings 1984).
 * Without it the substitutions blow up where a strong flow runs in closed loops.
 */
const COMPENSATION: f64 = 0.5;
/** A pivot is kept above this share of its row's largest entry. */
const LEAST_PIVOT: f64 = 0.05;

/** Rows and columns go by their place in `order`. The diagonal holds the reciprocal pivots. */
@unmanaged
export class Incomplete {
  order: Integers;
  rowStart: Integers;
  diagonal: Integers;
  columns: Integers;
  values: Reals;
}

/** `places` inverts the order. `slots` has a zero for each node. */
export function factorIncompletely(
  matrix: Matrix,
  places: Integers,
  factor: Incomplete,
  slots: Integers,
): void {
  for (let row = 0; row < matrix.rowCount; row++) {
    const largest = copySorted(matrix, places, factor, row);
    const end = factor.rowStart[row + 1];
    for (let k = factor.rowStart[row]; k < end; k++) slots[factor.columns[k]] = k + 1;
    const diagonal = slots[row] - 1;
    let dropped: f64 = 0;
    for (let k = factor.rowStart[row]; k < diagonal; k++) dropped += eliminate(factor, k, slots);
    factor.values[diagonal] += COMPENSATION * dropped;
    factor.diagonal[row] = diagonal;
    factor.values[diagonal] = 1 / max(factor.values[diagonal], LEAST_PIVOT * largest);
    for (let k = factor.rowStart[row]; k < end; k++) slots[factor.columns[k]] = 0;
  }
}

/** Returns the size of the largest entry. */
function copySorted(matrix: Matrix, places: Integers, factor: Incomplete, row: i32): f64 {
  const node = factor.order[row];
  const start = factor.rowStart[row];
  let end = start;
  let largest: f64 = 0;
  for (let k = matrix.rowStart[node]; k < matrix.rowStart[node + 1]; k++) {
    const column = places[matrix.columns[k]];
    let slot = end++;
    for (; slot > start && factor.columns[slot - 1] > column; slot--) {
      factor.columns[slot] = factor.columns[slot - 1];
      factor.values[slot] = factor.values[slot - 1];
    }
    factor.columns[slot] = column;
    factor.values[slot] = matrix.values[k];
    largest = max(largest, abs(matrix.values[k]));
  }
  factor.rowStart[row + 1] = end;
  return largest;
}

/** Clears one entry by an earlier row, as far as the pattern has room for the rest. Returns the size of the fill that had none. */
function eliminate(factor: Incomplete, entry: i32, slots: Integers): f64 {
  let dropped: f64 = 0;
  const values = factor.values;
  const pivotRow = factor.columns[entry];
  const multiple = values[entry] * values[factor.diagonal[pivotRow]];
  values[entry] = multiple;
  for (let k = factor.diagonal[pivotRow] + 1, end = factor.rowStart[pivotRow + 1]; k < end; k++) {
    const slot = slots[factor.columns[k]];
    if (slot > 0) values[slot - 1] -= multiple * values[k];
    else dropped += abs(multiple * values[k]);
  }
  return dropped;
}

/** x += (L U)⁻¹ b */
export function addIncompleteSolution(
  rows: i32,
  factor: Incomplete,
  b: Reals,
  x: Reals,
  work: Reals,
): void {
  for (let row = 0; row < rows; row++) {
    const known = partialProduct(factor, factor.rowStart[row], factor.diagonal[row], work);
    work[row] = b[factor.order[row]] - known;
  }
  for (let row = rows - 1; row >= 0; row--) {
    const diagonal = factor.diagonal[row];
    const known = partialProduct(factor, diagonal + 1, factor.rowStart[row + 1], work);
    work[row] = (work[row] - known) * factor.values[diagonal];
    x[factor.order[row]] += work[row];
  }
}

function partialProduct(factor: Incomplete, first: i32, end: i32, x: Reals): f64 {
  const columns = factor.columns;
  const values = factor.values;
  let sum: f64 = 0;
  for (let k = first; k < end; k++) sum += values[k] * x[columns[k]];
  return sum;
}
