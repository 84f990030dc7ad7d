import { Integers, Reals } from '../pointers';
import { transposeBlock } from './blocks';

/** Compressed rows of dense blocks, each stored column by column. */
@unmanaged
export class Matrix {
  rowCount: i32;
  columnCount: i32;
  height: i32;
  width: i32;
  rowStart: Integers;
  columns: Integers;
  values: Reals;
}

/** Turns the lengths of rows, stored from `starts[1]` on, into their starts. Returns their sum. */
export function accumulate(starts: Integers, rows: i32): f64 {
  let sum: i64 = 0;
  for (let row = 1; row <= rows; row++) {
    sum += starts[row];
    starts[row] = <i32>sum;
  }
  return <f64>sum;
}

export function transposeMatrix(matrix: Matrix, result: Matrix): void {
  const columns = matrix.columns;
  const starts = result.rowStart;
  const height = matrix.height;
  const width = matrix.width;
  for (let k = matrix.rowStart[matrix.rowCount] - 1; k >= 0; k--) starts[columns[k]] += 1;
  for (let row = 0; row < result.rowCount; row++) starts[row + 1] += starts[row];

  // Each row is filled from its end, which leaves its start behind.
  for (let row = matrix.rowCount - 1; row >= 0; row--) {
    for (let k = matrix.rowStart[row], stop = matrix.rowStart[row + 1]; k < stop; k++) {
      const slot = starts[columns[k]] - 1;
      starts[columns[k]] = slot;
      result.columns[slot] = row;
      const block = matrix.values.from(height * width * k);
      const flipped = result.values.from(height * width * slot);
      if (height * width == 1) flipped[0] = block[0];
      else transposeBlock(height, width, block, flipped);
    }
  }
}

export function longestRow(rowStart: Integers, rows: i32): i32 {
  let longest = 0;
  for (let row = 0; row < rows; row++) longest = max(longest, rowStart[row + 1] - rowStart[row]);
  return longest;
}
