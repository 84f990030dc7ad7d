// Eigenpairs of a symmetric matrix of a few rows, by Jacobi's rotations.
const MOST_SWEEPS = 30;
/** An entry is left if it is below this share of the two on the diagonal that it couples. */
const NEGLIGIBLE = 1e-14;

export interface Eigenpair {
  value: number;
  /** Of length 1. */
  vector: number[];
}

/** By ascending value. */
export function eigenpairsOf(symmetric: number[][]): Eigenpair[] {
  const matrix = symmetric.map((row) => [...row]);
  const vectors = matrix.map((row, i) => row.map((_, j) => Number(i === j)));
  for (let sweep = 0, hasTurned = true; hasTurned && sweep < MOST_SWEEPS; sweep++) {
    hasTurned = false;
    for (let p = 0; p < matrix.length; p++) {
      for (let q = 0; q < p; q++) hasTurned = rotate(matrix, vectors, p, q) || hasTurned;
    }
  }
  const pairs = vectors.map((vector, i) => ({ value: matrix[i][i], vector }));
  return pairs.sort((first, second) => first.value - second.value);
}

/** The eigenvectors of a semidefinite matrix whose values are at most this share of the largest. */
export function nearNullSpace(semidefinite: number[][], share: number): number[][] {
  const pairs = eigenpairsOf(semidefinite);
  const limit = share * Math.max(...pairs.map(({ value }) => value));
  return pairs.filter(({ value }) => value <= limit).map(({ vector }) => vector);
}

/** Clears the entry (p, q), unless it is negligible, and turns the vectors along. */
function rotate(matrix: number[][], vectors: number[][], p: number, q: number): boolean {
  const [pp, pq, qq] = [matrix[p][p], matrix[p][q], matrix[q][q]];
  if (!(Math.abs(pq) > NEGLIGIBLE * (Math.abs(pp) + Math.abs(qq)))) return false;
  const angle = Math.atan((2 * pq) / (pp - qq)) / 2;
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
  for (const row of matrix) {
    const first = row[p];
    row[p] = cosine * first + sine * row[q];
    row[q] = cosine * row[q] - sine * first;
  }
  for (const rows of [matrix, vectors]) {
    for (let j = 0; j < matrix.length; j++) {
      const first = rows[p][j];
      rows[p][j] = cosine * first + sine * rows[q][j];
      rows[q][j] = cosine * rows[q][j] - sine * first;
    }
  }
  return true;
}
