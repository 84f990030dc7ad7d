import { describe, expect, test } from 'vitest';
import { NO_PATCH } from '../../solver/mesh/mesh';
import { cellsOf, expectSound, mean, minus, pointOf, seededRandom } from '../mesh/checks';
import {
  bodyOf,
  facesOf,
  leastAngle,
  leastAngles,
  MAX_TURN,
  partCount,
  refusalOf,
  sizeOfPatches,
  sizeOfRegions,
  verticesAt,
} from './bodies';
import { combined, randomShape, scannedArea } from './random-shapes';

const { PI, sqrt } = Math;
const SQUARE = 'rectangle((0, 0), (1, 1))';

function meanEdge({ mesh }, isCounted?) {
  const edges = cellsOf(mesh)
    .flatMap(({ faces }) => faces.map(({ vertices }) => vertices.map((v) => pointOf(mesh, v))))
    .filter((ends) => isCounted?.(mean(ends)) ?? true);
  return edges.reduce((sum, [a, b]) => sum + Math.hypot(...minus(a, b)), 0) / edges.length;
}

describe('plane shapes', () => {
  test.each([
    ['a plate with a hole', `${SQUARE} - disc((0.4, 0.5), 0.2)`, 1 - 0.04 * PI, 4 + 0.4 * PI],
    ['an ellipse', 'ellipse((1, 2), (2, 1))', 2 * PI, 9.68844822055],
    ['a lens', 'disc((0, 0), 1) & disc((1, 0), 1)', (2 * PI) / 3 - sqrt(3) / 2, (4 * PI) / 3],
    ['a thin ring', 'disc((0, 0), 1) - disc((0, 0), 0.99)', 0.0199 * PI, 3.98 * PI],
    ['shared sides', `${SQUARE} + rectangle((1, 0.25), (2, 1)) + ${SQUARE}`, 1.75, 6],
    [
      'sides equal but for rounding',
      'rectangle((0, 0), (0.1 + 0.2, 1)) + rectangle((0.3, 0), (1, 1))',
      1,
      4,
    ],
    ['a clockwise polygon', 'polygon([(0, 0), (0, 3), (4, 0)])', 6, 12],
    ['a hole of a millionth', `${SQUARE} - disc((0.3, 0.5), 1e-6)`, 1, 4 + 2e-6 * PI],
    ['a notch of a millionth', `${SQUARE} - rectangle((0.5, -1), (0.500001, 1e-6))`, 1, 4 + 2e-6],
    ['a hole close to the side', `${SQUARE} - disc((0.5, 0.25001), 0.25)`, 1 - PI / 16, 4 + PI / 2],
    ['a huge cutter', `${SQUARE} - rectangle((0.5, -1e12), (1e12, 1e12))`, 0.5, 3],
  ])('%s has its area and outline, and no angle below 25 degrees', (_, shape, area, outline) => {
    const body = bodyOf(`domain ${shape}\non boundary { u = 0 }`);
    expectSound(body.mesh);
    expect(sizeOfRegions(body)).toBeCloseTo(area, 6);
    expect(sizeOfPatches(body, body.taken[0].patches)).toBeCloseTo(outline, 6);
    expect(leastAngle(body)).toBeGreaterThan(25);
  });

  test.each([
    ['a corner of 1 degree', 'polygon([(0, 0), (1, 0), (1, tan(1 deg))])', Math.tan(PI / 180) / 2],
    ['a needle', 'polygon([(0, 0), (1, 0), (0.7, 1e-6)])', 5e-7],
    ['a hole that touches a side', `${SQUARE} - disc((0.5, 0.25), 0.25)`, 1 - PI / 16],
    ['a crescent', 'disc((0, 0), 1) - disc((0.06, 0.08), 0.9)', 0.19 * PI],
    ['a flat ellipse', 'ellipse((0, 0), (1, 0.001))', 0.001 * PI],
  ])('%s is meshed with few cells', (_, shape, area) => {
    const body = bodyOf(`domain ${shape}`);
    expectSound(body.mesh);
    expect(sizeOfRegions(body) / area).toBeCloseTo(1, 5);
    expect(cellsOf(body.mesh).length).toBeLessThan(2500);
  });

  test('outlines that agree to eight digits are merged, with a warning', () => {
    const body = bodyOf('domain rectangle((0, 0), (1/3, 1)) + rectangle((0.33333332, 0), (1, 1))');
    expect(body.findings.map(({ code }) => code)).toEqual(['merged-outlines']);
    expect(partCount(body)).toBe(1);
    expect(sizeOfRegions(body)).toBeCloseTo(1, 12);
  });

  test('small angles stay in the sharp corner', () => {
    const body = bodyOf(`domain ${SQUARE} + polygon([(1, 0.4), (3, 0.5), (1, 0.45)])`);
    const small = leastAngles(body).filter(({ angle }) => angle < 25);
    expect(small.filter(({ points }) => mean(points)[0] < 1)).toEqual([]);
    expect(Math.min(...small.map(({ angle }) => angle))).toBeGreaterThan(0.4);
  });

  test('the bounds are those of the true body', () => {
    const { bounds } = bodyOf(
      'domain disc((0, 0), 1) - rectangle((0.6, -2), (2, 2)) - rectangle((-2, -2), (2, -0.8))',
    );
    [-1, -0.8, 0.6, 1].forEach((end, i) =>
      expect([...bounds.low, ...bounds.high][i]).toBeCloseTo(end, 14),
    );
  });

  test('an edge turns no more than allowed, and its middle projects along the normal', () => {
    const body = bodyOf('domain ellipse((0, 0), (5, 1))\non boundary { u = 0 }');
    const normalAt = ([x, y]) => [x / 25, y];
    const sine = (u, v) => (u[0] * v[1] - u[1] * v[0]) / Math.hypot(...u) / Math.hypot(...v);
    for (const { vertices, patch } of facesOf(body, body.taken[0].patches)) {
      const ends = vertices.map((vertex) => pointOf(body.mesh, vertex));
      expect(sine(normalAt(ends[0]), normalAt(ends[1]))).toBeLessThan(Math.sin(MAX_TURN) + 1e-9);
      const point = Float64Array.from(mean(ends));
      body.mesh.geometry.project([patch], point);
      expect((point[0] / 5) ** 2 + point[1] ** 2).toBeCloseTo(1, 14);
      expect(sine(minus([...point], mean(ends)), normalAt([...point]))).toBeCloseTo(0, 10);
    }
  });

  test('a union keeps the outlines of its parts', () => {
    const { mesh } = bodyOf(`domain ${SQUARE} + disc((1, 0.5), 0.3)`);
    const curved = cellsOf(mesh).flatMap(({ faces }) =>
      faces.filter(({ patch }) => patch !== NO_PATCH && mesh.geometry.isCurved(patch)),
    );
    const isInner = ({ vertices }) => mean(vertices.map((v) => pointOf(mesh, v)))[0] < 1;
    expect(curved.filter(isInner).length).toBe(2 * curved.filter((face) => !isInner(face)).length);
    const straddles = ({ vertices }) =>
      [-1, 1].every((sign) => vertices.some((v) => sign * (pointOf(mesh, v)[0] - 1) > 1e-12));
    expect(cellsOf(mesh).filter(straddles)).toEqual([]);
  });

  test.each([
    ['squares', `${SQUARE} + rectangle((1, 1), (2, 2))`, [1, 1]],
    ['discs', 'disc((0, 0), 1) + disc((2, 0), 1)', [1, 0]],
  ])('%s that touch in a point are two parts', (_, shape, point) => {
    const body = bodyOf(`domain ${shape}`);
    expect(partCount(body)).toBe(2);
    expect(verticesAt(body, point).length).toBe(2);
  });

  test('random shapes are meshed soundly, with the areas that scan lines find', () => {
    for (let seed = 0; seed < 30; seed++) {
      const random = seededRandom(7919 * seed + 1);
      const [scale, offset] = [
        [1, 0],
        [1e-6, 0],
        [1e3, 0],
        [1, 1e5],
        [0.1, 0.3],
      ][seed % 5];
      const style = { depth: 1 + (seed % 4), lattice: [0, 4, 4][seed % 3], scale, offset };
      const [domain, part] = [style, { ...style, depth: 1 }].map((own) => randomShape(random, own));
      const text = `domain ${domain.text}\nin ${part.text} { source = 1 }`;
      if (scannedArea(domain) < 1e-9) {
        expect(refusalOf(text).code, text).toBe('invalid-shape');
        continue;
      }
      const body = bodyOf(text);
      expectSound(body.mesh);
      expect(sizeOfRegions(body) / scale ** 2, text).toBeCloseTo(scannedArea(domain), 2.5);
      const taken = sizeOfRegions(body, body.taken[0].regions) / scale ** 2;
      expect(taken, text).toBeCloseTo(scannedArea(combined(domain, '&', part)), 2.5);
    }
  });

  test('random shapes without sharp corners have no angle below 25 degrees', () => {
    const random = seededRandom(5);
    for (let trial = 0; trial < 20; trial++) {
      const holes = [0, 1, 2, 3].map((i) => {
        const [x, y, size] = [i + 0.5, 0.45 + 0.1 * random(), 0.449 * random() ** 2 + 1e-4];
        return random() < 0.5
          ? `ellipse((${x}, ${y}), (${size}, ${size * (0.1 + 0.9 * random())}))`
          : `rectangle((${x}, ${y}), (${x + size}, ${y + random()}))`;
      });
      const text = `domain rectangle((0, 0), (4, 1)) - ${holes.join(' - ')}`;
      expect(leastAngle(bodyOf(text)), text).toBeGreaterThan(25);
    }
  });
});

