// Matrices of expressions, of at most three rows.
import { constant, difference, dot, negative, product } from './algebra';
import type { Expression } from './expression';

export type Tensor = Expression[][];

/** The matrix that a tensor setting stands for: its rows, or a scalar times the identity. */
export function tensorOf(components: Expression[], size: number): Tensor {
  return squareMatrix(size, (row, column) => {
    if (components.length > 1) return components[row * size + column];
    return row === column ? components[0] : constant(0);
  });
}

export function squareMatrix(
  size: number,
  entry: (row: number, column: number) => Expression,
): Tensor {
  const indices = [...new Array<number>(size).keys()];
  return indices.map((row) => indices.map((column) => entry(row, column)));
}

export function times(matrix: Tensor, vector: readonly (Expression | number)[]): Expression[] {
  return matrix.map((row) => dot(row, vector));
}

export function transposed(matrix: Tensor): Tensor {
  return squareMatrix(matrix.length, (row, column) => matrix[column][row]);
}

export function cross(a: Expression[], b: Expression[]): Expression[] {
  return [0, 1, 2].map((axis) => {
    const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
    return difference(product(a[next], b[last]), product(a[last], b[next]));
  });
}

/** The inverse times the determinant. */
export function adjugate(matrix: Tensor): Tensor {
  if (matrix.length === 1) return [[constant(1)]];
  const [a, b, c] = transposed(matrix);
  if (matrix.length === 3) return [cross(b, c), cross(c, a), cross(a, b)];
  return [
    [b[1], negative(b[0])],
    [negative(a[1]), a[0]],
  ];
}

export function determinant(matrix: Tensor): Expression {
  return dot(adjugate(matrix)[0], transposed(matrix)[0]);
}

/** The leading minors, which are all positive if a symmetric matrix is positive definite. */
export function leadingMinors(matrix: Tensor): Expression[] {
  return matrix.map((_, last) =>
    determinant(squareMatrix(last + 1, (row, column) => matrix[row][column])),
  );
}
