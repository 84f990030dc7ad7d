// The product of two scalar matrices. `slots` starts with a zero for each column.
import { Integers } from '../pointers';
import { Matrix } from '../sparse/matrix';

/** Notes the lengths of the rows from `rowStart[1]` on. */
export function countProduct(a: Matrix, b: Matrix, slots: Integers, rowStart: Integers): void {
  for (let row = 0; row < a.rowCount; row++) {
    for (let k = a.rowStart[row]; k < a.rowStart[row + 1]; k++) {
      const middle = a.columns[k];
      for (let l = b.rowStart[middle], end = b.rowStart[middle + 1]; l < end; l++) {
        if (slots[b.columns[l]] <= row) rowStart[row + 1] += 1;
        slots[b.columns[l]] = row + 1;
      }
    }
  }
}

/** The columns of a row come in the order in which they are met. */
export function fillProduct(a: Matrix, b: Matrix, slots: Integers, result: Matrix): void {
  let count = 0;
  for (let row = 0; row < a.rowCount; row++) {
    const start = count;
    for (let k = a.rowStart[row]; k < a.rowStart[row + 1]; k++) {
      const middle = a.columns[k];
      for (let l = b.rowStart[middle], end = b.rowStart[middle + 1]; l < end; l++) {
        const column = b.columns[l];
        if (slots[column] <= start) {
          result.columns[count++] = column;
          slots[column] = count;
        }
        result.values[slots[column] - 1] += a.values[a.step * k] * b.values[b.step * l];
      }
    }
  }
}
