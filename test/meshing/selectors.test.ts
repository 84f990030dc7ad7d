import { describe, expect, test } from 'vitest';
import { meshBody } from '../../solver/meshing/mesh-body';
import { cellsOf, expectSound, mean, pointOf } from '../mesh/checks';
import {
  bodyOf,
  facesOf,
  leastAngle,
  MAX_TURN,
  problemOf,
  sizeOfPatches,
  sizeOfRegions,
  verticesAt,
} from './bodies';

const { PI, cos, sqrt } = Math;
const SQUARE = 'domain rectangle((0, 0), (1, 1))';
const DISC = 'domain disc((0, 0), 1)';
const INCLUSION = `${SQUARE}
  let spot = disc((1, 0.5), 0.25)
  material soft { conductivity = 1 }
  material hard in spot { conductivity = 2 }`;

const codesOf = ({ findings }) => findings.map(({ code }) => code);

describe('the mesh follows', () => {
  test.each([
    ['x < 0.37', 0.37],
    ['x + 2*y <= 1', 0.25],
    ['x^2 + y^2 < 0.25', PI / 16],
    ['norm((x - 0.5, y - 0.5)) > 0.3', 1 - 0.09 * PI],
    ['y > 0.5 + 0.1*sin(6*x)', 0.5 - (1 - cos(6)) / 60],
    ['abs(x - 1) < 0.2', 0.2],
    ['abs(x - 0.5) + abs(y - 0.5) < 0.3', 0.18],
    ['max(x, y) < 0.6 and not min(x, y) < 0.1', 0.25],
    ['y < x^2', 1 / 3],
    ['y < sqrt(x)', 2 / 3],
    ['x*y < 0.25', 0.25 + 0.25 * Math.log(4)],
    ['(x - 0.5)*(y - 0.3) > 0', 0.5],
    ['(x - 0.5)^2 < (y - 0.5)^2', 0.5],
    ['atan2(y, x) < 30 deg', 0.5 / sqrt(3)],
    ['mod(x, 0.25) < 0.1', 0.4],
    ['mod(floor(3*x) + floor(3*y), 2) == 0', 5 / 9],
    ['sin(3*pi*x) * sin(2*pi*y) > 0', 0.5],
    ['y < (if x < 0.4 then 0.2 else 0.7)', 0.5],
    ['(x + y - 1)^2 + 4*(x - y)^2 < 1e-4', (PI * 1e-4) / 4],
    ['(x - 0.5)^4 + (y - 0.5)^4 < 0.4^4', 3.708149354602744 * 0.16],
    ['((x - 0.5)^2 + (y - 0.5)^2)^2 < 0.2*((x - 0.5)^2 - (y - 0.5)^2)', 0.2],
    ['sin(2*pi*x + 1) + sin(2*pi*y) > 0', 0.5],
    ['disc((0, 0), 0.5) or polygon([(1, 1), (0.5, 1), (1, 0.5)])', PI / 16 + 0.125],
  ])('in %s', (selector, area) => {
    const body = bodyOf(`${SQUARE}\nin ${selector} { source = 1 }`);
    expectSound(body.mesh);
    expect(body.findings).toEqual([]);
    expect(sizeOfRegions(body, body.taken[0].regions) / area).toBeCloseTo(1, 5);
  });

  test.each([
    [SQUARE, 'y == 1 and x < 0.3', 0.3],
    [SQUARE, 'x > 0.25', 2.5],
    [SQUARE, 'x < 1', 3],
    [SQUARE, 'x >= 1', 1],
    [SQUARE, 'x != 0', 3],
    [SQUARE, 'abs(x) < 1e-12', 1],
    [SQUARE, 'x * y == 0', 2],
    [SQUARE, 'not (x == 0 or y == 0)', 2],
    [SQUARE, 'domain', 4],
    [SQUARE, 'normal.x == -1', 1],
    [SQUARE, 'x^2 + y^2 < 0.25', 1],
    [SQUARE, 'rectangle((0, 0), (0.3, 0.4))', 1.4],
    [SQUARE, 'boundary and rectangle((0, 0), (0.3, 0.4))', 0.7],
    [SQUARE, 'slit((0.2, 0.5), (0.7, 0.5))', 0.5],
    ['domain rectangle((0, 0), (1/3, 1))', 'x == 0.3333333', 1],
    ['domain polygon([(0, 0), (3, 0), (0, 4)])', '4*x + 3*y == 12', 5],
    [DISC, 'norm((x, y)) == 1', 2 * PI],
    [DISC, 'x^2 + y^2 >= 1 and y > 0.5', (2 * PI) / 3],
    [DISC, 'normal.x > 0.5', (2 * PI) / 3],
    [DISC, 'dot(normal, (1, 2)) < 0', PI],
    [DISC, 'abs(atan2(y, x) - 1) < 0.1', 0.2],
    ['domain disc((0, 0), sqrt(2))', 'norm((x, y)) == 1.414214', 2 * sqrt(2) * PI],
    [`${DISC} - disc((0, 0), 0.5)`, 'not disc((0, 0), 0.5)', 2 * PI],
    [INCLUSION, 'spot', PI / 4],
    [INCLUSION, 'hard', PI / 4 + 0.5],
    [INCLUSION, 'soft', PI / 4 + 3.5],
    [INCLUSION, 'soft and hard', PI / 4],
    [INCLUSION, 'soft or hard', PI / 4 + 4],
    [INCLUSION, 'hard and not boundary and y > 0.5', PI / 8],
    [INCLUSION, 'not hard', 3.5],
    [INCLUSION, 'x < 2', 4],
  ])('%#: on', (body, selector, length) => {
    const meshed = bodyOf(`${body}\non ${selector} { flux = 1 }`);
    expect(meshed.findings, selector).toEqual([]);
    expect(sizeOfPatches(meshed, meshed.taken[0].patches), selector).toBeCloseTo(length, 6);
  });

  test('an inner outline is taken from the inside', () => {
    const body = bodyOf(`${INCLUSION}\non spot { flux = 1 }`);
    const owners = cellsOf(body.mesh).filter(({ faces }) =>
      faces.some(({ patch }) => body.taken[0].patches.includes(patch)),
    );
    expect(new Set(owners.map(({ region }) => body.regionMaterials[region]))).toEqual(new Set([1]));
  });

  test('a line that separates nothing leaves no trace', () => {
    const plain = bodyOf(`${SQUARE}\non y == 1 { flux = 1 }`);
    const idle = bodyOf(`${SQUARE}\non y == 1 and (x < 0.31 or x > 0.2) { flux = 1 }`);
    expect(idle.mesh.coordinates).toEqual(plain.mesh.coordinates);
  });

  test.each([
    ['1 + random(3, (7, 5))', [7, 5]],
    ['2 + mod(floor(3*x) + ceil(6*y), 2)', [3, 6]],
  ])('the squares of the coefficient %s', (coefficient, counts) => {
    const { mesh } = bodyOf(`${SQUARE}\nmaterial m { conductivity = ${coefficient} }`);
    const leavesItsSquare = ({ vertices }) => {
      const points = vertices.map((v) =>
        pointOf(mesh, v).map((value, axis) => value * counts[axis]),
      );
      const middle = mean(points).map((value) => Math.floor(value) + 0.5);
      return points.some((point) =>
        point.some((value, axis) => Math.abs(value - middle[axis]) > 0.5 + 1e-12),
      );
    };
    expect(cellsOf(mesh).filter(leavesItsSquare)).toEqual([]);
  });

  test('a jump of a coefficient, unless it would cost too much', () => {
    const text = (limit) =>
      `${SQUARE}\nmaterial m { conductivity = if x < ${limit} then 1 else 5 }`;
    const { mesh } = bodyOf(text(0.37));
    const sides = ({ vertices }) => vertices.map((v) => Math.sign(pointOf(mesh, v)[0] - 0.37));
    expect(
      cellsOf(mesh).filter((cell) => [-1, 1].every((side) => sides(cell).includes(side))),
    ).toEqual([]);
    expect(cellsOf(bodyOf(text(1e-7)).mesh).length).toBeLessThan(200);
  });
});

