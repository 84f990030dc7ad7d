import { describe, expect, it } from 'vitest';
import { bisect } from '../../solver/mesh/refinement/bisection';
import { TETRAHEDRON, TRIANGLE } from '../../solver/mesh/cell-shapes';
import { cellCount, vertexCount } from '../../solver/mesh/mesh';
import { refineUniformly } from '../../solver/mesh/refinement/red-refinement';
import {
  cellsOf,
  cellVolume,
  expectBoxPatches,
  expectNested,
  expectSound,
  mean,
  parentsOf,
  pointOf,
  seededRandom,
  shaken,
  worstShape,
} from './checks';
import { gridMesh } from './even-grid';

describe.each([TRIANGLE, TETRAHEDRON])('$name', (shape) => {
  const { dimension } = shape;
  const all = (value) => Array(dimension).fill(value);
  const grid = (count) => gridMesh(all(0), all(1), all(count), shape);
  const atOrigin = (mesh, times) =>
    new Uint8Array(cellCount(mesh)).map((_, cell) =>
      mesh.blocks[0].vertices
        .subarray(cell * (dimension + 1), (cell + 1) * (dimension + 1))
        .includes(0)
        ? times
        : 0,
    );
  const atRandom = (mesh, random, cells) =>
    new Uint8Array(cellCount(mesh)).map(() =>
      random() * cellCount(mesh) < cells ? 1 + 5 * random() : 0,
    );

  it.each([1, 2, 4])('conforms and bisects as often as asked, seed %i', (seed) => {
    const random = seededRandom(seed);
    let old = shaken(grid(3), 0.1, random);
    if (seed === 4) old = refineUniformly(shaken(grid(2), 0.15, random)).mesh;
    for (let round = 0; round < 3; round++) {
      const times = atRandom(old, random, 5);
      const refinement = bisect(old, times);
      const { mesh, parentCells } = refinement;
      expectSound(mesh);
      expectBoxPatches(mesh);
      expectNested(old, refinement);
      const volumes = cellsOf(old).map((cell, i) => cellVolume(old, cell) / 2 ** times[i]);
      const large = cellsOf(mesh).filter(
        (cell, i) => cellVolume(mesh, cell) > 1.001 * volumes[parentCells[i]],
      );
      expect(large).toEqual([]);
      for (let vertex = vertexCount(old); vertex < vertexCount(mesh); vertex++) {
        const parents = parentsOf(mesh, vertex).map((parent) => pointOf(mesh, parent));
        expect(pointOf(mesh, vertex)).toEqual(mean(parents));
      }
      old = mesh;
    }
  });

  it('needs no closure to halve all edges of a grid', () => {
    const old = grid(2);
    const { mesh } = bisect(old, new Uint8Array(cellCount(old)).fill(2 * dimension));
    expect(vertexCount(mesh)).toBe(9 ** dimension);
  });

  it('keeps its shapes down to cells of size 1e-18', () => {
    let mesh = shaken(grid(2), 0.2, seededRandom(7));
    const shapes = [];
    for (let round = 0; round < 60; round++) {
      mesh = bisect(mesh, atOrigin(mesh, dimension)).mesh;
      if (round === 8 || round === 59) shapes.push(worstShape(mesh));
    }
    expectSound(mesh);
    expect(shapes[1]).toBeGreaterThan(0.999 * shapes[0]);
    expect(Math.min(...mesh.coordinates.filter((x) => x > 0))).toBeLessThan(1e-18);
    expect(cellCount(mesh)).toBeLessThan(dimension === 2 ? 1000 : 30_000);
  });

  it.each([1, 2])('splits periodic sides alike, seed %i', (seed) => {
    const random = seededRandom(seed);
    // Sheared, so that the faces have edges that are equally long but for rounding.
    let mesh = grid(3);
    const shear = ([x, y, z]) => [x + 0.1 - y / 2, y * Math.sqrt(0.75), z].slice(0, dimension);
    const unshear = ([x, y, z]) =>
      [x - 0.1 + y / Math.sqrt(3), y / Math.sqrt(0.75), z]
        .slice(0, dimension)
        .map((value) => Math.round(value * 3 * 2 ** 20));
    const points = Array.from({ length: vertexCount(mesh) }, (_, v) => shear(pointOf(mesh, v)));
    mesh = { ...mesh, coordinates: Float64Array.from(points.flat()) };
    const place = (vertex, axis) => unshear(pointOf(mesh, vertex)).toSpliced(axis, 1).join();
    const facesIn = (patch) =>
      cellsOf(mesh).flatMap((cell) => cell.faces.filter((face) => face.patch === patch));
    const pairsAlong = (axis) => {
      const [low, high] = [0, 1].map((side) => [
        ...new Set(facesIn(2 * axis + side).flatMap((face) => face.vertices)),
      ]);
      const images = new Map(high.map((vertex) => [place(vertex, axis), vertex]));
      return Int32Array.from(low.flatMap((vertex) => [vertex, images.get(place(vertex, axis))]));
    };
    const axes = [...all(0).keys()];
    for (let round = 0; round < 3; round++) {
      mesh = bisect(mesh, atRandom(mesh, random, 6), axes.map(pairsAlong)).mesh;
      for (const axis of axes) {
        const [low, high] = [0, 1].map((side) =>
          facesIn(2 * axis + side)
            .map((face) =>
              face.vertices
                .map((v) => place(v, axis))
                .sort()
                .join(' '),
            )
            .sort(),
        );
        expect(high).toEqual(low);
      }
    }
    expectSound(mesh);
  });
});
