// A row of R A P for a scalar matrix, where each row of P is the mean of two columns. Then the
// terms can go straight to their coarse columns, in half the time of two products of rows.
import { Integers, Reals } from '../pointers';
import { Matrix } from './matrix';
import { RowSum } from './row-product';

/** Sums the row up to the diagonal, and returns its length. `pairs` has the columns of P. */
export function sumRowOfHalves(
  restriction: Matrix,
  fine: Matrix,
  pairs: Integers,
  row: i32,
  sum: RowSum,
): i32 {
  let length = 0;
  const bounds = restriction.rowStart.from(row);
  for (let k = bounds[0], stop = bounds[1]; k < stop; k++) {
    const fineRow = restriction.columns[k];
    // A node that survives is listed twice in a row.
    const isTwice = k + 1 < stop && restriction.columns[k + 1] == fineRow;
    if (isTwice) k++;
    const start = fine.rowStart[fineRow];
    const count = fine.rowStart[fineRow + 1] - start;
    const columns = fine.columns.from(start);
    const weight = isTwice ? 0.5 : 0.25;
    length = addHalves(count, columns, fine.values.from(start), weight, pairs, row, sum, length);
  }
  return length;
}

function addHalves(
  count: i32,
  columns: Integers,
  values: Reals,
  weight: f64,
  pairs: Integers,
  last: i32,
  sum: RowSum,
  length: i32,
): i32 {
  for (let index = 0; index < count; index++) {
    const pair = pairs.from(2 * columns[index]);
    const term = weight * values[index];
    if (pair[0] <= last) length = sum.addScalar(pair[0], term, length);
    if (pair[1] <= last) length = sum.addScalar(pair[1], term, length);
  }
  return length;
}
