// Numeric vectors and matrices of at most three rows.

export type Small = ArrayLike<number>;

/** Several times faster than `Array.from`. */
export function copyOf(vector: Small): number[] {
  const copy: number[] = [];
  for (let axis = 0; axis < vector.length; axis++) copy.push(vector[axis]);
  return copy;
}

export function dotProduct(a: Small, b: Small): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

export function lengthOf(vector: Small): number {
  return Math.sqrt(dotProduct(vector, vector));
}

export function between(from: Small, to: Small): number[] {
  return moved(to, -1, from);
}

export function distance(a: Small, b: Small): number {
  let sum = 0;
  for (let axis = 0; axis < b.length; axis++) sum += (b[axis] - a[axis]) ** 2;
  return Math.sqrt(sum);
}

/** point + factor * direction */
export function moved(point: Small, factor: number, direction: Small): number[] {
  const result: number[] = [];
  for (let axis = 0; axis < point.length; axis++)
    result.push(point[axis] + factor * direction[axis]);
  return result;
}

export function normalised(vector: Small): number[] {
  const length = lengthOf(vector);
  return copyOf(vector).map((value) => value / length);
}

export function meanOf(points: Small[]): number[] {
  return combination(
    points.map(() => 1 / points.length),
    points,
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
  const sum: number[] = [];
  for (let axis = 0; axis < vectors[0].length; axis++) {
    let value = 0;
    for (let index = 0; index < vectors.length; index++)
      value += weights[index] * vectors[index][axis];
    sum.push(value);
  }
  return sum;
}

export function unitVectors(dimension: number): number[][] {
  const axes = [0, 1, 2].slice(0, dimension);
  return axes.map((axis) => axes.map((other) => Number(axis === other)));
}