describe('points', () => {
  test.each([
    [SQUARE, 'x == 0 and y == 0', [[0, 0]]],
    [SQUARE, 'x == 0.3 and y == 0', [[0.3, 0]]],
    [
      DISC,
      'x == 0.6',
      [
        [0.6, -0.8],
        [0.6, 0.8],
      ],
    ],
    [DISC, 'y == 1', [[0, 1]]],
    [INCLUSION, 'spot and y == 0.5', [[0.75, 0.5]]],
    [`${SQUARE}\nmesh { cells = 4; refine = 1 }`, 'x == 0.125 and y == 1', [[0.125, 1]]],
  ])('%#: a prescribed value falls back to vertices', (text, selector, points) => {
    const body = bodyOf(`${text}\non ${selector} { u = 0 }`);
    expect(body.taken[0].vertices.toSorted()).toEqual(
      points.flatMap((p) => verticesAt(body, p)).toSorted(),
    );
    expect(body.taken[0].vertices.length).toBe(points.length);
  });

  test('a load does not fall back, nor does a coordinate condition go inside', () => {
    expect(codesOf(bodyOf(`${SQUARE}\non x == 0 and y == 0 { flux = 1 }`))).toEqual([
      'empty-selector',
    ]);
    expect(codesOf(bodyOf(`${SQUARE}\non x == 0.5 and y == 0.5 { u = 1 }`))).toEqual([
      'empty-selector',
    ]);
  });

  test("the point of an 'at' is a vertex, also if its digits put it just outside", () => {
    const body = bodyOf(
      `${DISC}\nat (0.123, 0.4) { source = 1 }\nat (0.70711, 0.70711) { u = 0 }\nat (3, 3) { u = 0 }`,
    );
    expect(verticesAt(body, [0.123, 0.4]).length).toBe(1);
    expect(verticesAt(body, [sqrt(0.5), sqrt(0.5)]).length).toBe(1);
    expect(leastAngle(body)).toBeGreaterThan(25);
  });
});