describe('slits', () => {
  test.each([
    ['inside', 'slit((0.49, 0.5), (0.51, 0.5))', 0.02, 1],
    ['from the edge', 'slit((-1, 0.5), (0.5, 0.5))', 0.5, 1],
    ['that cross', 'slit((0.2, 0.5), (0.8, 0.5)) - slit((0.5, 0.2), (0.5, 0.8))', 1.2, 1],
    ['that overlap', 'slit((0.2, 0.5), (0.6, 0.5)) - slit((0.4, 0.5), (0.8, 0.5))', 0.6, 1],
    ['right through', 'slit((0, 0), (1, 1))', sqrt(2), 2],
    ['that meet', 'slit((0, 0.5), (0.5, 0.5)) - slit((0.5, 0.5), (0.5, 1))', 1, 2],
    ['along the side', 'slit((0, 0), (0.5, 0))', 0, 1],
    ['partly filled', 'slit((0, 0.5), (1, 0.5)) + rectangle((0.4, 0.4), (0.6, 0.6))', 0.8, 1],
  ])('%s have two sides', (_, slits, length, parts) => {
    const body = bodyOf(`domain ${SQUARE} - ${slits}\non boundary { u = 0 }`);
    expectSound(body.mesh);
    const faces = facesOf(body, body.taken[0].patches);
    expect(new Set(faces.map(({ vertices }) => vertices.toSorted().join())).size).toBe(
      faces.length,
    );
    expect(sizeOfPatches(body, body.taken[0].patches)).toBeCloseTo(4 + 2 * length, 12);
    expect(partCount(body)).toBe(parts);
  });

  test('the normal tells the sides apart, and the tip is one vertex', () => {
    const body = bodyOf(`let crack = slit((0, 0.5), (0.4, 0.5))
      domain ${SQUARE} - crack
      on crack { u = 0 }
      on y == 0.5 and normal.y > 0 { u = 1 }`);
    expect(sizeOfPatches(body, body.taken[0].patches)).toBeCloseTo(0.8, 12);
    expect(sizeOfPatches(body, body.taken[1].patches)).toBeCloseTo(0.4, 12);
    const owners = cellsOf(body.mesh).filter(({ faces }) =>
      faces.some(({ patch }) => body.taken[1].patches.includes(patch)),
    );
    expect(
      owners.every(({ vertices }) => vertices.every((v) => pointOf(body.mesh, v)[1] <= 0.5)),
    ).toBe(true);
    expect([verticesAt(body, [0, 0.5]).length, verticesAt(body, [0.4, 0.5]).length]).toEqual([
      2, 1,
    ]);
  });
});

