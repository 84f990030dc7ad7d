// Defects and Gauss-Seidel sweeps on ranges of rows. `first` and `end` count the ranges, which
// `bounds` holds as pairs. No range may read what another writes.
import { Integers, Reals } from '../pointers';
import { addRowProduct } from '../sparse/block-rows';
import { addBlockProduct } from '../sparse/blocks';
import { Matrix } from '../sparse/matrix';

/** target -= (A x) at this row. */
export function subtractRowProduct(matrix: Matrix, row: i32, x: Reals, target: Reals): void {
  const size = matrix.height;
  const start = matrix.rowStart[row];
  const count = matrix.rowStart[row + 1] - start;
  const columns = matrix.columns.from(start);
  const values = matrix.values.from(size * size * start);
  if (size > 1) {
    addRowProduct(size, size, count, columns, values, x, -1, target);
    return;
  }
  let sum: f64 = 0;
  for (let k = 0; k < count; k++) sum += values[k] * x[columns[k]];
  target[0] -= sum;
}

/** target = (b - A x) at this row. */
export function rowDefect(matrix: Matrix, row: i32, b: Reals, x: Reals, target: Reals): void {
  const size = matrix.height;
  for (let i = 0; i < size; i++) target[i] = b[size * row + i];
  subtractRowProduct(matrix, row, x, target);
}

export function defectOfRanges(
  first: i32,
  end: i32,
  _thread: i32,
  bounds: Integers,
  matrix: Matrix,
  b: Reals,
  x: Reals,
  defect: Reals,
): void {
  for (let range = first; range < end; range++) {
    for (let row = bounds[2 * range]; row < bounds[2 * range + 1]; row++) {
      rowDefect(matrix, row, b, x, defect.from(matrix.height * row));
    }
  }
}

/** Upwards for a positive `direction`. `work` is as long as x. */
export function sweepRanges(
  first: i32,
  end: i32,
  _thread: i32,
  bounds: Integers,
  direction: i32,
  matrix: Matrix,
  inverses: Reals,
  b: Reals,
  x: Reals,
  work: Reals,
): void {
  const size = matrix.height;
  for (let range = first; range < end; range++) {
    const low = bounds[2 * range];
    const count = bounds[2 * range + 1] - low;
    const defect = work.from(size * low);
    for (let step = 0; step < count; step++) {
      const row = direction > 0 ? low + step : low + count - 1 - step;
      rowDefect(matrix, row, b, x, defect);
      addBlockProduct(size, size, 1, inverses.from(size * size * row), defect, x.from(size * row));
    }
  }
}
