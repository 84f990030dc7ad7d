import { describe, expect, it } from 'vitest';
import { CELL_SHAPES, HEXAHEDRON, PRISM, TETRAHEDRON } from '../../solver/mesh/cell-shapes';
import { meshEdges, refinedEdges } from '../../solver/mesh/edges';
import { cellNeighbours, meshFaces } from '../../solver/mesh/faces';
import { noParents, vertexCount } from '../../solver/mesh/mesh';
import { orderAlongCurve } from '../../solver/mesh/ordering';
import { refineUniformly } from '../../solver/mesh/refinement/red-refinement';
import { splitIntoSimplices } from '../../solver/mesh/refinement/simplices';
import {
  cellsOf,
  expectBoxPatches,
  expectNested,
  expectSound,
  mean,
  minus,
  parentsOf,
  pointOf,
  seededRandom,
  shaken,
  volumeOf,
  worstShape,
} from './checks';
import { gridMesh } from './even-grid';

function unitGrid(shape, counts) {
  const along = counts.slice(0, shape.dimension);
  return gridMesh(
    along.map(() => 0),
    along.map(() => 1),
    along,
    shape,
  );
}

/** The cells and the history by position, so that the numbering does not matter. */
function layout(mesh) {
  const name = (vertices) =>
    vertices
      .map((vertex) =>
        pointOf(mesh, vertex)
          .map((x) => x.toFixed(9))
          .join(),
      )
      .sort()
      .join(' ');
  const history = Array.from(
    { length: vertexCount(mesh) },
    (_, vertex) => `${name([vertex])} from ${name(parentsOf(mesh, vertex))}`,
  );
  return [...cellsOf(mesh).map((cell) => name(cell.vertices)), ...history].sort();
}

const SHAPES = Object.values(CELL_SHAPES).filter(({ dimension }) => dimension > 1);

describe.each(SHAPES)('$name', (shape) => {
  it('fills a box with a grid', () => {
    const mesh = unitGrid(shape, [4, 6, 2]);
    expectSound(mesh);
    expectBoxPatches(mesh);
    expect(volumeOf(mesh)).toBeCloseTo(1, 12);
  });

  it('refines a grid into the grid of twice the counts, history included', () => {
    let mesh = unitGrid(shape, [1, 3, 1]);
    for (let level = 0; level < 3; level++) mesh = refineUniformly(mesh).mesh;
    expect(layout(mesh)).toEqual(layout(unitGrid(shape, [8, 24, 8])));
  });

  it.each([refineUniformly, splitIntoSimplices])(
    'keeps an irregular mesh sound in %o',
    (refine) => {
      const old = shaken(unitGrid(shape, [3, 3, 3]), 0.07, seededRandom(1));
      const refinement = refine(old);
      expectSound(refinement.mesh);
      expectBoxPatches(refinement.mesh);
      expect(volumeOf(refinement.mesh)).toBeCloseTo(1, 12);
      if (refine === refineUniformly) expectNested(old, refinement);
    },
  );

  it('finds neighbours', () => {
    const mesh = unitGrid(shape, [3, 2, 2]);
    const cells = cellsOf(mesh);
    const expected = cells.flatMap((cell) =>
      cell.faces.map((face) =>
        cells.findIndex(
          (other) => other !== cell && face.vertices.every((v) => other.vertices.includes(v)),
        ),
      ),
    );
    expect([...cellNeighbours(mesh)[0]]).toEqual(expected);
  });

  it("satisfies Euler's formula", () => {
    const mesh = unitGrid(shape, [3, 4, 2]);
    const cells = cellsOf(mesh).length;
    const rest = shape.dimension === 2 ? cells : meshFaces(mesh).table.count - cells;
    expect(vertexCount(mesh) - meshEdges(mesh).table.count + rest).toBe(1);
  });
});

it('refines and splits hexahedra and prisms in one mesh', () => {
  const [cubes, wedges] = [HEXAHEDRON, PRISM].map((shape) => unitGrid(shape, [2, 1, 1]));
  const half = ({ shape, vertices, regions, patches }, which) => {
    const part = (all) => all.slice((which * all.length) / 2, ((which + 1) * all.length) / 2);
    const kept = patches.ofCells(part([...regions.keys()]), shape.faces.length);
    return { shape, vertices: part(vertices), regions: part(regions), patches: kept };
  };
  const old = { ...cubes, blocks: [half(cubes.blocks[0], 0), half(wedges.blocks[0], 1)] };
  for (const refinement of [refineUniformly(old), splitIntoSimplices(old)]) {
    expectSound(refinement.mesh);
    expectBoxPatches(refinement.mesh);
    expectNested(old, refinement);
  }
});

it('does not let tetrahedra degenerate', () => {
  for (let seed = 1; seed <= 4; seed++) {
    const random = seededRandom(seed);
    const cube = unitGrid(TETRAHEDRON, [1, 1, 1]);
    let mesh = { ...cube, coordinates: cube.coordinates.map((x) => x + 0.5 * random()) };
    const shapes = [1, 2, 3].map(() => worstShape((mesh = refineUniformly(mesh).mesh)));
    expect(shapes[2]).toBeGreaterThan(0.999 * shapes[0]);
  }
});

it('orders cells so that neighbours in the list are near, and drops unused vertices', () => {
  const grid = unitGrid(CELL_SHAPES.quadrilateral, [16, 16]);
  const coordinates = Float64Array.of(...grid.coordinates, 5, 5);
  const old = { ...grid, coordinates, parents: noParents(17 * 17 + 1) };
  const { mesh, newVertices, oldCells } = orderAlongCurve(old);
  expectSound(mesh);
  expectBoxPatches(mesh);
  expect(newVertices.at(-1)).toBe(-1);
  const [before, after] = [cellsOf(old), cellsOf(mesh)];
  expect(after.map((cell) => cell.vertices)).toEqual(
    Array.from(oldCells, (cell) => before[cell].vertices.map((vertex) => newVertices[vertex])),
  );
  const centres = after.map((cell) => mean(cell.vertices.map((vertex) => pointOf(mesh, vertex))));
  const spread = centres.slice(0, 16).map((centre) => Math.hypot(...minus(centre, centres[0])));
  expect(Math.max(...spread)).toBeLessThan(0.3);
});

it('follows edges of the first mesh through refinement', () => {
  const mesh = refineUniformly(refineUniformly(unitGrid(HEXAHEDRON, [2, 2, 2])).mesh).mesh;
  const pieces = refinedEdges(mesh, [[1, 0]]).map((ends) => ends.map((v) => pointOf(mesh, v)));
  expect(pieces).toEqual(
    [4, 3, 2, 1].map((i) => [
      [i / 8, 0, 0],
      [(i - 1) / 8, 0, 0],
    ]),
  );
});
