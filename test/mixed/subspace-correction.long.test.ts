// Karer, Kraus and Zikatanov 2013.
import { EigenvalueDecomposition, CholeskyDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { SUBSPACE_CORRECTION } from '../../solver/preconditioners/subspace/subspace-correction';
import { arena } from '../linalg/arena';
import { denseOperator, toDense } from '../linalg/dense';
import { expectNear, solve } from '../solve-text';
import { clampedSquare, countAndCondition } from './reduced';

// Their table 1: iterations and condition numbers for 242, 1058, 4418 and 18 050 unknowns.
test.each([
  [0, [1, 1, 1, 1], [1, 1, 1, 1]],
  [0.25, [8, 8, 8, 9], [1.41, 1.48, 1.53, 1.55]],
  [0.4, [10, 11, 12, 12], [1.9, 2.19, 2.38, 2.49]],
  [0.45, [11, 12, 14, 15], [2.11, 2.61, 3.01, 3.25]],
  [0.49, [10, 11, 14, 16], [1.9, 2.54, 3.31, 3.97]],
  [0.499, [9, 10, 11, 14], [1.98, 1.98, 2.13, 2.99]],
  [0.4999, [9, 9, 9, 10], [1.99, 1.99, 1.99, 1.99]],
  [0.49999, [9, 9, 9, 9], [1.99, 1.99, 2, 2]],
])('table 1 at poisson = %d', (poisson, counts, conditions) => {
  [6, 12, 24, 48].forEach((cells, column) => {
    const { count, condition } = countAndCondition(clampedSquare(cells, poisson));
    expect(Math.abs(count - counts[column])).toBeLessThanOrEqual(poisson === 0 ? 0 : 2);
    expectNear(condition, conditions[column], 0.1);
  });
});

test('the condition number peaks near 0.49 and falls back to 2', () => {
  const [low, peak, limit] = [0.4, 0.49, 0.49999].map(
    (poisson) => countAndCondition(clampedSquare(24, poisson)).condition,
  );
  expectNear(peak, 3.31, 0.1);
  expect(low).toBeLessThan(0.8 * peak);
  expectNear(limit, 2, 0.01);
});

// These figures and the spectra come from an independent program.
test.each([
  ['subspaces', 6, [23, 9, 3], [12.2, 1.96, 1]],
  ['subspaces', 12, [42, 14, 3], [45, 4.77, 1]],
  ['strain', 6, [8, 16, 21], [1.49, 25.3, 2.49e4]],
  ['strain', 12, [8, 17, 22], [1.5, 25.5, 2.5e4]],
])('part = %s alone, on %d cells a side', (part, cells, counts, conditions) => {
  [0.25, 0.49, 0.49999].forEach((poisson, column) => {
    const { count, condition } = countAndCondition(clampedSquare(cells, poisson), part);
    expectNear(count, counts[column], 0.2);
    expectNear(condition, conditions[column], 0.2);
  });
});

test.each([
  [0.25, 0.875, 1.248],
  [0.4, 0.777, 1.53],
  [0.49, 1, 1.924],
  [0.49999, 1, 1.995],
])('the whole spectrum at poisson = %d', (poisson, least, largest) => {
  const system = clampedSquare(6, poisson);
  const free = [...system.rightHandSide.keys()].filter(
    (at) => !system.held.nodes.includes(at >> 1),
  );
  const [matrix, inverse] = [
    toDense(system.matrix),
    denseOperator(arena, SUBSPACE_CORRECTION.build(system, {}, arena)),
  ].map((dense) => dense.selection(free, free));
  const factor = new CholeskyDecomposition(Matrix.add(matrix, matrix.transpose()).div(2))
    .lowerTriangularMatrix;
  const similar = factor.transpose().mmul(inverse).mmul(factor);
  const eigenvalues = new EigenvalueDecomposition(similar, { assumeSymmetric: true })
    .realEigenvalues;
  expect(Math.abs(Math.min(...eigenvalues) - least)).toBeLessThan(0.002);
  expect(Math.abs(Math.max(...eigenvalues) - largest)).toBeLessThan(0.002);
});

test('the error halves with the cells at any Poisson ratio, where plain elements stall', () => {
  const errors = (poisson, mesh) =>
    [8, 16].map((cells) => {
      const { last } = solve(`physics plane_strain
        domain rectangle((0, 0), (1, 1))
        material m { young = 1 + ${poisson}; poisson = ${poisson} }
        let g0(s) = s^2 * (1 - s)^2
        let g1(s) = 2 * s - 6 * s^2 + 4 * s^3
        let g2(s) = 2 - 12 * s + 12 * s^2
        let g3(s) = 24 * s - 12
        in domain { force = (g2(x) * g1(y) + g0(x) * g3(y), -g3(x) * g0(y) - g1(x) * g2(y)) / 2 }
        on boundary { fixed }
        exact displacement = (-g0(x) * g1(y), g1(x) * g0(y))
        mesh { cells = ${cells}; ${mesh} }`);
      if (mesh.includes('reduced')) expectNear(last.estimate, last.trueError, 0.1);
      return last.trueError;
    });
  for (const poisson of [0.3, 0.49999]) {
    const [coarse, fine] = errors(poisson, 'element = reduced_p1');
    expectNear(coarse / fine, 2, 0.1);
    expect(fine).toBeLessThan(0.2);
  }
  const [, locked] = errors(0.49999, 'element = lagrange; order = 1; refine = 1');
  expect(locked).toBeGreaterThan(0.9);
});
