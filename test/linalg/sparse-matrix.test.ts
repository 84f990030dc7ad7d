import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { asBlockMatrix, transpose } from '../../solver/linalg/block-matrix';
import { galerkinProduct } from '../../solver/linalg/galerkin';
import { dropZeros } from '../../solver/linalg/stored-zeros';
import { grid, modelSystem } from './gallery';
import { blockJacobi } from '../../solver/linalg/block-jacobi';
import { holdInMatrix, projectOnFree } from '../../solver/linalg/held-nodes';
import { diagonalBlocks, matrixOperator, roundingFloor } from '../../solver/linalg/sparse-matrix';
import { arena } from './arena';
import {
  applied,
  column,
  denseOperator,
  randomDefinite,
  randomVector,
  relativeError,
  toDense,
  toSparse,
} from './dense';

describe.each([1, 2, 3, 6])('blocks of size %i', (size) => {
  const dense = randomDefinite(11, size);

  test('the product and its rounding floor are those of the dense matrix', () => {
    const matrix = toSparse(arena, dense, size);
    const x = randomVector(arena, dense.rows);
    const product = applied(arena, matrixOperator(matrix), x);
    expect(relativeError(column(product), dense.mmul(column(x)))).toBeLessThan(1e-15);
    const floor = Matrix.abs(dense).mmul(column(x).abs()).norm();
    expect(roundingFloor(matrix, x) / Number.EPSILON).toBeCloseTo(floor, 12);
  });

  test.each([1, size])('the Galerkin product with blocks of size %i is the dense one', (height) => {
    const spread = randomDefinite(11, height, 1, 7).mulRow(0, 3);
    const interpolation = asBlockMatrix(toSparse(arena, spread, height));
    const coarse = galerkinProduct(
      transpose(interpolation, arena),
      toSparse(arena, dense, size),
      interpolation,
      arena,
    );
    const whole = spread.kroneckerProduct(Matrix.eye(size / height));
    expect(relativeError(toDense(coarse), whole.transpose().mmul(dense).mmul(whole))).toBeLessThan(
      1e-15,
    );
  });

  test('block Jacobi inverts the diagonal blocks', () => {
    const blocks = diagonalBlocks(toSparse(arena, dense, size), arena);
    const diagonal = dense.clone().apply(function (i, j) {
      if (Math.floor(i / size) !== Math.floor(j / size)) this.set(i, j, 0);
    });
    const actual = denseOperator(arena, blockJacobi(blocks, size, arena));
    expect(relativeError(actual, inverse(diagonal))).toBeLessThan(1e-14);
  });
});

test('block Jacobi leaves out a direction without stiffness', () => {
  const jacobi = blockJacobi(arena.copyOfReals([0, 0, 0, 4]), 2, arena);
  expect([...applied(arena, jacobi, arena.copyOfReals([1, 1]))]).toEqual([0, 0.25]);
});

test.each([[[1]], [[0.6, 0.8]], [[2 / 7, 3 / 7, 6 / 7]]])('holding the direction %j', (normal) => {
  const size = normal.length;
  const dense = randomDefinite(6, size);
  const sliding = Matrix.eye(size).sub(column(normal).mmul(column(normal).transpose()));
  const fixed = Matrix.zeros(size, size);
  const held = {
    blockSize: size,
    nodes: arena.copyOfIntegers([1, 4]),
    projectors: arena.copyOfReals([...sliding.to1DArray(), ...fixed.to1DArray()]),
  };
  const projector = Matrix.eye(6 * size)
    .setSubMatrix(sliding, size, size)
    .setSubMatrix(fixed, 4 * size, 4 * size);

  const x = randomVector(arena, 6 * size);
  const projected = projector.mmul(column(x));
  projectOnFree(held, x);
  expect(relativeError(column(x), projected)).toBeLessThan(1e-15);

  const diagonal = dense.diag();
  const means = diagonal.map((_, i) =>
    column(diagonal.slice(i - (i % size)).slice(0, size)).mean(),
  );
  const complement = Matrix.diag(means).mmul(Matrix.eye(6 * size).sub(projector));
  const matrix = toSparse(arena, dense, size);
  holdInMatrix(matrix, held);
  const expected = projector.mmul(dense).mmul(projector).add(complement);
  expect(relativeError(toDense(matrix), expected)).toBeLessThan(1e-15);
});

test('without its zeros, a grid of right triangles has the five-point stencil', () => {
  const { matrix } = modelSystem(arena, grid([110, 110], [0.7, 0.3]), { support: () => false });
  const x = randomVector(arena, matrix.nodes);
  const before = applied(arena, matrixOperator(matrix), x);
  dropZeros(matrix);
  expect(matrix.values.length).toBe(111 ** 2 + 4 * 110 * 111);
  expect(
    relativeError(column(applied(arena, matrixOperator(matrix), x)), column(before)),
  ).toBeLessThan(1e-15);
});

test('the tie between a stiff node and a very soft one is no zero', () => {
  const matrix = toSparse(
    arena,
    new Matrix([
      [1e20, -1],
      [-1, 2],
    ]),
    1,
  );
  dropZeros(matrix);
  expect([...matrix.values]).toEqual([1e20, -1, -1, 2]);
});
