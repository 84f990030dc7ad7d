// Kohut (2018), section 5, on 16³ cells in place of 400³. The counts to meet are those of an
// independent implementation at this size.
import { expect, test } from 'vitest';
import { useThreads } from '../../solver/kernels/pool';
import { column, relativeError } from '../linalg/dense';
import { compressedCube, count, CUBE, GRIDS, HOMOGENEOUS } from './algebraic-cases';
import { expectWithin, solved, systemOf } from './multilevel';

const AGGREGATIONS = ['none', 'constant', 'linear', 'multilinear', 'distance'];
const FLEXIBLE = 'subdomains = 4; method = flexible_cg { directions = 3 }';

/** `random` is drawn on equal cells, so on the uneven grid the numbers of the cells are hashed. */
function drawnOn(grid) {
  if (grid !== 'SAW') return 'random(1, 16)';
  const [i, j, k] = [...'xyz'].map(
    (s) => `(4 * floor(4 * ${s}) + min(3, floor(13 * mod(4 * ${s}, 1))))`,
  );
  return `mod(43758.5453 * sin(12.9898 * ${i} + 78.233 * ${j} + 37.719 * ${k}), 1)`;
}

const oneOf = (values) =>
  values.reduceRight((rest, value, at) => `if drawn < ${(at + 1) / 5} then ${value} else ${rest}`);
const MATERIALS = {
  HOM: HOMOGENEOUS,
  HET2: `young = ${oneOf([60000, 600000, 10000, 200000, 200])}; poisson = ${oneOf([0.2, 0.2, 0.4, 0.25, 0.42])}`,
};

function cube(material, grid, supports) {
  const text = compressedCube(MATERIALS[material], `cells = 16${GRIDS[grid]}`, supports);
  return systemOf(`let drawn = ${drawnOn(grid)}\n${text}`);
}

function countOf(system, name, options = '') {
  const choice = `schwarz { aggregation = ${name}; ${name === 'none' ? '' : options} }`;
  return count(system, choice, 1e-6, FLEXIBLE);
}

function expectRanked([none, constant, linear, multilinear, distance]) {
  expect(none).toBeGreaterThan(constant);
  expect(constant).toBeGreaterThan(Math.max(linear, multilinear));
  expect(multilinear).toBeGreaterThanOrEqual(distance);
}

// The language refuses a body that floats. Its system is consistent, and so is the coarse one,
// which an inner iteration can therefore solve.
test.each([
  ['HOM', 'UN', [41, 34, 23, 19, 19]],
  ['HOM', 'GEO', [52, 38, 29, 25, 23]],
  ['HOM', 'SAW', [43, 40, 32, 31, 19]],
  ['HET2', 'UN', [61, 50, 41, 38, 38]],
  ['HET2', 'SAW', [120, 107, 84, 83, 60]],
])('%s, floating on the grid %s, ranks the aggregations', (material, grid, reference) => {
  const system = cube(material, grid, 'none');
  const counts = AGGREGATIONS.map((name) => countOf(system, name, 'coarse_tolerance = 1e-6'));
  expectWithin(counts, reference, material === 'HOM' ? 0.2 : 0.3, 'iterations');
  expectRanked(counts);
});

test('between two walls, distances make the count independent of the spacing', () => {
  const [even, uneven] = ['UN', 'SAW'].map((grid) => {
    const system = cube('HOM', grid, 'walls');
    return AGGREGATIONS.map((name) => countOf(system, name));
  });
  [even, uneven].forEach(expectRanked);
  expect(even[3]).toBe(even[4]);
  expectWithin([uneven[4]], [even[4]], 0.15, 'SAW against UN');
  expect(uneven[3]).toBeGreaterThanOrEqual(1.4 * uneven[4]);
});

test('around a tunnel a loose inner tolerance saves inner iterations', () => {
  const system = systemOf(`${CUBE}\nmesh { order = 1; cells = 24 }
    material m { young = if max(abs(y - 0.5), abs(z - 0.5)) < 1 / 12 then 0.055 else 55000; poisson = 0.25 }
    on x == 0 or x == 1 or y == 0 or y == 1 or z == 0 { symmetry }
    on z == 1 { pressure = 1 }`);
  const [tight, loose] = [1e-3, 0.1].map((tolerance) => {
    const choice = `preconditioner = schwarz { coarse_tolerance = ${tolerance} }`;
    const { iterations, preconditioner } = solved(
      system,
      `${choice}; tolerance = 1e-6; ${FLEXIBLE}`,
    );
    return { outer: iterations, inner: preconditioner.innerIterations() };
  });
  expect(loose.inner).toBeLessThan(tight.inner);
});

test('it finds the direct solution, to the same bits on one thread and two', () => {
  const system = cube('HET2', 'GEO');
  const [one, two] = [1, 2].map((threads) => {
    useThreads(threads);
    return solved(system, 'preconditioner = schwarz; tolerance = 1e-11').values;
  });
  expect(two.every((value, at) => value === one[at])).toBe(true);
  expect(relativeError(column(one), column(solved(system, 'method = direct').values))).toBeLessThan(
    1e-7,
  );
});
