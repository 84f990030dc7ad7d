// Splits a symmetric matrix for Gauss-Seidel in chunks of rows: A = D + L + Lᵀ + O. L ties a row
// to the earlier ones of its chunk, and O holds all that crosses from one chunk to another.
import { Integers, Reals } from '../pointers';
import { copyBlock, scaledNorm } from '../sparse/blocks';
import { findBlock } from '../sparse/diagonal';
import { Matrix } from '../sparse/matrix';

/** How far the diagonal outweighs O beyond what convergence needs. */
const MARGIN: f64 = 1.25;

/** Counts L's blocks in each row, and O's. Returns the number of rows that have any of O. */
export function countSplit(
  first: i32,
  end: i32,
  _thread: i32,
  matrix: Matrix,
  lowerStart: Integers,
  outerCounts: Integers,
): i32 {
  const columns = matrix.columns;
  let borderRows = 0;
  for (let row = first; row < end; row++) {
    const start = matrix.rowStart[row];
    const stop = matrix.rowStart[row + 1];
    let inner = start;
    while (columns[inner] < first) inner++;
    let diagonal = inner;
    while (columns[diagonal] < row) diagonal++;
    let innerEnd = stop;
    while (columns[innerEnd - 1] >= end) innerEnd--;
    const outer = stop - start - (innerEnd - inner);
    lowerStart[row + 1] = diagonal - inner;
    if (outer == 0) continue;
    outerCounts[row] = outer + 1;
    borderRows++;
  }
  return borderRows;
}

/** Lists the rows that O has blocks in, and notes their lengths from `outerStart[1]` on. */
export function listBorder(
  rows: i32,
  outerCounts: Integers,
  border: Integers,
  outerStart: Integers,
): void {
  for (let row = 0, count = 0; row < rows; row++) {
    if (outerCounts[row] == 0) continue;
    border[count++] = row;
    outerStart[count] = outerCounts[row];
  }
}

/** Copies L, and D into `diagonal`. */
export function fillLower(
  first: i32,
  end: i32,
  _thread: i32,
  matrix: Matrix,
  lower: Matrix,
  diagonal: Reals,
): void {
  const area = matrix.height * matrix.width;
  for (let row = first; row < end; row++) {
    let k = matrix.rowStart[row];
    while (matrix.columns[k] < first) k++;
    const slot = lower.rowStart[row];
    const count = lower.rowStart[row + 1] - slot;
    const columns = matrix.columns.from(k);
    const values = matrix.values.from(area * k);
    const lowerColumns = lower.columns.from(slot);
    const lowerValues = lower.values.from(area * slot);
    for (let index = 0; index < count; index++) lowerColumns[index] = columns[index];
    for (let entry = 0; entry < area * count; entry++) lowerValues[entry] = values[entry];
    copyBlock(area, values.from(area * count), diagonal.from(area * row));
  }
}

/**
 * Fills O, and finds by how much each row's diagonal block must grow for the sweeps to converge
 * whatever the chunks: 2 D - (A's own diagonal) must dominate O. O makes up for the growth.
 */
export function fillOuter(
  first: i32,
  end: i32,
  _thread: i32,
  matrix: Matrix,
  chunkRows: i32,
  border: Integers,
  inverses: Reals,
  outer: Matrix,
  growths: Reals,
): void {
  const size = matrix.height;
  const area = size * size;
  for (let index = first; index < end; index++) {
    const row = border[index];
    const chunkStart = row - (row % chunkRows);
    let slot = outer.rowStart[index];
    let strength: f64 = 0;
    for (let k = matrix.rowStart[row]; k < matrix.rowStart[row + 1]; k++) {
      const column = matrix.columns[k];
      const block = matrix.values.from(area * k);
      if (column >= chunkStart && column < chunkStart + chunkRows) continue;
      strength += scaledNorm(size, inverses.from(area * row), block, inverses.from(area * column));
      outer.columns[slot] = column;
      copyBlock(area, block, outer.values.from(area * slot++));
    }

    const growth = max<f64>(1, (1 + MARGIN * strength) / 2);
    const diagonal = matrix.values.from(
      area * findBlock(matrix.rowStart, matrix.columns, row, row),
    );
    outer.columns[slot] = row;
    for (let entry = 0; entry < area; entry++)
      outer.values[area * slot + entry] = (1 - growth) * diagonal[entry];
    growths[index] = growth;
  }
}

export function growDiagonal(
  count: i32,
  area: i32,
  border: Integers,
  growths: Reals,
  inverses: Reals,
): void {
  for (let index = 0; index < count; index++) {
    const inverse = inverses.from(area * border[index]);
    for (let entry = 0; entry < area; entry++) inverse[entry] /= growths[index];
  }
}
