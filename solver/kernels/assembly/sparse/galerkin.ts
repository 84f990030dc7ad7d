// The coarse matrix R A P with R = Pᵀ. Each row is made once, up to the diagonal, and put wherever
// a pool has room, since its length is not known before. Then the rows are mirrored into place.
import { Integers, Reals } from '../pointers';
import { copyBlock, transposeBlock } from './blocks';
import { Matrix } from './matrix';
import { multiplyRow, resetRowSum, RowSum } from './row-product';
import { sortIntegers } from './sorted';

@unmanaged
export class Galerkin {
  restriction: Matrix;
  fine: Matrix;
  interpolation: Matrix;
  /** For each thread the addresses of two `RowSum`s: for R A, and for R A P. */
  rowSums: Integers;
}

@unmanaged
export class Pool {
  /** The blocks that were asked for. If there are more than `capacity`, some rows are missing. */
  demand: i32;
  capacity: i32;
  rowStart: Integers;
  rowLength: Integers;
  columns: Integers;
  values: Reals;
}

/** Makes every `step`-th row. */
export function poolLowerRows(
  first: i32,
  end: i32,
  thread: i32,
  step: i32,
  job: Galerkin,
  pool: Pool,
): void {
  const restriction = job.restriction;
  const area = restriction.height * restriction.width;
  const halfway = changetype<RowSum>(job.rowSums[2 * thread]);
  const result = changetype<RowSum>(job.rowSums[2 * thread + 1]);
  const halfwayArea = halfway.height * halfway.width;
  for (let row = step * first; row < step * end; row += step) {
    const start = restriction.rowStart[row];
    const count = restriction.rowStart[row + 1] - start;
    const weights = restriction.values.from(area * start);
    const reach = multiplyRow(
      count,
      restriction.columns.from(start),
      weights,
      area,
      job.fine,
      i32.MAX_VALUE,
      halfway,
    );
    const length = multiplyRow(
      reach,
      halfway.columns,
      halfway.values,
      halfwayArea,
      job.interpolation,
      row,
      result,
    );
    putInPool(pool, row, result, length);
    resetRowSum(halfway, reach);
    resetRowSum(result, length);
  }
}

function putInPool(pool: Pool, row: i32, sum: RowSum, length: i32): void {
  const start = atomic.add<i32>(changetype<usize>(pool), length);
  if (start + length > pool.capacity) return;
  pool.rowStart[row] = start;
  pool.rowLength[row] = length;
  const area = sum.height * sum.width;
  sortIntegers(sum.columns, length);
  for (let index = 0; index < length; index++) {
    const column = sum.columns[index];
    pool.columns[start + index] = column;
    copyBlock(
      area,
      sum.values.from(area * (sum.slots[column] - 1)),
      pool.values.from(area * (start + index)),
    );
  }
}

/** Notes the lengths of the whole rows from `rowStart[1]` on. */
export function countMirrored(pool: Pool, rows: i32, rowStart: Integers): void {
  const lengths = rowStart.from(1);
  for (let row = 0; row < rows; row++) {
    const columns = pool.columns.from(pool.rowStart[row]);
    lengths[row] = pool.rowLength[row];
    for (let k = pool.rowLength[row] - 2; k >= 0; k--) lengths[columns[k]] += 1;
  }
}

/** `next` has room for an integer a row. */
export function fillMirrored(pool: Pool, next: Integers, coarse: Matrix): void {
  const size = coarse.height;
  const area = size * size;
  const columns = coarse.columns;
  const values = coarse.values;
  for (let row = 0; row < coarse.rowCount; row++) {
    let slot = coarse.rowStart[row];
    for (let k = pool.rowStart[row], stop = k + pool.rowLength[row]; k < stop; k++, slot++) {
      const column = pool.columns[k];
      const block = pool.values.from(area * k);
      columns[slot] = column;
      copyBlock(area, block, values.from(area * slot));
      if (column == row) continue;
      const mirror = next[column];
      next[column] = mirror + 1;
      columns[mirror] = row;
      if (area == 1) values[mirror] = block[0];
      else transposeBlock(size, size, block, values.from(area * mirror));
    }
    next[row] = slot;
  }
}
