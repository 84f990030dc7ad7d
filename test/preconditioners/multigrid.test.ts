import { expect, test } from 'vitest';
import { cholesky, NotPositiveDefinite } from '../../solver/linalg/cholesky/cholesky';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';
import { dot } from '../../solver/linalg/vectors';
import { bisect } from '../../solver/mesh/refinement/bisection';
import { AMG, MULTIGRID } from '../../solver/preconditioners/multigrid/multigrid';
import { arena } from '../linalg/arena';
import { applied, randomVector } from '../linalg/dense';
import { grid, modelSystem } from '../linalg/gallery';
import { choices } from '../methods/on-mesh';
import { iterate, shakenGrid } from './solving';

function expectFlat(method, meshes, options, most) {
  const runs = meshes.map((mesh) => iterate(method, modelSystem(arena, mesh, options)));
  const counts = runs.map(({ iterations }) => iterations);
  expect(Math.max(...counts)).toBeLessThanOrEqual(most);
  expect(counts.at(-1) - counts[0]).toBeLessThanOrEqual(3);
  expect(runs.every(({ levels }) => levels.length > 1)).toBe(true);
  return runs.at(-1);
}

const cubes = (dimension, sizes) => sizes.map((size) => Array(dimension).fill(size));

test.each([
  [2, [16, 64], { order: 1 }, 10],
  [2, [8, 32], { order: 2 }, 8],
  [2, [4, 16], { order: 3 }, 10],
  [3, [8, 16], { order: 1 }, 11],
  [3, [2, 4], { order: 3 }, 10],
  [2, [8, 32], { order: 2, poisson: 0.3 }, 15],
  [3, [2, 6], { order: 2, poisson: 0.3 }, 16],
])('multigrid is flat in %iD on grids of %j with %j', (dimension, sizes, options, most) => {
  expectFlat(
    MULTIGRID,
    cubes(dimension, sizes).map((counts) => grid(counts)),
    options,
    most,
  );
});

test.each([
  [2, [25, 75], {}, 15],
  [3, [7, 14], {}, 15],
  [2, [20, 70], { poisson: 0.3 }, 20],
  [3, [6, 12], { poisson: 0.3 }, 20],
])('amg is flat in %iD on shaken grids of %j with %j', (dimension, sizes, options, most) => {
  expectFlat(AMG, cubes(dimension, sizes).map(shakenGrid), options, most);
});

test.each([MULTIGRID, AMG])('$name copes with a chequerboard of contrast 1e6', (method) => {
  const stiffness = ([x, y]) => ((Math.floor(4 * x) + Math.floor(4 * y)) % 2 ? 1e6 : 1);
  expect(
    iterate(method, modelSystem(arena, grid([64, 64]), { stiffness })).iterations,
  ).toBeLessThanOrEqual(20);
});

test.each([
  [[64, 64], { order: 1 }, 12],
  [[24, 24], { order: 2 }, 18],
  [[5, 5, 5], { order: 2 }, 20],
  [[24, 24], { order: 2, poisson: 0.3 }, 30],
])('cells stretched 100 times do no harm on the grid %j with %j', (counts, options, most) => {
  const system = modelSystem(arena, grid(counts, [100, ...counts.slice(1).fill(1)]), options);
  for (const method of [MULTIGRID, AMG])
    expect(iterate(method, system).iterations).toBeLessThanOrEqual(most);
});

/** Bisects the cells that are large against their distance from the corner (1, 1). */
function gradedMesh(generations, fineness) {
  let mesh = grid([2, 2]);
  for (let generation = 0; generation < generations; generation++) {
    const { coordinates, blocks } = mesh;
    const times = Uint8Array.from(blocks[0].regions, (_, cell) => {
      const [a, b, c] = [0, 1, 2].map((corner) => {
        const vertex = blocks[0].vertices[3 * cell + corner];
        return [1 - coordinates[2 * vertex], 1 - coordinates[2 * vertex + 1]];
      });
      const area = Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
      return fineness * Math.sqrt(area) > Math.hypot(...a);
    });
    mesh = bisect(mesh, times).mesh;
  }
  return mesh;
}

test('seventy generations of bisection take few iterations and little more than linear work', () => {
  const { iterations, levels } = iterate(MULTIGRID, modelSystem(arena, gradedMesh(70, 10)));
  expect(levels.length).toBeGreaterThan(2);
  expect(iterations).toBeLessThanOrEqual(12);
  expect(levels.reduce((sum, level) => sum + level.nonzeros, 0)).toBeLessThan(
    2 * levels[0].nonzeros,
  );
});

test('multigrid goes on through aggregates where the coarsest mesh is large', () => {
  const { kinds, iterations } = iterate(MULTIGRID, modelSystem(arena, grid([131, 131])));
  expect(kinds.slice(0, 2)).toEqual(['order 1', 'aggregates']);
  expect(iterations).toBeLessThanOrEqual(15);
});

test.each([MULTIGRID, AMG])(
  'in $name, sweeps help a rough error and a W-cycle a smooth one',
  (method) => {
    const system = modelSystem(arena, grid([64, 64]));
    const inverse = cholesky(system.matrix, arena);
    const shortfall = (load, options) => {
      const cycle = method.build(system, choices(options), arena);
      return dot(load, applied(arena, inverse, load)) - dot(load, applied(arena, cycle, load));
    };
    const rough = applied(arena, matrixOperator(system.matrix), randomVector(arena, inverse.size));
    for (const [load, better] of [
      [rough, { cycle: 'V', sweeps: 3 }],
      [system.load, { cycle: 'W', sweeps: 1 }],
    ]) {
      expect(shortfall(load, better)).toBeGreaterThan(0);
      expect(shortfall(load, better)).toBeLessThan(
        0.9 * shortfall(load, { cycle: 'V', sweeps: 1 }),
      );
    }
  },
);

test.each([MULTIGRID, AMG])('$name finds a body that is free to turn', (method) => {
  const system = modelSystem(arena, grid([16, 16]), {
    order: 2,
    poisson: 0.3,
    support: ([x, y]) => x + y === 0,
  });
  expect(() => method.build(system, {}, arena)).toThrow(NotPositiveDefinite);
});
