import { Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { withArena } from '../../solver/kernels/arena';
import { freeBytes, OutOfMemory } from '../../solver/kernels/heap';
import { useThreads } from '../../solver/kernels/pool';
import { cholesky, NotPositiveDefinite } from '../../solver/linalg/cholesky/cholesky';
import { planCholesky } from '../../solver/linalg/cholesky/plan';
import { matrixOperator, roundingFloor } from '../../solver/linalg/sparse-matrix';
import { combine, norm } from '../../solver/linalg/vectors';
import { arena } from './arena';
import { applied, column, randomDefinite, randomVector, relativeError, toSparse } from './dense';
import { grid, modelSystem } from './gallery';

function expectSolved({ matrix, load }) {
  const x = applied(arena, cholesky(matrix, arena), load);
  const residual = applied(arena, matrixOperator(matrix), x);
  combine(-1, load, 1, residual);
  expect(norm(residual)).toBeLessThan(5 * roundingFloor(matrix, x));
  return x;
}

test.each([1, 2, 3, 6])('random matrices with blocks of size %i, from diagonal to full', (size) => {
  for (const [nodes, links] of [
    [1, 1],
    [2, 1],
    [40, 0],
    [40, 0.5],
    [37, 1],
    [29, 3],
    [17, 60],
  ]) {
    const dense = randomDefinite(nodes, size, links, nodes);
    const load = randomVector(arena, dense.rows);
    const x = applied(arena, cholesky(toSparse(arena, dense, size), arena), load);
    expect(relativeError(column(x), solve(dense, column(load)))).toBeLessThan(1e-12);
  }
});

test('an empty matrix has an empty factor', () => {
  const factor = cholesky(toSparse(arena, Matrix.zeros(0, 0), 1), arena);
  expect([factor.nonzeros, applied(arena, factor, arena.reals(0)).length]).toEqual([0, 0]);
});

test('a solid is solved to rounding, with the same bits on one thread and on two', () => {
  const system = modelSystem(arena, grid([6, 6, 6]), { order: 2, poisson: 0.3 });
  const [one, two] = [1, 2].map((threads) => {
    useThreads(threads);
    return expectSolved(system);
  });
  expect(two).toEqual(one);
});

test('the fill on a square grid is within that of the classic dissection, 31/4 n² log n', () => {
  const { nonzeros } = planCholesky(modelSystem(arena, grid([63, 63])).matrix, arena);
  expect(nonzeros).toBeLessThan(0.7 * (31 / 4) * 64 ** 2 * 6);
});

test('a full matrix is predicted to take n²/2 entries and n³/3 operations', () => {
  const plan = planCholesky(toSparse(arena, Matrix.ones(200, 200), 1), arena);
  expect(plan.nonzeros).toBe((200 * 201) / 2);
  expect(plan.flops).toBeCloseTo(200 ** 3 / 3, 3);
});

test.each([1e-12, 1e12])('an inclusion %d times as stiff as its bed is solved', (contrast) => {
  const stiffness = (point) =>
    point.every((value) => Math.abs(value - 0.5) < 0.25) ? contrast : 1;
  expectSolved(modelSystem(arena, grid([24, 24]), { stiffness }));
});

test.each([
  ['a free square', [70, 70], { support: () => false }],
  ['a free cube', [7, 7, 7], { support: () => false, stiffness: ([x]) => 1e9 * Math.exp(9 * x) }],
  ['a plate on a pin', [30, 30], { poisson: 0.3, support: ([x, y]) => x + y === 0 }],
  ['a solid on a hinge', [3, 3, 3], { order: 2, poisson: 0.3, support: ([x, y]) => x + y === 0 }],
])('%s is singular', (_name, counts, options) => {
  const { matrix } = modelSystem(arena, grid(counts), options);
  expect(() => cholesky(matrix, arena)).toThrow(NotPositiveDefinite);
});

test.each([-1, 0, NaN])('the node with the diagonal entry %d is named', (entry) => {
  const matrix = toSparse(arena, Matrix.diag([1, 1, 1, 1, 1, entry, 1, 1]), 2);
  expect(() => cholesky(matrix, arena)).toThrow(expect.objectContaining({ node: 2 }));
});

test('a factor that does not fit is refused', () => {
  const { matrix } = modelSystem(arena, grid([4, 4]));
  const plan = { ...planCholesky(matrix, arena), bytes: 8 * freeBytes() };
  expect(() => withArena((scratch) => cholesky(matrix, scratch, plan))).toThrow(OutOfMemory);
});
