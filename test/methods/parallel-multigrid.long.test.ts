// The experiments of Jung, "Parallelization of multi-grid methods based on domain decomposition
// ideas" (1995), on 2 to 4 levels. His meshes are not given, so these have his node counts.
import { expect, test } from 'vitest';
import { cook, crossed, expectWithin, iterations, motor, poisson, solved } from './multilevel';

const FORWARD = 'before = forward; after = forward';

/** The coarsest mesh is that of the first system, less one refinement. */
function countsOf(systems, options, subdomains, method = 'richardson') {
  return systems.map((system, at) =>
    iterations(
      system,
      `multigrid { ${options}; max_levels = ${at + 2} }`,
      `method = ${method}; subdomains = ${subdomains}`,
    ),
  );
}

test('Poisson: each order of the sweeps is within 1 of table 5', () => {
  const systems = [2, 3, 4].map((refine) => poisson(crossed(8), refine));
  expect(systems.map(({ matrix }) => matrix.nodes)).toEqual([2113, 8321, 33025]);
  const table = {
    [FORWARD]: [5, 6, 6],
    'before = backward; after = backward': [5, 6, 6],
    'before = forward; after = backward': [6, 6, 6],
    'before = backward; after = forward': [7, 7, 8],
    'before = alternating; after = alternating': [7, 8, 8],
    'before = alternating_back; after = alternating_back': [7, 8, 8],
  };
  const counts = Object.entries(table).map(([options, published]) => {
    const ours = countsOf(systems, options, 16);
    expectWithin(ours, published, 1, options);
    return ours;
  });
  counts[0].forEach((count, at) => expect(count).toBeLessThan(counts[4][at]));
  for (const subdomains of [4, 64]) {
    expect(Math.max(...countsOf(systems, FORWARD, subdomains))).toBeLessThanOrEqual(7);
  }
  const inexact = countsOf(systems, `${FORWARD}; coarse = interface_cg`, 16);
  expectWithin(inexact, counts[0], 1, 'a coarse solve to 0.05');
});

test("Cook's membrane takes the iterations of tables 10 to 14", () => {
  const systems = [1, 2, 3].map((refine) => cook(refine));
  const [v, f] = ['V', 'F'].map((cycle) => countsOf(systems, `${FORWARD}; cycle = ${cycle}`, 32));
  expectWithin(v, [16, 20, 22], 0.35, 'V');
  expectWithin(f, [16, 18, 18], 0.35, 'F');
  f.forEach((count, at) => expect(count).toBeLessThanOrEqual(v[at]));
  expectWithin(countsOf(systems, 'before = backward', 32, 'cg'), [8, 9, 9], 2, 'CG');

  const { values } = solved(systems[2], 'subdomains = 32');
  const points = systems[2].nodeCoordinates();
  const at = points.findIndex(
    (x, index) => index % 2 === 0 && x === 48 && points[index + 1] === 52,
  );
  expect(Math.abs(values[at + 1] / 0.02389 - 1)).toBeLessThan(0.005);
});

test('in the motor the V-cycle slows with the levels, but neither the F-cycle nor CG', () => {
  const systems = [1, 2, 3].map((refine) => motor(refine));
  const [v, f] = ['V', 'F'].map((cycle) => countsOf(systems, `${FORWARD}; cycle = ${cycle}`, 64));
  expect(v[2] - v[0]).toBeGreaterThanOrEqual(4);
  expect(Math.abs(f[2] - f[1])).toBeLessThanOrEqual(1);
  expect(Math.max(...countsOf(systems, 'before = backward', 64, 'cg'))).toBeLessThanOrEqual(8);
  const jacobi = countsOf(systems, 'smoother = jacobi; damping = 0.71', 64);
  jacobi.forEach((count, at) => expect(count).toBeGreaterThan(v[at]));
});
