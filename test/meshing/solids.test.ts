import { describe, expect, test } from 'vitest';
import { cellsOf, expectSound, minus, pointOf, seededRandom, worstShape } from '../mesh/checks';
import { bodyOf, facesOf, partCount, sizeOfPatches, sizeOfRegions, verticesAt } from './bodies';

const { PI } = Math;
const CUBE = 'box((0, 0, 0), (1, 1, 1))';

describe('layered solids', () => {
  test.each(['tetrahedron', 'prism', 'hexahedron'])('a stepped body is made of %ss', (shape) => {
    const body = bodyOf(`domain ${CUBE} - box((0.5, 0.4, 0.3), (2, 2, 2))
      on boundary { u = 0 }
      on z == 0.3 and x < 0.8 { flux = 1 }
      on x == 0 and z > 0.9 and y < 0.5 { flux = 1 }
      in z < 0.1 or x + y < 0.2 { source = 1 }
      mesh { shape = ${shape} }`);
    expectSound(body.mesh);
    expect(body.findings).toEqual([]);
    expect(body.mesh.blocks.map((block) => block.shape.name)).toEqual([shape]);
    expect(sizeOfRegions(body)).toBeCloseTo(1 - 0.5 * 0.6 * 0.7, 12);
    [6, 0.18, 0.05].forEach((area, i) =>
      expect(sizeOfPatches(body, body.taken[i].patches)).toBeCloseTo(area, 12),
    );
    expect(sizeOfRegions(body, body.taken[3].regions)).toBeCloseTo(0.1 + 0.9 * 0.02, 12);
  });

  test.each([0, 1, 2])('a drilled block along axis %i has a true wall', (axis) => {
    const end = (along) => `(${[0.5, 0.5, 0.5].with(axis, along)})`;
    const text = `let bore = cylinder(${end(2)}, ${end(0.4)}, 0.25)\ndomain ${CUBE} - bore\non bore { flux = 1 }`;
    const [coarse, fine] = [0, 1].map((n) => bodyOf(`${text}\nmesh { size = 0.5; refine = ${n} }`));
    expectSound(fine.mesh);
    // The error of a polygon falls fourfold when its sides are halved on the curve.
    const limit = (measure) => (4 * measure(fine) - measure(coarse)) / 3;
    expect(limit(sizeOfRegions)).toBeCloseTo(1 - (0.6 * PI) / 16, 4);
    expect(limit((body) => sizeOfPatches(body, body.taken[0].patches))).toBeCloseTo(
      0.3 * PI + PI / 16,
      4,
    );
  });

  test('a plane shape is the wall above it, and values fall back to its edges', () => {
    const body = bodyOf(`let rim = disc((0, 0), 1)
      domain extrude(rim & rectangle((0, 0), (2, 2)), -0.3 .. 0.4)
      on rim { flux = 1 }
      on rim and z == 0 { u = 0 }
      on x == 0.3 and y == 0 { u = 0 }
      on x == 0.2 and y == 0.1 and z == 0.4 { u = 0 }
      at (0.5, 0.5, 0.17) { source = 1 }`);
    const lengthOf = ({ edges }) =>
      edges.reduce(
        (sum, [a, b]) => sum + Math.hypot(...minus(pointOf(body.mesh, a), pointOf(body.mesh, b))),
        0,
      );
    const radii = facesOf(body, body.taken[0].patches)
      .flatMap(({ vertices }) => vertices)
      .map((vertex) => Math.hypot(...pointOf(body.mesh, vertex).slice(0, 2)));
    expect(radii.filter((radius) => Math.abs(radius - 1) > 1e-14)).toEqual([]);
    expect(sizeOfPatches(body, body.taken[0].patches)).toBeCloseTo(0.35 * PI, 1.8);
    expect(lengthOf(body.taken[1])).toBeCloseTo(PI / 2, 1.8);
    expect(lengthOf(body.taken[2])).toBeCloseTo(0.7, 12);
    expect(body.taken[3].vertices).toEqual(verticesAt(body, [0.2, 0.1, 0.4]));
    expect(verticesAt(body, [0.5, 0.5, 0.17]).length).toBe(1);
  });

  test('the axis is the one along which the selectors can be followed', () => {
    const body = bodyOf(`domain ${CUBE}\nin y + z < 0.5 { source = 1 }`);
    expect(body.findings).toEqual([]);
    expect(sizeOfRegions(body, body.taken[0].regions)).toBeCloseTo(0.125, 12);
  });

  test('a selector that no layering can follow goes by centroid, with a warning', () => {
    const body = bodyOf(
      `domain ${CUBE}\nin sphere((0, 0, 0), 0.8) { source = 1 }\non z == 1 and x < 0.31 { flux = 1 }\nmesh { size = 0.15 }`,
    );
    expect(body.findings.map(({ code }) => code)).toEqual(['cut-cells']);
    expect(sizeOfRegions(body, body.taken[0].regions)).toBeCloseTo((PI / 6) * 0.512, 1.5);
    expect(sizeOfPatches(body, body.taken[1].patches)).toBeCloseTo(0.31, 12);
  });

  test('an extruded slit opens, and boxes that share only an edge are two parts', () => {
    const cracked = bodyOf(
      'domain extrude(rectangle((0, 0), (1, 1)) - slit((0, 0.5), (0.4, 0.5)), 0 .. 1)\non boundary { u = 0 }',
    );
    expectSound(cracked.mesh);
    expect(sizeOfPatches(cracked, cracked.taken[0].patches)).toBeCloseTo(6.8, 12);
    expect(verticesAt(cracked, [0, 0.5, 1]).length).toBe(2);
    expect(partCount(bodyOf(`domain ${CUBE} + box((1, 0, 1), (2, 1, 2))`))).toBe(2);
  });

  test.each(['(0, 0.5), (0.5, 0.5)', '(0.3, 0.5), (0.8, 0.5)'])(
    'a slit that ends within the depth opens all over: %s',
    (ends) => {
      const body = bodyOf(`domain extrude(rectangle((0, 0), (1, 1)) - slit(${ends}), 0.4 .. 0.6) +
      box((0, 0, 0), (1, 1, 0.4)) + box((0, 0, 0.6), (1, 1, 1))
      on boundary { u = 0 }`);
      expectSound(body.mesh);
      const faces = facesOf(body, body.taken[0].patches);
      expect(new Set(faces.map(({ vertices }) => vertices.toSorted().join())).size).toBe(
        faces.length,
      );
      expect(sizeOfPatches(body, body.taken[0].patches)).toBeCloseTo(6.2, 12);
      expect(sizeOfRegions(body)).toBeCloseTo(1, 12);
    },
  );

  test.each([
    CUBE,
    'box((0, 0, 0), (1, 1, 40))',
    'box((0, 0, 0), (10, 10, 1))',
    'cylinder((0, 0, 0), (9, 0, 0), 1)',
  ])('the cells of %s are few and well shaped', (shape) => {
    const { mesh } = bodyOf(`domain ${shape}`);
    // A sixth of a cube has 0.032.
    expect(worstShape(mesh)).toBeGreaterThan(0.015);
    expect(cellsOf(mesh).length).toBeLessThan(5000);
  });

  test('random boxes have the volume and surface that their unit cubes add up to', () => {
    const random = seededRandom(11);
    const cubes = Array.from({ length: 64 }, (_, i) => [i & 3, (i >> 2) & 3, i >> 4]);
    for (let trial = 0; trial < 12; trial++) {
      const filled = new Set();
      let text = '';
      for (const operator of ['', '+', '-', '+']) {
        const low = [0, 1, 2].map(() => Math.floor(3 * random()));
        const high = low.map((start) => start + 1 + Math.floor((4 - start) * random()));
        text += ` ${operator} box((${low}), (${high}))`;
        for (const cube of cubes.filter((c) => c.every((v, i) => v >= low[i] && v < high[i]))) {
          filled[operator === '-' ? 'delete' : 'add'](String(cube));
        }
      }
      const open = cubes
        .filter((cube) => filled.has(String(cube)))
        .flatMap((cube) =>
          [0, 1, 2].flatMap((i) => [-1, 1].map((step) => cube.with(i, cube[i] + step))),
        )
        .filter((neighbour) => !filled.has(String(neighbour)));
      const body = bodyOf(`domain ${text}\non boundary { u = 0 }`);
      expectSound(body.mesh);
      expect(sizeOfRegions(body), text).toBeCloseTo(filled.size, 10);
      expect(sizeOfPatches(body, body.taken[0].patches), text).toBeCloseTo(open.length, 10);
    }
  });
});
