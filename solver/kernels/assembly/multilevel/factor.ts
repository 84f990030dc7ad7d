// The factorisation A ≈ (I + W)ᵀ D (I + W) on a given pattern, from the last row to the first.
// W is strictly lower triangular, with ascending columns. Where the pattern holds all fill, it is exact.
import { Integers, Reals } from '../pointers';
import { subtractTransposedRow } from '../sparse/block-rows';
import { addBlockProduct, copyBlock } from '../sparse/blocks';
import { invertBlocks } from '../sparse/diagonal';
import { Matrix } from '../sparse/matrix';
import { rowDefect, subtractRowProduct } from './relax';

/**
 * Turns the lower blocks of A into W. Uses up its diagonal blocks in `pivots`, and leaves D⁻¹ in
 * `inverses`. Returns 1 more than the row whose pivot is not positive, or 0.
 */
export function factorFromLastRow(lower: Matrix, pivots: Reals, inverses: Reals, work: Reals): i32 {
  const size = lower.height;
  const area = size * size;
  for (let row = lower.rowCount - 1; row >= 0; row--) {
    invertBlocks(row, row + 1, 0, size, pivots, inverses);
    const inverse = inverses.from(area * row);
    for (let i = 0; i < size; i++) if (!(inverse[size * i + i] > 0)) return row + 1;

    const stop = lower.rowStart[row + 1];
    for (let k = lower.rowStart[row]; k < stop; k++) {
      const column = lower.columns[k];
      const block = lower.values.from(area * k);
      for (let entry = 0; entry < area; entry++) work[entry] = 0;
      addBlockProduct(size, size, size, inverse, block, work);
      subtractTransposedProduct(size, block, work, pivots.from(area * column));
      for (let later = k + 1; later < stop; later++) {
        const fill = slotOf(lower, lower.columns[later], column);
        if (fill < 0) continue;
        const left = lower.values.from(area * later);
        subtractTransposedProduct(size, left, work, lower.values.from(area * fill));
      }
      copyBlock(area, work, block);
    }
  }
  return 0;
}

function slotOf(matrix: Matrix, row: i32, column: i32): i32 {
  for (let k = matrix.rowStart[row]; k < matrix.rowStart[row + 1]; k++) {
    if (matrix.columns[k] == column) return k;
  }
  return -1;
}

/** target -= aᵀ b */
function subtractTransposedProduct(size: i32, a: Reals, b: Reals, target: Reals): void {
  for (let j = 0; j < size; j++) {
    for (let i = 0; i < size; i++) {
      for (let k = 0; k < size; k++) target[size * j + i] -= a[size * i + k] * b[size * j + k];
    }
  }
}

/** z = D⁻¹ (I + W)⁻ᵀ r on the rows from `low` up to `high`. Uses up r. */
function eliminate(lower: Matrix, inverses: Reals, low: i32, high: i32, r: Reals, z: Reals): void {
  const size = lower.height;
  for (let row = high - 1; row >= low; row--) {
    const start = lower.rowStart[row];
    const count = lower.rowStart[row + 1] - start;
    const columns = lower.columns.from(start);
    const values = lower.values.from(size * size * start);
    const load = r.from(size * row);
    if (size > 1) subtractTransposedRow(size, count, columns, values, load, r);
    else for (let k = 0; k < count; k++) r[columns[k]] -= values[k] * load[0];
    for (let i = 0; i < size; i++) z[size * row + i] = 0;
    addBlockProduct(size, size, 1, inverses.from(size * size * row), load, z.from(size * row));
  }
}

/** z = (I + W)⁻¹ z */
function substitute(lower: Matrix, low: i32, high: i32, z: Reals): void {
  for (let row = low; row < high; row++) {
    subtractRowProduct(lower, row, z, z.from(lower.height * row));
  }
}

/** Range n has the rows from `start[n]` up to `start[n + 1]`. */
export function eliminateRanges(
  first: i32,
  end: i32,
  _thread: i32,
  start: Integers,
  lower: Matrix,
  inverses: Reals,
  r: Reals,
  z: Reals,
): void {
  eliminate(lower, inverses, start[first], start[end], r, z);
}

export function substituteRanges(
  first: i32,
  end: i32,
  _thread: i32,
  start: Integers,
  lower: Matrix,
  z: Reals,
): void {
  substitute(lower, start[first], start[end], z);
}

/** Lines of rows of a matrix, with the factor of each. The factor's rows are places in `rows`. */
@unmanaged
export class Lines {
  /** Group n has the lines from `groupStart[n]` up to `groupStart[n + 1]`. */
  groupStart: Integers;
  lineStart: Integers;
  rows: Integers;
  matrix: Matrix;
  lower: Matrix;
  inverses: Reals;
  defect: Reals;
  correction: Reals;
}

/** Gauss-Seidel by whole lines, in the groups from `first` up to `end`. */
export function sweepLines(
  first: i32,
  end: i32,
  _thread: i32,
  lines: Lines,
  direction: i32,
  b: Reals,
  x: Reals,
): void {
  const size = lines.matrix.height;
  const low = lines.groupStart[first];
  const count = lines.groupStart[end] - low;
  for (let step = 0; step < count; step++) {
    const line = direction > 0 ? low + step : low + count - 1 - step;
    const start = lines.lineStart[line];
    const stop = lines.lineStart[line + 1];
    for (let place = start; place < stop; place++) {
      rowDefect(lines.matrix, lines.rows[place], b, x, lines.defect.from(size * place));
    }
    eliminate(lines.lower, lines.inverses, start, stop, lines.defect, lines.correction);
    substitute(lines.lower, start, stop, lines.correction);
    for (let place = start; place < stop; place++) {
      const values = x.from(size * lines.rows[place]);
      for (let i = 0; i < size; i++) values[i] += lines.correction[size * place + i];
    }
  }
}
