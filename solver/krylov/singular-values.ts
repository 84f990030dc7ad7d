import type { Spectrum } from './tridiagonal';

/** A column of an upper triangular matrix R with three diagonals. */
export interface UpperColumn {
  pivot: number;
  above: number;
  twoAbove: number;
}

const POWER_STEPS = 12;

/** By the power method on Rᵀ R and on its inverse. */
export function extremeSingularValues(columns: UpperColumn[]): Spectrum {
  const squaredLargest = dominantEigenvalue(columns.length, (x) => multiplyByGram(columns, x));
  const squaredInverse = dominantEigenvalue(columns.length, (x) => solveWithGram(columns, x));
  return { smallest: 1 / Math.sqrt(squaredInverse), largest: Math.sqrt(squaredLargest) };
}

function dominantEigenvalue(size: number, applyInPlace: (x: Float64Array) => void): number {
  const x = Float64Array.from({ length: size }, (_, row) => Math.cos(row * row));
  const lengthOfX = (): number => Math.sqrt(x.reduce((sum, value) => sum + value * value, 0));
  let length = lengthOfX();
  for (let step = 0; step < POWER_STEPS; step++) {
    for (let row = 0; row < size; row++) x[row] /= length;
    applyInPlace(x);
    length = lengthOfX();
  }
  return length;
}

function multiplyByGram(columns: UpperColumn[], x: Float64Array): void {
  for (let row = 0; row < x.length; row++)
    x[row] = columns[row].pivot * x[row] + rightOf(columns, x, row);
  for (let row = x.length - 1; row >= 0; row--)
    x[row] = columns[row].pivot * x[row] + aboveOf(columns, x, row);
}

function solveWithGram(columns: UpperColumn[], x: Float64Array): void {
  for (let row = 0; row < x.length; row++)
    x[row] = (x[row] - aboveOf(columns, x, row)) / columns[row].pivot;
  for (let row = x.length - 1; row >= 0; row--)
    x[row] = (x[row] - rightOf(columns, x, row)) / columns[row].pivot;
}

/** A row of R times x, without the diagonal. */
function rightOf(columns: UpperColumn[], x: Float64Array, row: number): number {
  const next = row + 1 < x.length ? columns[row + 1].above * x[row + 1] : 0;
  return next + (row + 2 < x.length ? columns[row + 2].twoAbove * x[row + 2] : 0);
}

/** A column of R times x, without the diagonal. */
function aboveOf(columns: UpperColumn[], x: Float64Array, column: number): number {
  const { above, twoAbove } = columns[column];
  return (column > 0 ? above * x[column - 1] : 0) + (column > 1 ? twoAbove * x[column - 2] : 0);
}
