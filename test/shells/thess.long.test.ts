// The tables of Thess (1997) up to level 4, and the classic benchmarks on 16 by 16 cells.
import { describe, expect, test } from 'vitest';
import { Supports } from '../../solver/shells/assembly/supports';
import { expectNear, solve } from '../solve-text';
import { arch, clampedPlate, hemisphere, iterationsOf, largestEigenvalue, mdsFrom } from './cases';
import { onLevel, PINCHED_CYLINDER, pipe, ROOF, SHAPES, spaceOf, TOWER } from './cases';

const _ = undefined;

/** `published` is for the levels 2, 3 and 4. */
function expectCounts(published, countOn) {
  const counts = published.map((count, index) => count && countOn(index + 2));
  published.forEach((count, index) => {
    if (!count) return;
    expect(Math.abs(counts[index] - count), counts.join()).toBeLessThanOrEqual(
      Math.max(3, 0.15 * count),
    );
  });
}

describe('iterations of mds', () => {
  test.each([
    ['square', 'bfs', [1, 1], [7, 13, 15]],
    ['square', 'adini', [1, 1], [6, 12, 14]],
    ['L-shape', 'bfs', [2, 2], [15, 19, 21]],
    ['slit', 'bfs', [2, 2], [15, 19, 21]],
  ])('on the %s with %s', (shape, element, counts, published) => {
    expectCounts(published, (level) =>
      iterationsOf([clampedPlate(SHAPES[shape]), onLevel(level, counts, element)], 'mds', 1e-6),
    );
  });

  test.each([
    ['arch', 'bfs', 0, [32, 32, 33], arch()],
    ['arch', 'bfs', 1, [_, 21, 22], arch()],
    ['arch', 'bfs', 2, [_, _, 19], arch()],
    ['arch', 'adini', 0, [31, 32, 33], arch()],
    ['arch with t = 1e-4', 'bfs', 0, [89, 191, 180], arch({ t: 1e-4 })],
    ['arch with t = 1e-3', 'bfs', 0, [72, 78, 76], arch({ t: 1e-3 })],
    ['arch with t = 0.1', 'bfs', 0, [22, 22, 23], arch({ t: 0.1 })],
    ['arch with t = 1', 'bfs', 0, [23, 24, 25], arch({ t: 1 })],
    ['arch with R = 0.5', 'bfs', 0, [41, 42, 42], arch({ R: 0.5 })],
    ['arch with R = 2', 'bfs', 0, [25, 26, 26], arch({ R: 2 })],
    ['arch with R = 4', 'bfs', 0, [22, 23, 23], arch({ R: 4 })],
    ['arch with R = 8', 'bfs', 0, [22, 22, 22], arch({ R: 8 })],
    ['pipe under pressure', 'bfs', 0, [13, 12, 12], pipe(1)],
    ['pipe in the wind', 'bfs', 0, [50, 46, 45], pipe()],
    ['pipe in the wind', 'bfs', 1, [_, 39, 40], pipe()],
    ['pipe in the wind', 'bfs', 2, [_, _, 19], pipe()],
    ['pipe in the wind', 'adini', 0, [47, 45, 45], pipe()],
    ['tower', 'bfs', 0, [208, 206, 200], TOWER],
    ['tower', 'bfs', 1, [_, 120, 118], TOWER],
    ['tower', 'bfs', 2, [_, _, 63], TOWER],
    ['tower', 'adini', 0, [146, 192, 199], TOWER],
  ])('on the %s with %s from level %i', (_name, element, coarse, published, text) => {
    expectCounts(published, (level) =>
      iterationsOf([text, onLevel(level, [4, 1], element)], mdsFrom(coarse)),
    );
  });
});

