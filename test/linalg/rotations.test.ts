import { expect, test } from 'vitest';
import { eigenpairsOf, nearNullSpace } from '../../solver/linalg/dense/rotations';

const SIZE = 6;
const indices = [...Array(SIZE).keys()];

/** Of a chain of springs with free ends. */
const chain = indices.map((i) =>
  indices.map((j) => {
    const neighbours = Number(i > 0) + Number(i < SIZE - 1);
    return i === j ? neighbours : -Number(Math.abs(i - j) === 1);
  }),
);

test('a free chain has the cosines as its modes', () => {
  eigenpairsOf(chain).forEach(({ value, vector }, mode) => {
    const wave = (Math.PI * mode) / SIZE;
    const cosines = indices.map((i) => Math.cos(wave * (i + 0.5)));
    const overlap = vector.reduce((sum, entry, i) => sum + entry * cosines[i], 0);
    expect(value).toBeCloseTo(2 - 2 * Math.cos(wave), 13);
    expect(Math.abs(overlap)).toBeCloseTo(Math.hypot(...cosines), 13);
  });
});

test('the null space is the constant for a chain, and everything for no stiffness', () => {
  const zeros = chain.map((row) => row.map(() => 0));
  const constant = indices.map(() => expect.closeTo(SIZE ** -0.5, 13));
  expect(nearNullSpace(chain, 1e-11).map((vector) => vector.map(Math.abs))).toEqual([constant]);
  expect(nearNullSpace(zeros, 1e-11)).toHaveLength(SIZE);
});
