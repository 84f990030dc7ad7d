import { expect, test } from 'vitest';
import { cellCount } from '../../solver/mesh/mesh';
import { expectSound, minus, pointOf, volumeOf } from '../mesh/checks';
import { expectNear, run, solve } from '../solve-text';
import { ON_CUBE, ON_SQUARE } from '../verification/manufactured';
import { bottomTriangles, lPrism } from './edge-cases';
import { modelOf } from './on-mesh';

test('the least size falls like the square of the largest, and the layers stay', () => {
  const sizes = [4, 5, 6].map((levels) => {
    const { mesh } = modelOf(lPrism(levels, ['extrude(section, 0 .. 1)', 2])).body;
    const triangles = bottomTriangles(mesh);
    expect(cellCount(mesh)).toBe(2 * triangles.length);
    if (levels === 4) {
      expectSound(mesh);
      expectNear(volumeOf(mesh), 3, 1e-12);
    }
    const edge = (a, b) => Math.hypot(...minus(pointOf(mesh, a), pointOf(mesh, b)));
    const longest = triangles.map(([a, b, c]) => Math.max(edge(a, b), edge(b, c), edge(c, a)));
    return [Math.min(...longest), Math.max(...longest)];
  });
  const [first, , last] = sizes;
  expect(last[1]).toBeLessThan(0.6 * first[1]);
  for (const [least, largest] of sizes)
    expectNear(least / largest ** 2, first[0] / first[1] ** 2, 0.1);
});

test('grades towards every re-entrant edge of a stepped body, and follows its bore', () => {
  const { mesh } = modelOf(`physics diffusion
    let plate = rectangle((0, 0), (4, 2)) - rectangle((1, 1), (2, 2)) - disc((3, 1), 0.5)
    domain extrude(plate, 0 .. 1) + box((0, 0, 1), (1, 2, 1.5))
    mesh { order = 1; size = 1; generator = edge_graded { levels = 4; layers = 1; threshold = 0.6 } }
    material m { conductivity = 1 }`).body;
  expectSound(mesh);
  expectNear(volumeOf(mesh), 8 - Math.PI / 4, 2e-3);
  const points = bottomTriangles(mesh).flatMap((vertices) => vertices.map((v) => pointOf(mesh, v)));
  const nearestTo = (corner) =>
    Math.min(...points.map((point) => Math.hypot(...minus(point, corner)) || Infinity));
  for (const x of [1, 2]) expect(nearestTo([x, 1, 0])).toBeLessThan(nearestTo([0, 0, 0]) / 2);
});

test('adaptation keeps the prisms, and says so', () => {
  const { steps, codes, last } = solve(`${ON_CUBE.diffusion}
    mesh { order = 1; size = 2; generator = edge_graded { levels = 1; towards = (0, 0, 0) } }
    adapt { accuracy = 10 % }`);
  expect(steps[1].elements).toBe(8 * steps[0].elements);
  expect(codes).toEqual(['refinement-strategy']);
  expectNear(last.estimate, last.trueError, 0.3);
});

test.each([
  ['', ON_SQUARE.diffusion, /layered/],
  [
    '',
    'physics diffusion\ndomain sphere((0, 0, 0), 1)\nmaterial m { conductivity = 1 }',
    /layered/,
  ],
  ['; shape = hexahedron', ON_CUBE.diffusion, /prisms/],
  ['', ON_CUBE.diffusion, /no re-entrant edge/],
  [' { levels = 40; towards = (0, 0, 0) }', ON_CUBE.diffusion, /memory/],
])('is refused on its line, case %#', (more, problem, message) => {
  const { findings } = run(`mesh { generator = edge_graded${more} }\n${problem}`, {
    kind: 'inspect',
  });
  expect(findings).toMatchObject([{ line: 1, message: expect.stringMatching(message) }]);
});
