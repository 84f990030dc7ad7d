// Splits a symmetric matrix for Gauss-Seidel in chunks of rows: A = D + L + Lᵀ + O. L ties a row
// to the earlier ones of its chunk, and O holds all that crosses from one chunk to another.
import { Integers, Reals } from '../pointers';
import { copyBlock, scaledNorm } from '../sparse/blocks';
import { findBlock } from '../sparse/diagonal';
import { Matrix } from '../sparse/matrix';

/** How far the diagonal outweighs O beyond what convergence needs. */
const MARGIN: f64 = 1.25;

/** Blocks that lie in the rows of a matrix, from `starts[row]` up to `ends[row]`. */
@unmanaged
export class RowParts {
  matrix: Matrix;
  starts: Integers;
  ends: Integers;
}

/** Finds L in its matrix, copies D and counts O's blocks. Returns how many rows have any of O. */
export function splitRows(
  first: i32,
  end: i32,
  _thread: i32,
  lower: RowParts,
  diagonalBlocks: Reals,
  outerCounts: Integers,
): i32 {
  const matrix = lower.matrix;
  const columns = matrix.columns;
  const area = matrix.step;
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
    lower.starts[row] = inner;
    lower.ends[row] = diagonal;
    copyBlock(area, matrix.values.from(area * diagonal), diagonalBlocks.from(area * row));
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

export function measureRowParts(
  first: i32,
  end: i32,
  _thread: i32,
  parts: RowParts,
  lengths: Integers,
): void {
  for (let row = first; row < end; row++) lengths[row] = parts.ends[row] - parts.starts[row];
}

export function copyRowParts(
  first: i32,
  end: i32,
  _thread: i32,
  parts: RowParts,
  copy: Matrix,
): void {
  const area = copy.step;
  for (let row = first; row < end; row++) {
    const start = parts.starts[row];
    const count = parts.ends[row] - start;
    const columns = parts.matrix.columns.from(start);
    const values = parts.matrix.values.from(area * start);
    const copiedColumns = copy.columns.from(copy.rowStart[row]);
    const copiedValues = copy.values.from(area * copy.rowStart[row]);
    for (let index = 0; index < count; index++) copiedColumns[index] = columns[index];
    for (let entry = 0; entry < area * count; entry++) copiedValues[entry] = values[entry];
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
