// Properties of meshes, worked out without the tables under test.
import { expect } from 'vitest';
import { NO_PATCH } from '../../solver/mesh/mesh';

export function seededRandom(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

export function pointOf(mesh, vertex) {
  const { coordinates, dimension } = mesh;
  const point = [coordinates[vertex * dimension], coordinates[vertex * dimension + 1]];
  if (dimension === 3) point.push(coordinates[vertex * dimension + 2]);
  return point;
}

export function cellsOf(mesh) {
  return mesh.blocks.flatMap(({ shape, vertices, regions, patches }) =>
    Array.from(regions, (region, cell) => {
      const [corners, sides] = [shape.corners.length, shape.faces.length];
      const own = [...vertices.subarray(cell * corners, (cell + 1) * corners)];
      const faces = shape.faces.map((face, side) => ({
        vertices: face.map((corner) => own[corner]),
        patch: patches.get(cell * sides + side),
      }));
      return { shape, region, vertices: own, faces };
    }),
  );
}

export function minus(p, q) {
  return p.map((value, axis) => value - q[axis]);
}

export function mean(points) {
  return points[0].map((_, axis) => points.reduce((sum, p) => sum + p[axis], 0) / points.length);
}

function determinant([a, b, c]) {
  if (!c) return a[0] * b[1] - a[1] * b[0];
  return (
    a[0] * (b[1] * c[2] - b[2] * c[1]) -
    a[1] * (b[0] * c[2] - b[2] * c[0]) +
    a[2] * (b[0] * c[1] - b[1] * c[0])
  );
}

/** The sum of the cones over the faces, which is exact for bilinear faces too. */
export function cellVolume(mesh, cell) {
  const apex = pointOf(mesh, cell.vertices[0]);
  let volume = 0;
  for (const face of cell.faces) {
    const points = face.vertices.map((vertex) => minus(pointOf(mesh, vertex), apex));
    if (points.length < 4) volume += determinant(points) / (points.length === 2 ? 2 : 6);
    else
      points.forEach((p, i) => (volume += determinant([mean(points), p, points[(i + 1) % 4]]) / 6));
  }
  return volume;
}

export function volumeOf(mesh) {
  return cellsOf(mesh).reduce((sum, cell) => sum + cellVolume(mesh, cell), 0);
}

/** The least ratio of a cell's volume to the power of its longest edge. */
export function worstShape(mesh) {
  return cellsOf(mesh).reduce((worst, cell) => {
    const points = cell.vertices.map((vertex) => pointOf(mesh, vertex));
    const lengths = cell.shape.edges.map(([a, b]) => Math.hypot(...minus(points[a], points[b])));
    return Math.min(worst, cellVolume(mesh, cell) / Math.max(...lengths) ** mesh.dimension);
  }, Infinity);
}

/** Every face has two cells or a patch, every vertex has a cell and every cell is positive. */
export function expectSound(mesh) {
  const cells = cellsOf(mesh);
  const sides = new Map();
  for (const face of cells.flatMap((cell) => cell.faces)) {
    const key = face.vertices.toSorted((a, b) => a - b).join();
    sides.set(key, [...(sides.get(key) ?? []), face.patch]);
  }
  const faulty = [...sides].filter(([, patches]) =>
    patches.length === 1 ? patches[0] === NO_PATCH : patches.length > 2,
  );
  expect(faulty.slice(0, 3)).toEqual([]);
  const used = new Set(cells.flatMap((cell) => cell.vertices));
  expect(used.size).toBe(mesh.coordinates.length / mesh.dimension);
  expect(mesh.parents.start.length).toBe(used.size + 1);
  expect(cells.filter((cell) => !(cellVolume(mesh, cell) > 0)).length).toBe(0);
}

/** On the unit box, exactly the faces in a side have a patch, and it is that side's. */
export function expectBoxPatches(mesh) {
  const wrong = cellsOf(mesh)
    .flatMap((cell) => cell.faces)
    .filter(({ vertices, patch }) => {
      const centre = mean(vertices.map((vertex) => pointOf(mesh, vertex)));
      const axis = centre.findIndex((value) => value === 0 || value === 1);
      return patch !== (axis < 0 ? NO_PATCH : 2 * axis + centre[axis]);
    });
  expect(wrong.slice(0, 3)).toEqual([]);
}

export function parentsOf(mesh, vertex) {
  const { start, vertices } = mesh.parents;
  return [...vertices.subarray(start[vertex], start[vertex + 1])];
}

/** The children of each cell fill it and have its region. */
export function expectNested(old, { mesh, parentCells }) {
  const parents = cellsOf(old);
  const filled = parents.map(() => 0);
  cellsOf(mesh).forEach((cell, index) => {
    const parent = parentCells[index];
    filled[parent] += cell.region === parents[parent].region ? cellVolume(mesh, cell) : NaN;
  });
  const misses = parents.map((cell, index) => Math.abs(filled[index] / cellVolume(old, cell) - 1));
  expect(misses.filter((miss) => !(miss < 1e-9))).toEqual([]);
  expect([...parentCells]).toEqual([...parentCells.toSorted()]);
}

/** Moves the inner vertices of a mesh of the unit box, and gives the cells random regions. */
export function shaken(mesh, reach, random) {
  const coordinates = mesh.coordinates.map((value) =>
    value === 0 || value === 1 ? value : value + reach * (2 * random() - 1),
  );
  const blocks = mesh.blocks.map((block) => ({
    ...block,
    regions: block.regions.map(() => 3 * random()),
  }));
  return { ...mesh, coordinates, blocks };
}
