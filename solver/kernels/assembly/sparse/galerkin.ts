// The coarse matrix R A P, for an interpolation P whose weights act alike on all components, and
// R = Pᵀ. `allMarks` has for each thread an integer for each coarse node.
import { Integers, Reals } from '../pointers';
import { addScaled, moveSums } from './blocks';
import { Matrix } from './matrix';
import { sortIntegers } from './sorted';

/** Notes the length of each row in `rowStart[row + 1]`. `marks` start as zeros. */
export function countGalerkin(
  first: i32,
  end: i32,
  thread: i32,
  restriction: Matrix,
  fine: Matrix,
  interpolation: Matrix,
  allMarks: Integers,
  rowStart: Integers,
): void {
  const marks = allMarks.from(thread * restriction.rowCount);
  const neighbours = fine.columns;
  const parentStart = interpolation.rowStart;
  const parents = interpolation.columns;
  for (let row = first; row < end; row++) {
    let count = 0;
    for (let r = restriction.rowStart[row]; r < restriction.rowStart[row + 1]; r++) {
      const node = restriction.columns[r];
      for (let k = fine.rowStart[node], stop = fine.rowStart[node + 1]; k < stop; k++) {
        const neighbour = neighbours[k];
        for (let p = parentStart[neighbour], last = parentStart[neighbour + 1]; p < last; p++) {
          count += i32(marks[parents[p]] != row + 1);
          marks[parents[p]] = row + 1;
        }
      }
    }
    rowStart[row + 1] = count;
  }
}

/** `marks` start as zeros. `sums` has for each thread a zero block for each coarse node. */
export function fillGalerkin(
  first: i32,
  end: i32,
  thread: i32,
  restriction: Matrix,
  fine: Matrix,
  interpolation: Matrix,
  allMarks: Integers,
  allSums: Reals,
  coarse: Matrix,
): void {
  const area = fine.height * fine.width;
  const marks = allMarks.from(thread * coarse.rowCount);
  const sums = allSums.from(thread * area * coarse.rowCount);
  const neighbours = fine.columns;
  const parentStart = interpolation.rowStart;
  const parents = interpolation.columns;
  const weights = interpolation.values;
  for (let row = first; row < end; row++) {
    const columns = coarse.columns.from(coarse.rowStart[row]);
    let count = 0;
    for (let r = restriction.rowStart[row]; r < restriction.rowStart[row + 1]; r++) {
      const node = restriction.columns[r];
      const weight = restriction.values[r];
      for (let k = fine.rowStart[node], stop = fine.rowStart[node + 1]; k < stop; k++) {
        const neighbour = neighbours[k];
        const block = fine.values.from(area * k);
        for (let p = parentStart[neighbour], last = parentStart[neighbour + 1]; p < last; p++) {
          const column = parents[p];
          if (marks[column] != row + 1) {
            marks[column] = row + 1;
            columns[count++] = column;
          }
          if (area == 1) sums[column] += weight * weights[p] * block[0];
          else addScaled(area, weight * weights[p], block, sums.from(area * column));
        }
      }
    }
    sortIntegers(columns, count);
    moveSums(area, count, columns, sums, coarse.values.from(area * coarse.rowStart[row]));
  }
}