describe('findings', () => {
  test('all are listed, in the units of the file', () => {
    const { findings } = bodyOf(
      `physics heat
      domain rectangle((0, 0), (100 mm, 50 mm))
      material a in x < 20 mm { conductivity = 1 W/(m*K) }
      material b in x < 60 mm { conductivity = 1 W/(m*K) }
      on x == 101 mm { T = 300 K }
      in disc((1 m, 0), 1 mm) { source = 1 W/m^3 }`.replace(/^ +/gm, ''),
    );
    expect(codesOf({ findings })).toEqual([
      'empty-selector',
      'empty-selector',
      'missing-material',
      'overridden-material',
    ]);
    expect(findings[0].message).toContain('x == 100 mm');
    expect(findings[1].message).toContain('y runs from 0 mm to 50 mm');
    expect(findings[2].message).toMatch(/around \([78]\d.* mm, 2\d.* mm\)/);
  });

  test('a material that was left out for its errors is not missed', () => {
    const problem = problemOf(`${SQUARE}\nmaterial a in x < 0.5 { conductivity = 1 }`);
    const options = { maxTurn: MAX_TURN, admit: () => undefined };
    expect(codesOf(meshBody(problem, options))).toEqual(['missing-material']);
    expect(codesOf(meshBody({ ...problem, omitted: ['material'] }, options))).toEqual([]);
  });

  test('an alternative that takes nothing is pointed out', () => {
    const { findings } = bodyOf(`${SQUARE}\non x == 0 or x == 10 or y == 0 { u = 0 }`);
    expect(findings).toMatchObject([
      { severity: 'warning', code: 'idle-alternative', message: expect.stringContaining('second') },
    ]);
  });

  test('a selector too intricate to follow goes by centroid, with a warning', () => {
    const body = bodyOf(
      `${SQUARE}\nin mod(1000*x + 0.3, 1) < 0.5 { source = 1 }\non y == 0 and x < 0.31 { flux = 1 }`,
    );
    expect(codesOf(body)).toEqual(['cut-cells']);
    expect(sizeOfPatches(body, body.taken[1].patches)).toBeCloseTo(0.31, 12);
  });
});

