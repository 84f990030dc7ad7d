/** A symmetric tridiagonal matrix. */
export interface Tridiagonal {
  diagonal: number[];
  /** Entry k is the square of the entry between rows k - 1 and k, and 0 for the first row. */
  squaredCouplings: number[];
}

export interface Spectrum {
  smallest: number;
  largest: number;
}

/** Enough for full precision at a condition number of 1e14. */
const BISECTIONS = 100;

/** The matrix of Lanczos' method, which the coefficients of conjugate gradients give for nothing. */
export class Lanczos {
  private readonly matrix: Tridiagonal = { diagonal: [], squaredCouplings: [] };
  private previous?: { weight: number; length: number };

  /** `weight` is r · B r before a step of this length. */
  add(weight: number, length: number): void {
    const carried = this.previous ? weight / this.previous.weight : 0;
    const before = this.previous?.length ?? 1;
    this.matrix.diagonal.push(1 / length + carried / before);
    this.matrix.squaredCouplings.push(carried / before ** 2);
    this.previous = { weight, length };
  }

  /** Estimates from within of the extreme eigenvalues of B A. Both are 1 before the first step. */
  spectrum(): Spectrum {
    return this.previous ? extremeEigenvalues(this.matrix) : { smallest: 1, largest: 1 };
  }
}

/** The extreme eigenvalues of a positive definite matrix with at least one row. */
export function extremeEigenvalues(matrix: Tridiagonal): Spectrum {
  return {
    smallest: eigenvalue(matrix, 0),
    largest: eigenvalue(matrix, matrix.diagonal.length - 1),
  };
}

function eigenvalue(matrix: Tridiagonal, rank: number): number {
  let low = 0;
  let high = matrix.diagonal.reduce((trace, entry) => trace + entry, 0);
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (eigenvaluesBelow(matrix, middle) > rank) high = middle;
    else low = middle;
  }
  return high;
}

/** By Sylvester's law of inertia, the number of negative pivots of the shifted matrix. */
function eigenvaluesBelow({ diagonal, squaredCouplings }: Tridiagonal, shift: number): number {
  let count = 0;
  let pivot = 1;
  for (let row = 0; row < diagonal.length; row++) {
    pivot = diagonal[row] - shift - squaredCouplings[row] / pivot || Number.MIN_VALUE;
    if (pivot < 0) count++;
  }
  return count;
}
