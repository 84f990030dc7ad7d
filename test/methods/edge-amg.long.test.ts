// Karer and Kraus (2010), section 8, on regular grids of about the size of their first meshes.
import { expect, test } from 'vitest';
import { EDGE_AMG } from '../../solver/preconditioners/edges/edge-amg';
import { arena } from '../linalg/arena';
import { column, relativeError } from '../linalg/dense';
import { expectSymmetric } from '../linalg/symmetry';
import { checkeredCube, count, CUBE, orthotropic } from './algebraic-cases';
import { solved, systemOf } from './multilevel';
import { choices } from './on-mesh';

const solvedOn = (system) => solved(system, 'preconditioner = edge_amg; tolerance = 1e-8');

test('on the checkered cube W is flat in the mesh and the contrast, and V is not', () => {
  const [coarse, fine] = [8, 16].map((cells) => {
    const system = checkeredCube(cells, 0.2, 1);
    const { iterations: w, choice } = solvedOn(system);
    const complexity = (key) =>
      choice.levels.reduce((sum, level) => sum + level[key], 0) / choice.levels[0][key];
    expect.soft(complexity('unknowns')).toBeGreaterThan(1.35);
    expect.soft(complexity('unknowns')).toBeLessThan(1.7);
    expect.soft(complexity('nonzeros')).toBeGreaterThan(2);
    expect.soft(complexity('nonzeros')).toBeLessThan(4);
    const v = count(system, 'edge_amg { cycle = V }', 1e-8);
    expect.soft(v).toBeGreaterThan(w);
    return { v, w };
  });
  expect(fine.w).toBeLessThanOrEqual(1.5 * 18);
  expect(fine.w - coarse.w).toBeLessThanOrEqual(4);
  expect(fine.v).toBeGreaterThan(coarse.v);
  const withJumps = solvedOn(checkeredCube(16, 0.2, 1000)).iterations;
  expect(withJumps).toBeLessThanOrEqual(1.6 * fine.w);
});

test.each([
  [0.1, 24],
  [0.25, 26],
  [0.4, 29],
])('the beam with poisson = %f takes at most 1.5 times %i iterations', (poisson, published) => {
  const system = systemOf(`physics elasticity\ndomain box((0, 0, 0), (20, 2, 1))
    mesh { order = 1; cells = (80, 8, 4) }
    material m { young = 1; poisson = ${poisson} }
    on x == 0 or x == 20 { fixed }
    on z == 1 { pressure = if (x - 10)^2 + (y - 1)^2 < 0.25 then 1 else 0 }`);
  const { iterations } = solvedOn(system);
  expect(iterations).toBeLessThanOrEqual(1.5 * published);
});

test.each([
  ['bone 0.3', 16, [766.7, 491, 283, 242.1, 159.6, 123.5, 0.238, 0.397, 0.285]],
  ['hard wood 0.3', 19, [0.793, 1.278, 12.51, 0.209, 0.727, 0.987, 0.437, 0.025, 0.036]],
  ['soft wood 0.3', 24, [0.784, 1.285, 18.14, 0.057, 0.954, 1.117, 0.296, 0.018, 0.025]],
  ['bone 0.1', 17, [106.1, 61.57, 34.33, 27.5, 18.32, 13.13, 0.313, 0.489, 0.315]],
  ['hard wood 0.1', 18, [0.298, 0.246, 2.657, 0.055, 0.161, 0.255, 0.162, 0.057, 0.081]],
  ['soft wood 0.1', 21, [0.12, 0.224, 5.982, 0.028, 0.214, 0.277, 0.357, 0.016, 0.021]],
])('a cube of %s takes at most 1.5 times %i iterations', (_, published, constants) => {
  const system = systemOf(`${CUBE}\nmesh { order = 1; cells = 16 }
    material m { ${orthotropic(constants)} }
    on z == 0 { fixed }
    on z == 1 { traction = (1, 1, -1) }`);
  const { iterations } = solvedOn(system);
  expect(iterations).toBeLessThanOrEqual(1.5 * published);
});

test.each([
  [1, 'triangle', 'free'],
  [2, 'triangle', 'supported'],
  [3, 'quadrilateral', 'free'],
])('at order %i on %ss with %s bars it is symmetric and right', (order, shape, bars) => {
  const system = systemOf(
    `physics plane_strain\ndomain rectangle((0, 0), (1, 1))\nmesh { cells = 19; shape = ${shape} }
    material m { young = 1 + 99 * floor(2 * x); poisson = 0.3 }
    on x == 0 { fixed }
    on y == 0 { symmetry }
    on y == 1 { pressure = 1 }`,
    order,
  );
  const cycle = EDGE_AMG.build(system, choices({ bars }), arena);
  expect(cycle.levels.at(-1).description).toBe('truss, solved directly');
  expectSymmetric(cycle);
  const [found, direct] = [`preconditioner = edge_amg { bars = ${bars} }`, 'method = direct'].map(
    (settings) => column(solved(system, `${settings}; tolerance = 1e-11`).values),
  );
  expect(relativeError(found, direct)).toBeLessThan(1e-9);
});
