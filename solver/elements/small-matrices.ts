// Numeric vectors and matrices of at most three rows.

export type Small = ArrayLike<number>;

export function dotProduct(a: Small, b: Small): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

export function lengthOf(vector: Small): number {
  return Math.sqrt(dotProduct(vector, vector));
}

export function between(from: Small, to: Small): number[] {
  return Array.from(to, (value, axis) => value - from[axis]);
}

export function distance(a: Small, b: Small): number {
  return lengthOf(between(a, b));
}

/** point + factor * direction */
export function moved(point: Small, factor: number, direction: Small): number[] {
  return Array.from(point, (value, axis) => value + factor * direction[axis]);
}

export function normalised(vector: Small): number[] {
  const length = lengthOf(vector);
  return Array.from(vector, (value) => value / length);
}

export function meanOf(points: Small[]): number[] {
  return Array.from(
    points[0],
    (_, axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length,
  );
}

export function crossProduct(a: Small, b: Small): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** Given the columns of a matrix, the rows of its inverse, and its determinant. */
export function invert(columns: Small[]): { rows: number[][]; determinant: number } {
  const rows = adjugateRows(columns);
  const determinant = dotProduct(rows[0], columns[0]);
  return { rows: rows.map((row) => row.map((value) => value / determinant)), determinant };
}

function adjugateRows([a, b, c]: Small[]): number[][] {
  if (a.length === 1) return [[1]];
  if (a.length === 3) return [crossProduct(b, c), crossProduct(c, a), crossProduct(a, b)];
  return [
    [b[1], -b[0]],
    [-a[1], a[0]],
  ];
}

/** The sum of weights[k] times vectors[k]. */
export function combination(weights: Small, vectors: Small[]): number[] {
  const sum = new Array<number>(vectors[0].length).fill(0);
  for (let index = 0; index < vectors.length; index++) {
    for (let axis = 0; axis < sum.length; axis++)
      sum[axis] += weights[index] * vectors[index][axis];
  }
  return sum;
}

export function unitVectors(dimension: number): number[][] {
  const axes = [0, 1, 2].slice(0, dimension);
  return axes.map((axis) => axes.map((other) => Number(axis === other)));
}
