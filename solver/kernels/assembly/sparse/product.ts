// The product of two sparse matrices, row by row. For each thread, `allMarks` has a zero and
// `allSums` a zero block for each column of the result.
import { Integers, Reals } from '../pointers';
import { addBlockProduct, moveSums } from './blocks';
import { Matrix } from './matrix';
import { sortIntegers } from './sorted';

/** Notes the length of each row in `rowStart[row + 1]`. */
export function countProduct(
  first: i32,
  end: i32,
  thread: i32,
  left: Matrix,
  right: Matrix,
  allMarks: Integers,
  rowStart: Integers,
): void {
  const marks = allMarks.from(thread * right.columnCount);
  const rightStart = right.rowStart;
  const rightColumns = right.columns;
  for (let row = first; row < end; row++) {
    let count = 0;
    for (let k = left.rowStart[row], stop = left.rowStart[row + 1]; k < stop; k++) {
      const middle = left.columns[k];
      for (let p = rightStart[middle], last = rightStart[middle + 1]; p < last; p++) {
        count += i32(marks[rightColumns[p]] != row + 1);
        marks[rightColumns[p]] = row + 1;
      }
    }
    rowStart[row + 1] = count;
  }
}

export function fillProduct(
  first: i32,
  end: i32,
  thread: i32,
  left: Matrix,
  right: Matrix,
  allMarks: Integers,
  allSums: Reals,
  result: Matrix,
): void {
  const height = left.height;
  const inner = left.width;
  const width = right.width;
  const area = height * width;
  const marks = allMarks.from(thread * right.columnCount);
  const sums = allSums.from(thread * right.columnCount * area);
  const rightStart = right.rowStart;
  const rightColumns = right.columns;
  const rightValues = right.values;
  for (let row = first; row < end; row++) {
    const columns = result.columns.from(result.rowStart[row]);
    let count = 0;
    for (let k = left.rowStart[row], stop = left.rowStart[row + 1]; k < stop; k++) {
      const middle = left.columns[k];
      const block = left.values.from(height * inner * k);
      for (let p = rightStart[middle], last = rightStart[middle + 1]; p < last; p++) {
        const column = rightColumns[p];
        if (marks[column] != row + 1) {
          marks[column] = row + 1;
          columns[count++] = column;
        }
        const other = rightValues.from(inner * width * p);
        if (area * inner == 1) sums[column] += block[0] * other[0];
        else addBlockProduct(height, inner, width, block, other, sums.from(area * column));
      }
    }
    sortIntegers(columns, count);
    moveSums(area, count, columns, sums, result.values.from(area * result.rowStart[row]));
  }
}
