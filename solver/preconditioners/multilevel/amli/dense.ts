// Matrices of a few rows.
import { eigenpairsOf } from '../../../linalg/dense/rotations';

export type Dense = number[][];

export function tabulate(
  rows: number,
  columns: number,
  at: (i: number, j: number) => number,
): Dense {
  const matrix: Dense = [];
  for (let i = 0; i < rows; i++) {
    const row: number[] = [];
    for (let j = 0; j < columns; j++) row.push(at(i, j));
    matrix.push(row);
  }
  return matrix;
}

export function times(a: Dense, b: Dense): Dense {
  return tabulate(a.length, b[0].length, (i, j) => {
    let sum = 0;
    for (let k = 0; k < b.length; k++) sum += a[i][k] * b[k][j];
    return sum;
  });
}

export function transposed(a: Dense): Dense {
  return tabulate(a[0].length, a.length, (i, j) => a[j][i]);
}

export function plus(a: Dense, b: Dense, factor = 1): Dense {
  return tabulate(a.length, a[0].length, (i, j) => a[i][j] + factor * b[i][j]);
}

/** L⁻¹ for a = L Lᵀ. It has NaN unless a is positive definite. */
function inverseFactor(a: Dense): Dense {
  const rest = a.map((row) => [...row]);
  const result = tabulate(a.length, a.length, (i, j) => Number(i === j));
  for (let pivot = 0; pivot < a.length; pivot++) {
    for (let i = pivot + 1; i < a.length; i++) {
      const factor = rest[i][pivot] / rest[pivot][pivot];
      for (let j = 0; j < a.length; j++) {
        rest[i][j] -= factor * rest[pivot][j];
        result[i][j] -= factor * result[pivot][j];
      }
    }
  }
  return result.map((row, i) => row.map((entry) => entry / Math.sqrt(rest[i][i])));
}

export function inverseOf(definite: Dense): Dense {
  const factor = inverseFactor(definite);
  return times(transposed(factor), factor);
}

/** The t with a x = t b x, ascending, for a symmetric a and a definite b. */
export function eigenvaluesOf(a: Dense, b: Dense): number[] {
  const factor = inverseFactor(b);
  const matrix = times(times(factor, a), transposed(factor));
  return eigenpairsOf(matrix).map(({ value }) => value);
}
