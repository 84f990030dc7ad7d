// The coarse matrix R A P with R = Pᵀ. Each row is made once, up to the diagonal, and put wherever
// a pool has room, since its length is not known before. Then the rows are mirrored into place.
import { Integers, Reals } from '../pointers';
import { copyBlock, transposeBlock } from './blocks';
import { sumRowOfHalves } from './halves';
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
class Pool {
  /** The room that was asked for, in blocks. If it is more than `capacity`, some rows are missing. */
  demand: i32;
  capacity: i32;
  /** A chunk claims room for so many blocks at a time, so that threads do not write side by side. */
  claim: i32;
  rowStart: Integers;
  rowLength: Integers;
  columns: Integers;
  values: Reals;
}

/** Makes every `step`-th row. Returns the number of their blocks. */
export function poolLowerRows(
  first: i32,
  end: i32,
  thread: i32,
  step: i32,
  job: Galerkin,
  pool: Pool,
): f64 {
  const halfway = changetype<RowSum>(job.rowSums[2 * thread]);
  const result = changetype<RowSum>(job.rowSums[2 * thread + 1]);
  let blocks: f64 = 0;
  let next = 0;
  let limit = 0;
  for (let row = step * first; row < step * end; row += step) {
    const length = sumLowerRow(job, row, halfway, result);
    if (next + length > limit) {
      const claim = max(length, min(pool.claim, length * (end - row / step)));
      next = atomic.add<i32>(changetype<usize>(pool), claim);
      limit = next + claim;
    }
    if (limit <= pool.capacity) putInPool(pool, row, next, result, length);
    resetRowSum(result, length);
    next += length;
    blocks += length;
  }
  return blocks;
}

/** Returns its length. */
function sumLowerRow(job: Galerkin, row: i32, halfway: RowSum, result: RowSum): i32 {
  const restriction = job.restriction;
  if (job.interpolation.step == 0 && job.fine.step == 1) {
    return sumRowOfHalves(restriction, job.fine, job.interpolation.columns, row, result);
  }
  const start = restriction.rowStart[row];
  const count = restriction.rowStart[row + 1] - start;
  const rows = restriction.columns.from(start);
  const step = restriction.step;
  const weights = restriction.values.from(step * start);
  const reach = multiplyRow(count, rows, weights, step, job.fine, i32.MAX_VALUE, halfway);
  resetRowSum(halfway, reach);
  const area = halfway.height * halfway.width;
  return multiplyRow(reach, halfway.columns, halfway.values, area, job.interpolation, row, result);
}

function putInPool(pool: Pool, row: i32, start: i32, sum: RowSum, length: i32): void {
  pool.rowStart[row] = start;
  pool.rowLength[row] = length;
  const area = sum.height * sum.width;
  sortIntegers(sum.columns, length);
  for (let index = 0; index < length; index++) {
    const column = sum.columns[index];
    const block = sum.values.from(area * (sum.slots[column] - 1));
    pool.columns[start + index] = column;
    copyBlock(area, block, pool.values.from(area * (start + index)));
  }
}

/** Notes the lengths of the whole rows from `first` to `end`. Only later rows mirror into them. */
export function countMirrored(
  first: i32,
  end: i32,
  _thread: i32,
  pool: Pool,
  lengths: Integers,
  from: i32,
  to: i32,
): void {
  for (let row = max(first, from); row < to; row++) {
    const columns = pool.columns.from(pool.rowStart[row]);
    if (row < end) lengths[row] = pool.rowLength[row];
    for (let k = 0, last = pool.rowLength[row] - 1; k < last && columns[k] < end; k++) {
      if (columns[k] >= first) lengths[columns[k]] += 1;
    }
  }
}

/** Fills the rows from `first` to `end`. `next` has room for an integer a row. */
export function fillMirrored(
  first: i32,
  end: i32,
  _thread: i32,
  pool: Pool,
  next: Integers,
  coarse: Matrix,
  from: i32,
  to: i32,
): void {
  const size = coarse.height;
  const area = size * size;
  for (let row = max(first, from); row < to; row++) {
    if (row < end) next[row] = copyFromPool(pool, row, coarse);
    const last = pool.rowStart[row] + pool.rowLength[row] - 1;
    for (let k = pool.rowStart[row]; k < last && pool.columns[k] < end; k++) {
      const column = pool.columns[k];
      if (column < first) continue;
      const mirror = next[column];
      next[column] = mirror + 1;
      coarse.columns[mirror] = row;
      if (area == 1) coarse.values[mirror] = pool.values[k];
      else
        transposeBlock(size, size, pool.values.from(area * k), coarse.values.from(area * mirror));
    }
  }
}

/** Returns where the copy ends. */
function copyFromPool(pool: Pool, row: i32, coarse: Matrix): i32 {
  const area = coarse.step;
  let slot = coarse.rowStart[row];
  for (let k = pool.rowStart[row], stop = k + pool.rowLength[row]; k < stop; k++, slot++) {
    coarse.columns[slot] = pool.columns[k];
    copyBlock(area, pool.values.from(area * k), coarse.values.from(area * slot));
  }
  return slot;
}
