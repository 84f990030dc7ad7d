import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { Breakdown, ConjugateGradients } from '../../solver/krylov/conjugate-gradients';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';
import { JACOBI } from '../../solver/preconditioners/jacobi';
import { NONE } from '../../solver/preconditioners/none';
import { arena } from './arena';
import { column, randomDefinite, randomVector, relativeError, toSparse } from './dense';

function iterationOn(dense, load, solution, method = NONE) {
  const matrix = toSparse(arena, dense, 1);
  const preconditioner = method.build({ matrix }, {}, arena);
  return new ConjugateGradients(matrixOperator(matrix), preconditioner, load, solution, arena);
}

test.each([NONE, JACOBI])(
  'with $name, each step gains what it says, up to the solution',
  (method) => {
    const dense = randomDefinite(31, 1);
    const load = randomVector(arena, 31);
    const x = randomVector(arena, 31, 5);
    const exact = solve(dense, column(load));
    const squaredError = () =>
      column(x)
        .sub(exact)
        .dot(dense.mmul(column(x).sub(exact)));
    const iteration = iterationOn(dense, load, x, method);
    for (let step = 0; step < 40; step++) {
      const before = squaredError();
      iteration.step();
      const residual = column(load).sub(dense.mmul(column(x)));
      const scaled = method === NONE ? residual : Matrix.div(residual, column(dense.diag()));
      expect(iteration.lastGain).toBeCloseTo(before - squaredError(), 12);
      expect(iteration.residualNorm).toBeCloseTo(residual.norm(), 12);
      expect(iteration.preconditionedNorm).toBeCloseTo(Math.sqrt(residual.dot(scaled)), 12);
    }
    expect(relativeError(column(x), exact)).toBeLessThan(1e-12);
  },
);

test('the spectrum is that of the matrix', () => {
  const iteration = iterationOn(
    Matrix.diag([0.5, 1, 2, 7, 40]),
    randomVector(arena, 5),
    arena.reals(5),
  );
  for (let step = 0; step < 5; step++) iteration.step();
  expect(iteration.spectrum().smallest).toBeCloseTo(0.5, 9);
  expect(iteration.spectrum().largest).toBeCloseTo(40, 9);
});

test.each([0, 3])('a zero load on %i unknowns takes no step', (size) => {
  const x = arena.reals(size);
  const iteration = iterationOn(Matrix.eye(size), arena.reals(size), x);
  iteration.step();
  expect([iteration.iterations, iteration.residualNorm, iteration.preconditionedNorm]).toEqual([
    0, 0, 0,
  ]);
  expect([...x]).toEqual(Array(size).fill(0));
});

test('steps far beyond convergence do no harm', () => {
  const dense = randomDefinite(9, 1).mul(1e11);
  const [load, x] = [randomVector(arena, 9), arena.reals(9)];
  const iteration = iterationOn(dense, load, x, JACOBI);
  for (let step = 0; step < 2000; step++) iteration.step();
  expect(relativeError(column(x), solve(dense, column(load)))).toBeLessThan(1e-13);
});

test('an indefinite matrix and a NaN are breakdowns', () => {
  const start = (diagonal, load) =>
    iterationOn(Matrix.diag(diagonal), arena.copyOfReals(load), arena.reals(2));
  expect(() => start([1, -2], [1, 1]).step()).toThrow(Breakdown);
  expect(() => start([1, NaN], [1, 1]).step()).toThrow(Breakdown);
  expect(() => start([1, 1], [1, NaN]).step()).toThrow(Breakdown);
});
