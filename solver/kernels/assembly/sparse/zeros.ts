// Drops the entries of a scalar matrix that are zero but for rounding.
import { Integers, Reals } from '../pointers';

/** Against the smaller of the two diagonal entries. */
const NOISE: f64 = 2e-15;

/**
 * Moves the entries that stay to the front of the chunk. The starts of its rows move along, but
 * for the first. `ends[first / grain]` gets the chunk's new end.
 */
export function packChunk(
  first: i32,
  end: i32,
  _thread: i32,
  grain: i32,
  rowStart: Integers,
  columns: Integers,
  values: Reals,
  diagonal: Reals,
  ends: Integers,
): void {
  let k = rowStart[first];
  let kept = k;
  for (let row = first; row < end; row++) {
    const stop = rowStart[row + 1];
    const ownNoise = NOISE * diagonal[row];
    if (row > first) rowStart[row] = kept;
    for (; k < stop; k++) {
      const column = columns[k];
      const value = values[k];
      if (abs(value) < ownNoise && abs(value) < NOISE * diagonal[column]) continue;
      columns[kept] = column;
      values[kept++] = value;
    }
  }
  ends[first / grain] = kept;
}

/** Closes the gaps between the packed chunks. Returns the number of entries. */
export function joinChunks(
  rows: i32,
  grain: i32,
  rowStart: Integers,
  columns: Integers,
  values: Reals,
  ends: Integers,
): i32 {
  let count = 0;
  for (let first = 0; first < rows; first += grain) {
    const start = rowStart[first];
    const length = ends[first / grain] - start;
    if (start > count) {
      memory.copy(columns.address(count), columns.address(start), (length as usize) << 2);
      memory.copy(values.address(count), values.address(start), (length as usize) << 3);
      for (let row = min(rows, first + grain) - 1; row >= first; row--)
        rowStart[row] -= start - count;
    }
    count += length;
  }
  rowStart[rows] = count;
  return count;
}
