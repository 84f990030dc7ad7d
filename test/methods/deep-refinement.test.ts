// Inherited Jacobians (Meyer 2001). The values of the slit square come from a separate program that
// works with exact geometry.
import { describe, expect, test } from 'vitest';
import { buildSpace } from '../../solver/elements/build-space';
import { CellMap } from '../../solver/elements/cell-map';
import { CELL_SHAPES } from '../../solver/mesh/cell-shapes';
import { FacePatches } from '../../solver/mesh/face-patches';
import { startInheriting } from '../../solver/mesh/inheritance';
import { leastJacobian } from '../../solver/mesh/measures';
import { cellCount, FLAT_GEOMETRY, noParents } from '../../solver/mesh/mesh';
import { refineUniformly } from '../../solver/mesh/refinement/red-refinement';
import { arena } from '../linalg/arena';
import { cellsOf, minus, pointOf, seededRandom } from '../mesh/checks';
import { cut, slitSquare, solveDirectly, TIP } from './deep-cases';
import { cellsAt } from './on-mesh';

function oneCell(name, points) {
  const shape = CELL_SHAPES[name];
  const block = {
    shape,
    vertices: Int32Array.from(points.keys()),
    regions: new Int32Array(1),
    patches: FacePatches.of(shape.faces.map(() => 0)),
  };
  return {
    dimension: shape.dimension,
    coordinates: Float64Array.from(points.flat()),
    blocks: [block],
    parents: noParents(points.length),
    geometry: FLAT_GEOMETRY,
  };
}

function skewedCell(name) {
  const random = seededRandom(3);
  const shaken = (corner) => corner.map((x) => 1 + x + 0.2 * (2 * random() - 1));
  return oneCell(name, CELL_SHAPES[name].corners.map(shaken));
}

function stepsOf({ blocks: [{ steps, regions }] }, cell) {
  const size = steps.length / regions.length;
  return [...steps.subarray(cell * size, (cell + 1) * size)];
}

test.each([
  ['triangle', 'bisection'],
  ['triangle', 'red_green'],
  ['tetrahedron', 'bisection'],
  ...Object.keys(CELL_SHAPES)
    .filter((name) => CELL_SHAPES[name].dimension > 1)
    .map((name) => [name, 'hanging_nodes']),
])('the children of a skewed %s inherit their true edges under %s', (name, strategy) => {
  const random = seededRandom(5);
  let mesh = startInheriting(skewedCell(name));
  for (let level = 1; level <= 5; level++) {
    const share = 3 / cellCount(mesh);
    const times = cellsAt(mesh, 1).map((at) => (at || random() < share ? mesh.dimension : 0));
    mesh = cut(strategy, mesh, times).mesh;
    const misses = cellsOf(mesh).flatMap(({ vertices }, cell) => {
      const [first, ...others] = vertices.map((vertex) => pointOf(mesh, vertex));
      const steps = stepsOf(mesh, cell);
      const measured = others.flatMap((point) => minus(point, first));
      return Math.hypot(...minus(steps, measured)) / Math.hypot(...steps);
    });
    expect(Math.max(...misses)).toBeLessThan(1e-12);
  }
});

test('an ordinary mesh carries nothing to inherit', () => {
  let mesh = refineUniformly(skewedCell('triangle')).mesh;
  for (let level = 0; level < 20; level++) mesh = cut('bisection', mesh, cellsAt(mesh, 1, 2)).mesh;
  expect([mesh.tails, mesh.blocks[0].steps]).toEqual([undefined, undefined]);
});

test('100 red splits scale the edges by ±2^-100, bit for bit', () => {
  const first = startInheriting(skewedCell('triangle'));
  const random = seededRandom(1);
  const signs = new Set();
  let mesh = first;
  for (let level = 1, cell = 0; level <= 100; level++) {
    const times = new Uint8Array(cellCount(mesh)).fill(2, cell, cell + 1);
    const refinement = cut('hanging_nodes', mesh, times);
    mesh = refinement.mesh;
    cell = refinement.parentCells.indexOf(cell) + Math.floor(4 * random());
    const sign = Math.sign(stepsOf(mesh, cell)[0]);
    signs.add(sign);
    expect(stepsOf(mesh, cell)).toEqual(stepsOf(first, 0).map((x) => sign * x * 2 ** -level));
  }
  expect(signs.size).toBe(2);
});