test.each([
  ['square', [1, 1], [36, 196, 900]],
  ['L-shape', [2, 2], [132, 644, 2820]],
  ['slit', [2, 2], [180, 868, 3780]],
])('the %s has the published numbers of free deflections', (shape, counts, published) => {
  const free = [2, 3, 4].map((level) => {
    const space = spaceOf(clampedPlate(SHAPES[shape]), onLevel(level, counts));
    const held = [...new Supports(space).directions.values()];
    return space.nodeCount - held.filter((all) => all.some(([, , normal]) => normal !== 0)).length;
  });
  expect(free).toEqual(published);
});

test.each([
  ['arch', 2, 0, 6.06, arch()],
  ['arch', 3, 0, 6.64, arch()],
  ['arch', 3, 1, 5.37, arch()],
  ['pipe', 2, 0, 7.19, pipe()],
  ['pipe', 3, 0, 8.08, pipe()],
  ['tower', 2, 0, 13.05, TOWER],
  ['tower', 3, 0, 15.49, TOWER],
  ['tower', 3, 1, 12.43, TOWER],
])(
  'the largest eigenvalue on the %s, level %i over %i, is %f',
  (_name, level, coarse, published, text) => {
    expectNear(largestEigenvalue([text, onLevel(level)], mdsFrom(coarse)), published, 0.01);
  },
);

test('on the arch mds hardly notices the grid, and jacobi does', () => {
  const [mds, jacobi] = ['mds', 'jacobi'].map((name) =>
    [2, 4].map((level) => iterationsOf([arch(), onLevel(level)], name)),
  );
  expect(mds[1] - mds[0]).toBeLessThanOrEqual(3);
  expect(jacobi[1]).toBeGreaterThanOrEqual(5 * jacobi[0]);
});

test('mds slows down on a very thin arch', () => {
  const [usual, thin] = [0.01, 1e-4].map((t) => iterationsOf([arch({ t }), onLevel(3)]));
  expect(thin).toBeGreaterThanOrEqual(5 * usual);
});

test('bpx takes more iterations than mds, and multigrid fewer', () => {
  const count = (name, level) => iterationsOf([arch(), onLevel(level)], name);
  const [bpx, mds, cycle] = ['bpx', 'mds', 'multigrid { coarse_level = 0 }'].map((name) =>
    count(name, 4),
  );
  expect(bpx).toBeGreaterThan(2 * mds);
  expect(cycle).toBeLessThan(mds / 2);
  expect(count('multigrid { coarse_level = 0; cycle = W }', 4)).toBeLessThan(cycle);
});

// The values of an independent program with the same elements.
test.each([
  ['roof', 0.30059, 0.30074, ROOF],
  ['pinched cylinder', 1.8097e-5, 1.8453e-5, PINCHED_CYLINDER],
  ['hemisphere with a hole', 0.09349, 0.09331, hemisphere(72)],
  ['closed hemisphere', 0.09237, 0.09181, hemisphere(89.5)],
])('the %s on 16 by 16 cells', (_name, bfs, adini, text) => {
  for (const [element, expected] of Object.entries({ bfs, adini })) {
    const { values } = solve(`${text}\n${onLevel(4, [1, 1], element)}`, { threads: 1 });
    expectNear(values.value, expected, 0.002);
  }
});

test('the tower bends as in an independent program', () => {
  const { values, solver } = solve(`${TOWER}
    ${onLevel(4)}
    report rim = un at (0, 0.3829)
    report middle = un at (0, (0.3829 - 0.93941) / 2)
    report work = energy`);
  expectNear(values.rim, -0.01222, 5e-4);
  expectNear(values.middle, -0.0232, 5e-4);
  expectNear(values.work, 6221, 5e-4);
  expect(solver.method).toBe('direct');
});

test.each([
  ['tower', TOWER],
  ['arch with t / R = 1e-4', arch({ t: 1e-4 })],
])('the automatic coarse level keeps the %s to few iterations', (_name, text) => {
  const count = iterationsOf([text, onLevel(5)], 'multigrid');
  expect(count).toBeLessThan(15);
});
