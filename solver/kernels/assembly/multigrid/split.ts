// Splits a symmetric matrix for Gauss-Seidel in chunks of rows: A = D + L + Lᵀ + O. L ties a row
// to the earlier ones of its chunk, and O holds all that crosses from one chunk to another.
import { Integers, Reals } from '../pointers';
import { isZero, scaledNorm } from '../sparse/blocks';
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
  const area = matrix.height * matrix.width;
  const columns = matrix.columns;
  let borderRows = 0;
  for (let row = first; row < end; row++) {
    let lower = 0;
    let outer = 0;
    for (let k = matrix.rowStart[row], stop = matrix.rowStart[row + 1]; k < stop; k++) {
      const column = columns[k];
      if (column >= row && column < end) continue;
      if (isZero(matrix.values.from(area * k), area)) continue;
      if (column < first || column >= end) outer++;
      else lower++;
    }
    lowerStart[row + 1] = lower;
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

export function fillLower(first: i32, end: i32, _thread: i32, matrix: Matrix, lower: Matrix): void {
  const area = matrix.height * matrix.width;
  const columns = matrix.columns;
  let slot = lower.rowStart[first];
  for (let row = first; row < end; row++) {
    for (let k = matrix.rowStart[row]; columns[k] < row; k++) {
      const block = matrix.values.from(area * k);
      if (columns[k] < first || isZero(block, area)) continue;
      lower.columns[slot] = columns[k];
      const copy = lower.values.from(area * slot++);
      for (let entry = 0; entry < area; entry++) copy[entry] = block[entry];
    }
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
      if ((column >= chunkStart && column < chunkStart + chunkRows) || isZero(block, area))
        continue;
      strength += scaledNorm(size, inverses.from(area * row), block, inverses.from(area * column));
      outer.columns[slot] = column;
      const copy = outer.values.from(area * slot++);
      for (let entry = 0; entry < area; entry++) copy[entry] = block[entry];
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