describe('refinement at the tip of the slit square', () => {
  const levelsOf = (shift) => {
    const { model, mesh, loaded } = slitSquare(shift);
    const sweep = (old) => cut('bisection', old, cellsAt(old, TIP)).mesh;
    const meshes = [mesh];
    while (meshes.length <= 80) meshes.push(sweep(sweep(meshes.at(-1))));
    const resultAt = (level) => {
      const { discretisation, space, values } = solveDirectly(model, meshes[level]);
      const { vertices } = cellsOf(meshes[level])
        .flatMap(({ faces }) => faces)
        .find((face) => face.patch === loaded && face.vertices.includes(TIP));
      const nextToTip = values[space.vertexNodes[Math.max(...vertices)]];
      return { energy: discretisation.energyOf(values), nextToTip };
    };
    const firstFlat = (round) =>
      meshes.findIndex(({ coordinates, blocks: [block] }) => {
        const rounded = coordinates.map(round);
        return block.regions.some((_, cell) => leastJacobian(rounded, block, cell) === 0);
      });
    return { meshes, resultAt, firstFlat };
  };

  test.each([0, 2 ** 20])('has the exact values down to level 80, shifted by %d', (shift) => {
    const { meshes, resultAt } = levelsOf(shift);
    expect(cellCount(meshes[80])).toBe(8 + 16 * 80);
    for (const [level, energy, nextToTip] of [
      [10, 0.241038441, 3.759854e-2],
      [20, 0.243270077, 5.846436e-3],
      [24, 0.243321362, 2.889657e-3],
      [30, 0.243336024, 1.007458e-3],
      [53, 0.243338056, 1.779529e-5],
      [80, 0.243338057, 1.558063e-7],
    ]) {
      const result = resultAt(level);
      expect(Math.abs(result.energy - energy)).toBeLessThan(1e-8);
      expect(Math.abs(result.nextToTip / nextToTip - 1)).toBeLessThan(1e-6);
    }
    for (const level of [40, 53, 65, 79]) {
      const ratio = resultAt(level + 1).nextToTip / resultAt(level).nextToTip;
      expect(Math.abs(ratio - 0.83905)).toBeLessThan(1e-4);
    }
  });

  test('has flat cells by its coordinates from level 53, 24 with 32 bits, and 33 if shifted', () => {
    const { firstFlat } = levelsOf(0);
    expect([firstFlat((x) => x), firstFlat(Math.fround)]).toEqual([53, 24]);
    expect(levelsOf(2 ** 20).firstFlat((x) => x)).toBe(33);
  });
});

describe('the Jacobian of a descendant of a distorted cell', () => {
  const QUADRILATERAL = [1, 1, 2.1, 1.2, 2.4, 2.3, 0.9, 1.9];
  const CELLS = {
    quadrilateral: oneCell(
      'quadrilateral',
      [0, 2, 4, 6].map((at) => QUADRILATERAL.slice(at, at + 2)),
    ),
    hexahedron: skewedCell('hexahedron'),
  };

  /** `bits` says in which half of its parent, along each axis, a cell lies. */
  function child({ mesh, cell }, bits) {
    const times = new Uint8Array(cellCount(mesh)).fill(1, cell, cell + 1);
    const refinement = cut('hanging_nodes', mesh, times);
    const index = bits.reduce((sum, bit) => 2 * sum + bit);
    return { mesh: refinement.mesh, cell: refinement.parentCells.indexOf(cell) + index };
  }

  function tangentsAt({ mesh, cell }, point) {
    return new CellMap(buildSpace({ ...mesh, hanging: undefined }, 1, [], arena), {
      block: 0,
      cell,
    }).at(point).tangents;
  }

  /** In whole numbers: the first cell's tangents at (offset + point) / 2^level, over 2^level. */
  function exactTangents(first, level, offset, point) {
    const { corners, dimension } = first.blocks[0].shape;
    const whole = (x) => BigInt(x * 2 ** 60);
    const one = 1n << BigInt(60 + level);
    const s = (offset << 60n) + whole(point);
    const axes = [...Array(dimension).keys()];
    const slope = (corner, along) =>
      axes.reduce((product, axis) => {
        if (axis === along) return corner[axis] ? product : -product;
        return product * (corner[axis] ? s : one - s);
      }, 1n);
    const scale = 2 ** -(60 + level + (60 + level) * (dimension - 1));
    const entry = (along, axis) =>
      corners.reduce(
        (sum, corner, at) => sum + slope(corner, along) * whole(pointOf(first, at)[axis]),
        0n,
      );
    return axes.flatMap((along) => axes.map((axis) => Number(entry(along, axis)) * scale));
  }

  test('has the values worked out by hand on level 2', () => {
    const first = { mesh: startInheriting(CELLS.quadrilateral), cell: 0 };
    const rows = tangentsAt(child(child(first, [0, 1]), [1, 0]), [0.5, 0.5]).flat();
    expect(Math.hypot(...minus(rows, [0.3375, 0.08125, 0.0125, 0.24375]))).toBeLessThan(1e-15);
  });

  test.each(Object.keys(CELLS))('stays within 1e-14 down to level 60 in a %s', (name) => {
    const first = CELLS[name];
    const alike = (value) => Array(first.dimension).fill(value);
    let descendant = { mesh: startInheriting(first), cell: 0 };
    for (let level = 1; level <= 60; level++) {
      const offset = (1n << BigInt(level)) / 3n;
      descendant = child(descendant, alike(Number(offset % 2n)));
      if (level % 10 > 0) continue;
      const exact = exactTangents(first, level, offset, 0.2113);
      const misses = minus(tangentsAt(descendant, alike(0.2113)).flat(), exact);
      expect(Math.max(...misses.map(Math.abs)) / Math.max(...exact)).toBeLessThan(1e-14);
    }
  });
});
