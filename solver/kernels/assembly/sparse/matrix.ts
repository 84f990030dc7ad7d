import { Integers, Reals } from '../pointers';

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
  /** From one block to the next in `values`: their area, or 0 if one weight serves them all. */
  step: i32;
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

export function longestRow(rowStart: Integers, rows: i32): i32 {
  let longest = 0;
  for (let row = 0; row < rows; row++) longest = max(longest, rowStart[row + 1] - rowStart[row]);
  return longest;
}