describe('settings', () => {
  test.each(['triangle', 'quadrilateral'])('size is the edge length of a %s', (shape) => {
    const body = bodyOf(`domain disc((0, 0), 1)\nmesh { size = 0.06; shape = ${shape} }`);
    expectSound(body.mesh);
    expect(body.mesh.blocks.map((block) => block.shape.name)).toEqual([shape]);
    expect(meanEdge(body) / 0.06).toBeGreaterThan(0.75);
    expect(meanEdge(body) / 0.06).toBeLessThan(1.1);
    expect(sizeOfRegions(body)).toBeCloseTo(PI, 7);
  });

  test('size may vary, and fall to zero in a corner', () => {
    const body = bodyOf(`domain ${SQUARE}\nmesh { size = 0.2 * norm((x, y)) }`);
    for (const radius of [0.001, 0.5]) {
      const edge = meanEdge(body, (point) => Math.abs(Math.hypot(...point) / radius - 1) < 0.3);
      expect(edge / (0.2 * radius)).toBeCloseTo(1, 0.3);
    }
  });

  test('refine quarters each cell', () => {
    const counts = [0, 2].map(
      (n) => cellsOf(bodyOf(`domain disc((0, 0), 1)\nmesh { refine = ${n} }`).mesh).length,
    );
    expect(counts[1]).toBe(16 * counts[0]);
  });

  test.each([
    `${SQUARE}\nmesh { size = 0.02; refine = 1 }`,
    `${SQUARE}\nmesh { size = 0.005 + 0.1 * x }`,
    'cylinder((0, 0, 0), (0, 3, 0), 1)\nmesh { size = 0.2 }',
  ])('the number of cells is foreseen for %s', (text) => {
    const forecasts = [];
    const { mesh } = bodyOf(`domain ${text}`, { admit: (cells) => forecasts.push(cells) });
    expect(forecasts[0] / mesh.blocks[0].regions.length).toBeCloseTo(1, 0.3);
  });

  test.each([
    ['too-large', `${SQUARE}\nmesh { size = 1e-7 }`, /cells/],
    ['too-large', `${SQUARE}\nmesh { refine = 30 }`, /cells/],
    ['too-large', `${SQUARE}\nmesh { cells = 100000 }`, /cells/],
    ['too-large', `${SQUARE}\nmesh { size = 1e-6 * (1 + x) }`, /cells/],
    ['unsuitable-mesh', `${SQUARE}\nmesh { size = 0.3 - x }`, /must be positive/],
    ['unsuitable-mesh', 'disc((0, 0), 1)\nmesh { cells = 4 }', /one rectangle/],
    ['invalid-shape', 'polygon([(0, 0), (1, 1), (1, 0), (0, 1)])', /\(0.5, 0.5\)/],
    ['invalid-shape', 'polygon([(0, 0), (1, 0), (2, 0)])', /itself/],
    ['invalid-shape', `${SQUARE} - disc((0, 0), 2)`, /Nothing is left/],
    ['invalid-shape', `${SQUARE} & rectangle((1, 0), (2, 1))`, /Nothing is left/],
    ['unmeshable', 'disc((1e12, 0), 1)', /nearer to the origin/],
    ['unmeshable', 'rectangle((0, 0), (1, 1e-6))', /about 1e-6 apart/],
  ])('%s: %s', (code, text, message) => {
    expect(refusalOf(`domain ${text}`)).toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });
});
