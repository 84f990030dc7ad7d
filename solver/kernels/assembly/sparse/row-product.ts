// The product of a sparse row with a sparse matrix.
import { Integers, Reals } from '../pointers';
import { addBlockProduct, addScaled } from './blocks';
import { Matrix } from './matrix';

/** A sparse row that is being summed, in the order in which its columns turn up. */
@unmanaged
export class RowSum {
  /** For each column of the matrix 0, or 1 more than its place in `columns`. */
  slots: Integers;
  columns: Integers;
  values: Reals;
  height: i32;
  width: i32;
}

/**
 * Sums a row of `count` blocks of `area` entries times `matrix`, up to the column `last`, and
 * returns the length of the sum. Either factor may have single weights in place of blocks.
 */
export function multiplyRow(
  count: i32,
  rows: Integers,
  factors: Reals,
  area: i32,
  matrix: Matrix,
  last: i32,
  sum: RowSum,
): i32 {
  if (sum.height * sum.width == 1)
    return multiplyScalarRow(count, rows, factors, matrix, last, sum);
  const sumArea = sum.height * sum.width;
  const blockArea = matrix.height * matrix.width;
  const slots = sum.slots;
  let length = 0;
  for (let index = 0; index < count; index++) {
    const factor = factors.from(area * index);
    for (
      let k = matrix.rowStart[rows[index]], stop = matrix.rowStart[rows[index] + 1];
      k < stop;
      k++
    ) {
      const column = matrix.columns[k];
      if (column > last) continue;
      if (slots[column] == 0) {
        for (let entry = 0; entry < sumArea; entry++) sum.values[sumArea * length + entry] = 0;
        sum.columns[length++] = column;
        slots[column] = length;
      }
      const target = sum.values.from(sumArea * (slots[column] - 1));
      const block = matrix.values.from(blockArea * k);
      if (area == 1) addScaled(sumArea, factor[0], block, target);
      else if (blockArea == 1) addScaled(sumArea, block[0], factor, target);
      else addBlockProduct(sum.height, matrix.height, sum.width, factor, block, target);
    }
  }
  return length;
}

function multiplyScalarRow(
  count: i32,
  rows: Integers,
  factors: Reals,
  matrix: Matrix,
  last: i32,
  sum: RowSum,
): i32 {
  const columns = matrix.columns;
  const values = matrix.values;
  const slots = sum.slots;
  const sums = sum.values.from(-1);
  let length = 0;
  for (let index = 0; index < count; index++) {
    const factor = factors[index];
    const bounds = matrix.rowStart.from(rows[index]);
    for (let k = bounds[0], stop = bounds[1]; k < stop; k++) {
      const column = columns[k];
      if (column > last) continue;
      const slot = slots[column];
      if (slot != 0) sums[slot] += factor * values[k];
      else {
        sum.columns[length++] = column;
        slots[column] = length;
        sums[length] = factor * values[k];
      }
    }
  }
  return length;
}

export function resetRowSum(sum: RowSum, length: i32): void {
  const slots = sum.slots;
  const columns = sum.columns;
  for (let index = 0; index < length; index++) slots[columns[index]] = 0;
}
