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

  /** Returns the new length. */
  @inline addScalar(column: i32, term: f64, length: i32): i32 {
    const slot = this.slots[column];
    if (slot != 0) {
      this.values[slot - 1] += term;
      return length;
    }
    this.columns[length] = column;
    this.values[length] = term;
    this.slots[column] = length + 1;
    return length + 1;
  }
}

/**
 * Sums a row of `count` blocks, which lie `step` apart, times `matrix` up to the column `last`, and
 * returns the length of the sum. Either factor may have single weights in place of blocks.
 */
export function multiplyRow(
  count: i32,
  rows: Integers,
  factors: Reals,
  step: i32,
  matrix: Matrix,
  last: i32,
  sum: RowSum,
): i32 {
  if (sum.height * sum.width == 1)
    return multiplyScalarRow(count, rows, factors, step, matrix, last, sum);
  const sumArea = sum.height * sum.width;
  const blockStep = matrix.step;
  const slots = sum.slots;
  let length = 0;
  for (let index = 0; index < count; index++) {
    const factor = factors.from(step * index);
    const bounds = matrix.rowStart.from(rows[index]);
    for (let k = bounds[0], stop = bounds[1]; k < stop; k++) {
      const column = matrix.columns[k];
      if (column > last) continue;
      if (slots[column] == 0) {
        for (let entry = 0; entry < sumArea; entry++) sum.values[sumArea * length + entry] = 0;
        sum.columns[length++] = column;
        slots[column] = length;
      }
      const target = sum.values.from(sumArea * (slots[column] - 1));
      const block = matrix.values.from(blockStep * k);
      if (step <= 1) addScaled(sumArea, factor[0], block, target);
      else if (blockStep <= 1) addScaled(sumArea, block[0], factor, target);
      else addBlockProduct(sum.height, matrix.height, sum.width, factor, block, target);
    }
  }
  return length;
}

function multiplyScalarRow(
  count: i32,
  rows: Integers,
  factors: Reals,
  step: i32,
  matrix: Matrix,
  last: i32,
  sum: RowSum,
): i32 {
  const columns = matrix.columns;
  const values = matrix.values;
  const valueStep = matrix.step;
  const slots = sum.slots;
  const sums = sum.values.from(-1);
  let length = 0;
  for (let index = 0; index < count; index++) {
    const factor = factors[step * index];
    const bounds = matrix.rowStart.from(rows[index]);
    for (let k = bounds[0], stop = bounds[1]; k < stop; k++) {
      const column = columns[k];
      if (column > last) continue;
      const slot = slots[column];
      const term = factor * values[valueStep * k];
      if (slot != 0) sums[slot] += term;
      else {
        sum.columns[length++] = column;
        slots[column] = length;
        sums[length] = term;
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
