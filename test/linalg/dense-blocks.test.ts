import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { BlockInverse } from '../../solver/linalg/dense/block-inverse';
import { lowModes } from '../../solver/linalg/dense/low-modes';
import { arena } from './arena';
import { column, relativeError, seededRandom } from './dense';

const random = seededRandom();

function semidefinite(order, rank) {
  const root = Matrix.rand(order, rank, { random });
  return root.mmul(root.transpose());
}

test('a singular block is solved if the load is in its range', () => {
  const matrix = semidefinite(9, 5);
  const load = matrix.mmul(Matrix.rand(9, 1, { random }));
  const fill = (_, block) => block.set(matrix.to1DArray());
  const x = arena.copyOfReals(load.to1DArray());
  new BlockInverse({ sizes: [9], fill }, arena).solve(x);
  expect(relativeError(matrix.mmul(column(x)), load)).toBeLessThan(1e-12);
  expect(x.filter((value) => value !== 0)).toHaveLength(5);
});

test('the low modes are those of the pair, also with a repeated unknown', () => {
  const [stiffness, mass] = [semidefinite(12, 10), semidefinite(12, 30)];
  const expected = new EigenvalueDecomposition(inverse(mass).mmul(stiffness)).realEigenvalues
    .filter((value) => value < 0.3)
    .sort((a, b) => a - b);
  const repeated = [...Array(12).keys(), 3];
  const [a, m] = [stiffness, mass].map((matrix) => matrix.selection(repeated, repeated));
  const [modes] = lowModes([13], 0.3, (_, first, second) => {
    first.set(a.to1DArray());
    second.set(m.to1DArray());
  });
  expect(expected.length).toBeGreaterThan(2);
  expect(modes).toHaveLength(expected.length);
  modes.sort((s, t) => s.eigenvalue - t.eigenvalue);
  modes.forEach(({ eigenvalue, vector }, at) => {
    expect(eigenvalue).toBeCloseTo(expected[at], 10);
    const weighted = m.mmul(column(vector));
    expect(weighted.norm()).toBeGreaterThan(0.01);
    expect(a.mmul(column(vector)).sub(weighted.mul(eigenvalue)).norm()).toBeLessThan(1e-10);
  });
});
