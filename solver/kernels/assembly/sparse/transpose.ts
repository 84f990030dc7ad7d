// The transpose of a matrix. Each thread reads all entries, and takes those of its own columns.
import { Integers } from '../pointers';
import { transposeBlock } from './blocks';
import { Matrix } from './matrix';

/** Counts how often each number from `first` to `end` occurs in a list. */
export function countOccurrences(
  first: i32,
  end: i32,
  _thread: i32,
  list: Integers,
  counts: Integers,
  from: i32,
  to: i32,
): void {
  for (let index = from; index < to; index++) {
    const number = list[index];
    if (isWithin(number, first, end)) counts[number] += 1;
  }
}

/** `next` has the place of each row's first block in `result`, and ends as that of the next row's. */
export function fillTransposed(
  first: i32,
  end: i32,
  _thread: i32,
  matrix: Matrix,
  next: Integers,
  result: Matrix,
  from: i32,
  to: i32,
): void {
  const columns = matrix.columns;
  const step = matrix.step;
  let k = matrix.rowStart[from];
  for (let row = from; row < to; row++) {
    for (const stop = matrix.rowStart[row + 1]; k < stop; k++) {
      const column = columns[k];
      if (!isWithin(column, first, end)) continue;
      const slot = next[column];
      next[column] = slot + 1;
      result.columns[slot] = row;
      if (step == 1) result.values[slot] = matrix.values[k];
      if (step <= 1) continue;
      const flipped = result.values.from(step * slot);
      transposeBlock(matrix.height, matrix.width, matrix.values.from(step * k), flipped);
    }
  }
}

/** In one comparison. */
export function isWithin(number: i32, first: i32, end: i32): bool {
  return ((number - first) as u32) < ((end - first) as u32);
}