describe('grids', () => {
  const grid = (text, settings = 'cells = 10') =>
    bodyOf(`${SQUARE}\n${text}\nmesh { ${settings} }`);

  test.each(['triangle', 'quadrilateral'])(
    'of %ss select along their lines without a warning',
    (shape) => {
      const body = grid(
        `in x < 0.3 { source = 1 }
      on y == 1 and x > 0.6 { flux = 1 }
      on rectangle((0.2, 0.2), (0.5, 0.6)) { flux = 1 }
      on x <= 0.1 { flux = 1 }`,
        `cells = 5; refine = 1; shape = ${shape}`,
      );
      expect(body.findings).toEqual([]);
      expect(sizeOfRegions(body, body.taken[0].regions)).toBeCloseTo(0.3, 12);
      [0.4, 1.4, 1.2].forEach((length, i) =>
        expect(sizeOfPatches(body, body.taken[i + 1].patches)).toBeCloseTo(length, 12),
      );
    },
  );

  test.each([
    'in x < 0.33 { source = 1 }',
    'in x < 0.39 { source = 1 }',
    'on rectangle((0.2, 0.2), (0.55, 0.6)) { flux = 1 }',
    'on y == 0 and x < 0.33 { flux = 1 }',
    'on y == 0 and x < 0.38 { flux = 1 }',
    'on y == 0 and rectangle((0, 0), (0.38, 1)) { flux = 1 }',
  ])('warn of %s', (text) => {
    expect(codesOf(grid(text))).toEqual(['cut-cells']);
  });

  test('take a cut cell as its centroid decides', () => {
    const body = grid('in x < 0.36 { source = 1 }', 'cells = 10; shape = quadrilateral');
    expect(sizeOfRegions(body, body.taken[0].regions)).toBeCloseTo(0.4, 12);
  });

  test('do not take a face that an equation only crosses', () => {
    expect(codesOf(grid('on x == 0.35 { flux = 1 }'))).toEqual(['empty-selector']);
  });

  test("have a material's outline", () => {
    const body = grid(
      'material a { conductivity = 1 }\nmaterial b in y > 0.7 { conductivity = 2 }\non b { flux = 1 }',
    );
    expect(sizeOfPatches(body, body.taken[0].patches)).toBeCloseTo(2.6, 12);
  });
});

describe('periodic faces', () => {
  const keysOf = (body, patches, axis, value) =>
    facesOf(body, patches)
      .map(({ vertices }) => vertices.map((vertex) => pointOf(body.mesh, vertex)))
      .filter((points) => Math.abs(mean(points)[axis] - value) < 1e-12)
      .map((points) =>
        points
          .map((point) => point.toSpliced(axis, 1).map((c) => c.toFixed(11)))
          .sort()
          .join(),
      )
      .sort();

  test.each([
    [
      `${SQUARE} - disc((0.1, 0.3), 0.09)\nin x > 0.5 and y > 0.77 { source = 1 }\nmesh { size = 0.03 + 0.2 * x * y }`,
      2,
    ],
    [`${SQUARE} - disc((0.9, 0.2), 0.09)\nmesh { shape = quadrilateral; refine = 1 }`, 2],
    ['domain box((0, 0, 0), (1, 1, 1)) - cylinder((0.2, 0.3, 0.4), (0.2, 0.3, 0.7), 0.15)', 3],
  ])('%# are meshed alike', (text, dimension) => {
    const axes = [0, 1, 2].slice(0, dimension);
    const ties = axes.map(
      (axis) =>
        `on ${'xyz'[axis]} == 0 or ${'xyz'[axis]} == 1 { periodic = (${axes.map((i) => Number(i === axis))}) }`,
    );
    const body = bodyOf([text, ...ties].join('\n'));
    expectSound(body.mesh);
    for (const axis of axes) {
      const { patches } = body.taken.at(axis - dimension);
      expect(keysOf(body, patches, axis, 0).length).toBeGreaterThan(4);
      expect(keysOf(body, patches, axis, 1)).toEqual(keysOf(body, patches, axis, 0));
    }
  });
});
