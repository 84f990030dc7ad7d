// The experiments of Globisch and Nepomnyaschikh, "The hierarchical preconditioning having
// unstructured grids" (1997). Their unstructured meshes are not given, nor is their disc problem.
import { expect, test } from 'vitest';
import { assembleSystem } from '../../solver/analysis/step/system';
import { Discretisation } from '../../solver/discretisation/discretisation';
import { TRIANGLE } from '../../solver/mesh/cell-shapes';
import { FacePatches } from '../../solver/mesh/face-patches';
import { NO_PATCH, noParents, vertexCount } from '../../solver/mesh/mesh';
import { refineUniformly } from '../../solver/mesh/refinement/red-refinement';
import { JACOBI } from '../../solver/preconditioners/jacobi';
import { arena } from '../linalg/arena';
import { cellsOf, mean, pointOf, seededRandom } from '../mesh/checks';
import { iterationOn, square, stepsTo } from './grid-cases';
import { systemOf } from './multilevel';
import { modelOf } from './on-mesh';

const count = (system, options = {}, method = undefined) =>
  stepsTo(1e-4, iterationOn(system, options, method));

test('the square takes the iterations of table 1, while those of Jacobi double', () => {
  const rows = [
    [16, 5, 24, 14],
    [32, 6, 27, 15],
    [64, 7, 30, 16],
    [128, 8, 32, 16],
    [256, 9, 33, 16],
  ].map(([cells, depth, publishedYs, publishedBpx]) => {
    const system = systemOf(square(cells));
    const iteration = iterationOn(system, {});
    const [bpx, ys] = [stepsTo(1e-4, iteration), count(system, { basis: 'hierarchical' })];
    expect(iteration.preconditioner.levels).toHaveLength(depth + 1);
    expect(Math.abs(bpx - publishedBpx)).toBeLessThanOrEqual(2);
    expect(Math.abs(ys - publishedYs)).toBeLessThanOrEqual(2);
    expect(ys).toBeGreaterThanOrEqual(1.5 * bpx);
    return { bpx, ys, jacobi: count(system, {}, JACOBI) };
  });
  expect(rows[4].bpx - rows[1].bpx).toBeLessThanOrEqual(2);
  rows
    .slice(1)
    .forEach(({ jacobi }, row) => expect(jacobi / rows[row].jacobi).toBeGreaterThan(1.8));
});

/** Without a history, and with the vertices and the cells in random order. */
function shuffled(mesh) {
  const random = seededRandom(4);
  const order = (length) =>
    Array.from({ length }, (_, index) => [random(), index])
      .sort(([a], [b]) => a - b)
      .map(([, index]) => index);
  const [{ shape, vertices, regions, patches }] = mesh.blocks;
  const [numbers, cells] = [order(vertexCount(mesh)), order(regions.length)];
  const coordinates = new Float64Array(mesh.coordinates.length);
  numbers.forEach((number, vertex) => coordinates.set(pointOf(mesh, vertex), 2 * number));
  const rows = (table) =>
    Int32Array.from(cells.flatMap((cell) => [...table.subarray(3 * cell, 3 * cell + 3)]));
  const block = {
    shape,
    vertices: rows(vertices).map((v) => numbers[v]),
    regions,
    patches: patches.ofCells(cells, 3),
  };
  return { ...mesh, coordinates, blocks: [block], parents: noParents(numbers.length) };
}

test('needs neither a history nor an order of the vertices, nor a regular mesh', () => {
  const regular = count(systemOf(square(64)));
  expect(Math.abs(count(systemOf(square(64), 1, shuffled)) - regular)).toBeLessThanOrEqual(1);

  const random = seededRandom(7);
  const shifted = (mesh) => {
    const isInner = (vertex) => pointOf(mesh, vertex).every((x) => x > 0 && x < 4);
    const shift = (x, at) => (isInner(at >> 1) ? x + (2 * random() - 1) / 64 : x);
    return shuffled({ ...mesh, coordinates: mesh.coordinates.map(shift) });
  };
  expect(count(systemOf(square(64), 1, shifted))).toBeLessThanOrEqual(20);
});

/** Four triangles around the centre, refined, with this conductivity where r < 1/2 at the centroid. */
function discSystem(refinements, inner) {
  const model = modelOf(`physics diffusion
    domain disc((0, 0), 1)
    material outer { conductivity = 1 }
    material inner in disc((0, 0), 0.5) { conductivity = ${inner} }
    on boundary { u = if y > 1e-6 then 1 else 0 }`);
  const [rim] = model.supports[0].place.patches;
  const block = {
    shape: TRIANGLE,
    vertices: Int32Array.from([0, 1, 2, 3].flatMap((cell) => [4, cell, (cell + 1) % 4])),
    regions: new Int32Array(4),
    patches: FacePatches.of([0, 1, 2, 3].flatMap(() => [rim, NO_PATCH, NO_PATCH])),
  };
  const coordinates = Float64Array.of(1, 0, 0, 1, -1, 0, 0, -1, 0, 0);
  let mesh = { ...model.body.mesh, coordinates, blocks: [block], parents: noParents(5) };
  for (let done = 0; done < refinements; done++) mesh = refineUniformly(mesh).mesh;
  cellsOf(mesh).forEach(({ vertices }, cell) => {
    const radius = Math.hypot(...mean(vertices.map((vertex) => pointOf(mesh, vertex))));
    mesh.blocks[0].regions[cell] = model.body.regionMaterials.indexOf(Number(radius < 0.5));
  });
  return assembleSystem(new Discretisation(model, mesh, 1, arena), arena);
}

test.each([
  [3, 145, 12],
  [4, 545, 13],
  [5, 2113, 15],
  [6, 8321, 16],
])(
  'the disc, refined %d times to %d vertices, is within 3 of table 3',
  (times, size, published) => {
    const system = discSystem(times, 1);
    expect(system.matrix.nodes).toBe(size);
    expect(Math.abs(count(system) - published)).toBeLessThanOrEqual(3);
  },
);

test('outer weights take at most 60 % of the iterations around a stiff inclusion', () => {
  const system = discSystem(6, 1000);
  expect(count(system, { weights: 'outer' })).toBeLessThanOrEqual(0.6 * count(system));
});
