// The fictitious space against its definition. The published tables are in the long test.
import { CholeskyDecomposition } from 'ml-matrix';
import { beforeEach, describe, expect, test } from 'vitest';
import { overlayOf } from '../../solver/preconditioners/fictitious/overlay';
import { arena } from '../linalg/arena';
import { denseOperator, relativeError, toDense } from '../linalg/dense';
import { expectNear, run, solve } from '../solve-text';
import { CURVED, ON_CUBE, ON_SQUARE, SINGULAR } from '../verification/manufactured';
import { PERIODIC } from './estimator-cases';
import { denseSum, freeNodes, iterationOn, square } from './grid-cases';
import { systemOf } from './multilevel';

describe('on the square of 25 vertices', () => {
  let system, free, diagonal;
  beforeEach(() => {
    system = systemOf(square(4));
    free = freeNodes(system);
    diagonal = toDense(system.matrix).diag();
  });
  const placesAt = (steps) =>
    free.map((node) =>
      [0, 1].map((axis) => (system.nodeCoordinates()[2 * node + axis] * steps) / 4),
    );
  const operator = (options) =>
    denseOperator(arena, iterationOn(system, options).preconditioner).selection(free, free);

  test('each node has a grid node of its own, at depth 3', () => {
    const { depth, images } = overlayOf(system);
    expect([depth, new Set(images).size]).toEqual([3, 25]);
  });

  test.each(['bpx', 'hierarchical'])('outer weights give the dense sum for basis = %s', (basis) => {
    const sum = denseSum(3, placesAt(8), ({ centre, step }) => {
      const isOld = step < 8 && centre.every((index) => index % (2 * step) === 0);
      return Number(!centre.includes(0) && !(basis === 'hierarchical' && isOld));
    });
    const scales = free.map((node) => diagonal[node] ** -0.5);
    const expected = sum.mulRowVector(scales).mulColumnVector(scales);
    expect(relativeError(operator({ basis, weights: 'outer' }), expected)).toBeLessThan(1e-12);
  });

  test('inner weights divide each hat by the diagonal at its centre', () => {
    const places = placesAt(4);
    const expected = denseSum(2, places, ({ centre }) => {
      const at = places.findIndex((place) => String(place) === String(centre));
      return at < 0 ? 0 : 1 / diagonal[free[at]];
    });
    expect(relativeError(operator({ depth: 2 }), expected)).toBeLessThan(1e-12);
  });
});

test.each([
  {},
  { weights: 'outer', basis: 'hierarchical' },
  { weights: 'energy' },
  { weights: 'support' },
  { depth: 1 },
])('is symmetric and definite on a ring with %j', (options) => {
  const system = systemOf(`physics diffusion
    domain disc((0, 0), 2) - disc((0.3, 0), 1)
    material m { conductivity = 1 + x^2 }
    on x > 1.5 { u = 0 }`);
  const dense = denseOperator(arena, iterationOn(system, options).preconditioner);
  expect(relativeError(dense.transpose(), dense)).toBeLessThan(1e-12);
  expect(new CholeskyDecomposition(dense.add(dense.transpose())).isPositiveDefinite()).toBe(true);
});

describe('in a problem file', () => {
  test.each([
    ['heat transfer', ON_SQUARE.heat, 'mesh { order = 1; size = 0.05 }'],
    ['curved cells of order 3', CURVED.annulus, 'mesh { order = 3 }'],
    ['an adapted mesh', SINGULAR.corner, 'adapt { accuracy = 1 % }'],
    ['a mesh with no free node', square(1).replace('y == 0 or x == 0', 'boundary'), ''],
  ])('finds the direct solution with %s', (_, problem, settings) => {
    const [ours, direct] = ['preconditioner = fictitious_space', 'method = direct'].map(
      (solver) => solve(`${problem}\n${settings}\nsolver { ${solver} }`).last,
    );
    expectNear(ours.energy, direct.energy, 1e-7);
    expect(ours.iterations).toBeLessThan(80);
  });

  test.each([
    [ON_CUBE.diffusion, /plane/],
    [ON_SQUARE.plane_strain, /one unknown/],
    [`${ON_SQUARE.diffusion}\nmesh { shape = quadrilateral }`, /triangles/],
    [PERIODIC, /periodic/],
    [SINGULAR.crack, /slits/],
  ])('is refused before solving, case %#', (problem, message) => {
    const text = `solver { preconditioner = fictitious_space }\n${problem}`;
    expect(run(text, { kind: 'inspect' }).findings).toMatchObject([
      { code: 'unmet-need', line: 1, message: expect.stringMatching(message) },
    ]);
  });
});
