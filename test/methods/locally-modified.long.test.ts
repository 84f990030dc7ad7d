// The experiments of Jung, Matsokin, Nepomnyaschikh and Tkachov, "Multilevel preconditioning
// operators on locally modified grids" (2005). Their radius and enclosing figures are not given.
import { expect, test } from 'vitest';
import { dot } from '../../solver/linalg/vectors';
import { cellCount, NO_PATCH, vertexCount } from '../../solver/mesh/mesh';
import { NONE } from '../../solver/preconditioners/none';
import { minus, pointOf } from '../mesh/checks';
import { solve } from '../solve-text';
import { DISC, IN_SQUARE, IN_TRIANGLE, iterationOn, modified } from './grid-cases';
import { systemOf } from './multilevel';
import { modelOf } from './on-mesh';

/** In steps of the grid, the range of each measure. */
function measuresOf(mesh, radius, step) {
  const ranges = {};
  const note = (name, value) => {
    const [low, high] = ranges[name] ?? [value, value];
    ranges[name] = [Math.min(low, value), Math.max(high, value)];
  };
  const [{ vertices, patches }] = mesh.blocks;
  const beyondRim = ([x, y]) => Math.hypot(x - 0.5, y - 0.5) - radius;
  let defect = Math.PI * radius ** 2;
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const points = [0, 1, 2].map((corner) => pointOf(mesh, vertices[3 * cell + corner]));
    const edges = points.map((point, corner) => minus(points[(corner + 1) % 3], point));
    const lengths = edges.map(([x, y]) => Math.sqrt(x * x + y * y));
    const area = (edges[0][0] * edges[1][1] - edges[0][1] * edges[1][0]) / 2;
    defect -= area;
    note('area', area / step ** 2);
    points.forEach((point, corner) => {
      note('edge', lengths[corner] / step);
      note('sine', (2 * area) / (lengths[corner] * lengths[(corner + 1) % 3]));
      note(
        patches.get(3 * cell + ((corner + 2) % 3)) === NO_PATCH ? 'inner' : 'rim',
        beyondRim(point),
      );
    });
  }
  let moved = 0;
  for (let vertex = 0; vertex < vertexCount(mesh); vertex++) {
    const source = mesh.source.places.subarray(2 * vertex, 2 * vertex + 2);
    const shifts = minus(pointOf(mesh, vertex), source).map((shift) => Math.abs(shift) / step);
    note('across', Math.min(...shifts));
    note('along', Math.max(...shifts));
    moved += Number(Math.max(...shifts) > 1e-9);
  }
  return { ...ranges, defect, moved };
}

test.each([0.4, 0.45, 0.5])('the mesh of a disc of radius %d obeys theorem 1', (radius) => {
  const levels = [5, 6, 7, 8].map((depth) =>
    measuresOf(modelOf(modified(DISC(radius), depth)).body.mesh, radius, 2 ** -depth),
  );
  const expectWithin = ([least, most], low, high) => {
    expect(least).toBeGreaterThanOrEqual(low);
    expect(most).toBeLessThanOrEqual(high);
  };
  levels.forEach(({ edge, area, sine, rim, inner, across, along, defect, moved }, level) => {
    expectWithin(edge, 0.5, Math.sqrt(18) / 2);
    expectWithin(area, 0.125, 1.125);
    expectWithin(sine, 1 / Math.sqrt(10), 1 + 1e-12);
    expectWithin(rim, -1e-12, 1e-12);
    expectWithin(inner, -radius, 1e-12);
    expectWithin(across, 0, 1e-9);
    expectWithin(along, 0, 0.5 + 1e-9);
    if (level === 0) return;
    expectWithin(Array(2).fill(levels[level - 1].defect / defect), 3.3, 4.7);
    expectWithin(Array(2).fill(moved / levels[level - 1].moved), 1.8, 2.2);
  });
});

/** From a cone, until the energy norm of the iterate, which is its error, has fallen by 1e-5. */
function count(system, options, method = undefined) {
  const points = system.nodeCoordinates();
  const cone = (node) => 1 - 2 * Math.hypot(points[2 * node] - 0.5, points[2 * node + 1] - 0.5);
  const start = system.rightHandSide.map((_, node) => cone(node));
  for (const node of system.held.nodes) start[node] = 0;
  const { cg, solution } = iterationOn(system, options, method, start);
  const error = () => Math.sqrt(Math.abs(dot(solution, cg.residual)));
  const goal = 1e-5 * error();
  while (error() > goal && cg.iterations < 1000) cg.step();
  return cg.iterations;
}

test('the square takes at most 18 iterations, while those of plain CG double', () => {
  const plain = [5, 6, 7, 8, 9].map((depth) => {
    const system = systemOf(modified('rectangle((0, 0), (1, 1))', depth));
    expect(count(system, { weights: 'support' })).toBeLessThanOrEqual(18);
    return depth < 9 ? count(system, {}, NONE) : undefined;
  });
  for (const level of [1, 2, 3]) expect(plain[level] / plain[level - 1]).toBeGreaterThan(1.9);
});

// The paper's own rule misses its tables. Its counts are compared with those of a separate program.
test.each([
  [5, IN_SQUARE, undefined, 25],
  [6, IN_SQUARE, undefined, 32],
  [7, IN_SQUARE, 17, 38],
  [8, IN_SQUARE, 19, 46],
  [6, IN_TRIANGLE, 15, 18],
  [7, IN_TRIANGLE, 16, 23],
  [8, IN_TRIANGLE, 19, 27],
])('the disc at depth %d with %s', (depth, figure, published, separate) => {
  const system = systemOf(modified(DISC(), depth, figure));
  if (published) expect(Math.abs(count(system, {}) - published)).toBeLessThanOrEqual(4);
  const bySupport = count(system, { weights: 'support' });
  expect(Math.abs(bySupport / separate - 1)).toBeLessThanOrEqual(0.1);
  if (depth === 8 && figure === IN_SQUARE) {
    expect(bySupport).toBeLessThan(count(system, {}, NONE) / 4);
  }
});

test('the L2 error on the disc falls by about 4 a level', () => {
  const errors = [4, 5, 6, 7].map(
    (depth) =>
      solve(`${modified(DISC(), depth)}
        in domain { source = 4 }
        solver { preconditioner = fictitious_space }
        report miss = sqrt(integral((u - 0.25 + (x - 0.5)^2 + (y - 0.5)^2)^2))`).values.miss,
  );
  for (const level of [1, 2, 3]) {
    expect(Math.abs(errors[level - 1] / errors[level] - 4)).toBeLessThan(0.5);
  }
});
