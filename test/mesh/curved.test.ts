import { describe, expect, it } from 'vitest';
import { bisect } from '../../solver/mesh/refinement/bisection';
import { CELL_SHAPES, isSimplex, TETRAHEDRON, TRIANGLE } from '../../solver/mesh/cell-shapes';
import { leastJacobian } from '../../solver/mesh/measures';
import { cellCount, noParents, vertexCount } from '../../solver/mesh/mesh';
import { refineUniformly } from '../../solver/mesh/refinement/red-refinement';
import { cellsOf, expectSound, pointOf, volumeOf } from './checks';
import { gridMesh } from './even-grid';

/** A quarter of a tube of height 1. Patches 0 and 1 are its walls, of radius 1 and `outer`. */
function quarterTube(shape, outer, counts) {
  const { dimension } = shape;
  const box = [[1, 0, 0], [outer, Math.PI / 2, 1], counts].map((all) => all.slice(0, dimension));
  const grid = gridMesh(...box, shape);
  const points = Array.from({ length: vertexCount(grid) }, (_, vertex) => {
    const [radius, angle, z] = pointOf(grid, vertex);
    return [radius * Math.cos(angle), radius * Math.sin(angle), z].slice(0, dimension);
  });
  const geometry = {
    isCurved: (patch) => patch < 2,
    project(patches, point) {
      const scale = (patches.includes(0) ? 1 : outer) / Math.hypot(point[0], point[1]);
      point[0] *= scale;
      point[1] *= scale;
    },
  };
  const coordinates = Float64Array.from(points.flat());
  return { ...grid, coordinates, geometry, parents: noParents(points.length) };
}

function distanceFromWall(mesh, patch, radius) {
  const faces = cellsOf(mesh).flatMap((cell) => cell.faces.filter((face) => face.patch === patch));
  const points = faces.flatMap((face) => face.vertices.map((vertex) => pointOf(mesh, vertex)));
  return points.reduce((most, [x, y]) => Math.max(most, Math.abs(Math.hypot(x, y) - radius)), 0);
}

function expectPositiveCorners({ coordinates, blocks: [block] }) {
  const jacobians = Array.from(block.regions, (_, cell) => leastJacobian(coordinates, block, cell));
  expect(jacobians.filter((jacobian) => !(jacobian > 0))).toEqual([]);
}

const red = (mesh) => refineUniformly(mesh).mesh;
const bisected = (mesh) => bisect(mesh, new Uint8Array(cellCount(mesh)).fill(mesh.dimension)).mesh;
const shapes = Object.values(CELL_SHAPES).filter(({ dimension }) => dimension > 1);
const cases = shapes.flatMap((shape) =>
  (isSimplex(shape) ? [red, bisected] : [red]).map((refine) => [
    shape.name,
    refine.name,
    shape,
    refine,
  ]),
);

describe.each(cases)('%s, %s', (_shape, _refine, shape, refine) => {
  it('approaches the true volume at second order', () => {
    let mesh = quarterTube(shape, 2, [1, 3, 1]);
    const errors = [1, 2, 3].map(() => Math.abs(volumeOf((mesh = refine(mesh))) - 0.75 * Math.PI));
    expect(errors[2]).toBeLessThan(errors[1] / 3);
    expect(errors[2]).toBeLessThan(0.004);
    expect(distanceFromWall(mesh, 0, 1)).toBeLessThan(1e-14);
    expect(distanceFromWall(mesh, 1, 2)).toBeLessThan(1e-14);
    expectPositiveCorners(mesh);
  });

  it('tells when it holds a vertex back from the wall', () => {
    for (const outer of [1.001, 1.02, 2]) {
      const old = quarterTube(shape, outer, [1, 2, 1]);
      const times = new Uint8Array(cellCount(old)).fill(shape.dimension);
      const { mesh, heldBack } = refine === red ? refineUniformly(old) : bisect(old, times);
      const distance = Math.max(distanceFromWall(mesh, 0, 1), distanceFromWall(mesh, 1, outer));
      expect(heldBack.length > 0).toBe(distance > 1e-14);
    }
  });

  it('inverts no cell in a wall thinner than the bulge of its edges', () => {
    let mesh = quarterTube(shape, 1.02, [1, 2, 1]);
    for (let level = 0; level < 2; level++) expectPositiveCorners((mesh = refine(mesh)));
    expectSound(mesh);
  });
});

it.each([TRIANGLE, TETRAHEDRON])(
  'moves an inner $name vertex out of the way of the wall',
  (shape) => {
    // The inner diagonals of this mesh pass through the bore.
    let mesh = quarterTube(shape, 1.3, [1, 2, 1]);
    for (let level = 0; level < 3; level++) expectPositiveCorners((mesh = red(mesh)));
    if (shape === TRIANGLE) expect(distanceFromWall(mesh, 0, 1)).toBeLessThan(1e-14);
  },
);
