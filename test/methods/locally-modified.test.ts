// Locally modified grids. The published tables and bounds are in the long test.
import { CholeskyDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { vertexCount } from '../../solver/mesh/mesh';
import { arena } from '../linalg/arena';
import { denseOperator, relativeError, toDense } from '../linalg/dense';
import { expectSound, pointOf, volumeOf } from '../mesh/checks';
import { expectNear, run, solve } from '../solve-text';
import { ON_CUBE, ON_SQUARE, SINGULAR } from '../verification/manufactured';
import * as cases from './grid-cases';
import { systemOf } from './multilevel';
import { modelOf } from './on-mesh';

test.each([
  [cases.IN_SQUARE, 5],
  ['grid = triangular', 6],
])('each corner is a vertex with %s', (figure, depth) => {
  const { mesh } = modelOf(cases.modified(cases.KEYHOLE, depth, figure)).body;
  expectSound(mesh);
  const points = Array.from({ length: vertexCount(mesh) }, (_, vertex) => pointOf(mesh, vertex));
  const throat = 0.5 + Math.sqrt(0.03);
  const corners = [0.1, 0.9].flatMap((y) => [0.1, 0.9].map((x) => [x, y]));
  corners.push(...[0.4, 0.6].flatMap((y) => [throat, 0.9].map((x) => [x, y])));
  for (const [x, y] of corners) {
    expect(Math.min(...points.map(([u, v]) => Math.hypot(u - x, v - y)))).toBeLessThan(1e-12);
  }
  const hole = 0.04 * ((5 / 6) * Math.PI) + 0.1 * Math.sqrt(0.03) + 0.2 * (0.9 - throat);
  expectNear(volumeOf(mesh), 0.64 - hole, 2e-3);
});

describe.each(['support', 'energy'])('at depth 4, weights = %s', (weights) => {
  test('gives the dense sum over the admitted hats, which is definite', () => {
    const system = systemOf(cases.modified(cases.DISC(), 4));
    const free = cases.freeNodes(system);
    const places = [];
    system.vertexNodes.forEach((node, vertex) => {
      places[node] = [0, 1].map((axis) => 16 * system.mesh.source.places[2 * vertex + axis]);
    });
    const whole = toDense(system.matrix);
    const matrix = whole.selection(free, free);
    const isFree = (place) => free.some((node) => String(places[node]) === String(place));
    const others = [...Array(17 * 17).keys()]
      .map((key) => [key % 17, Math.floor(key / 17)])
      .filter((place) => !isFree(place));
    const weightOf = {
      support: ({ at }) =>
        Number(others.every((place) => at(place) === 0)) * (whole.rows / whole.trace()),
      energy: ({ centre, values }) => {
        const hat = Matrix.columnVector(values);
        return isFree(centre) ? 1 / hat.dot(matrix.mmul(hat)) : 0;
      },
    };
    const expected = cases.denseSum(
      4,
      free.map((node) => places[node]),
      weightOf[weights],
    );
    const { preconditioner } = cases.iterationOn(system, { weights });
    const actual = denseOperator(arena, preconditioner).selection(free, free);
    expect(relativeError(actual, expected)).toBeLessThan(1e-12);
    expect(new CholeskyDecomposition(actual.add(actual.transpose())).isPositiveDefinite()).toBe(
      true,
    );
  });
});

describe('in a problem file', () => {
  test('follows materials and partial loads, with units, curved cells and true bars', () => {
    const { reports, last } = solve(`physics heat
      let core = disc((0, 0), 10 mm)
      domain disc((0, 0), 20 mm) & rectangle((0, 0), (1 m, 1 m))
      mesh { generator = locally_modified { grid = triangular } }
      material outer { conductivity = 2 W/(m*K) }
      material inner in core { conductivity = 40 W/(m*K) }
      in core { source = 1e6 W/m^3 }
      on x > 0 and y > 0 { T = 300 K }
      solver { preconditioner = fictitious_space }
      report centre = T at (0, 0)`);
    const exact = 300 + (100 / 4) * Math.log(2) + 100 / 160;
    expect(Math.abs(reports.centre.components[0] - exact)).toBeLessThan(reports.centre.error);
    expect(reports.centre.error).toBeLessThan(1e-3);
    expect(last.iterations).toBeLessThan(60);
  });

  test.each([
    ['a crack', SINGULAR.crack, ''],
    ['elasticity', ON_SQUARE.plane_strain, ''],
    ['a corner', SINGULAR.corner, 'solver { preconditioner = fictitious_space }'],
  ])('is the first mesh of adaptation for %s', (_, problem, solver) => {
    const { last } = solve(`${problem}\n${solver}
      mesh { generator = locally_modified { depth = 3 } }
      adapt { accuracy = 1 % }`);
    expect(last.trueError).toBeLessThan(0.013);
  });

  const inspected = (settings, problem) =>
    run(`mesh { ${settings} }\n${problem}`, { kind: 'inspect' }).findings;
  const onDomain = (domain) => cases.modified(domain, 1).replace(/mesh.*/, '');
  const GENERATOR = 'generator = locally_modified';

  test.each([
    [GENERATOR, ON_CUBE.diffusion, /plane body/],
    [`${GENERATOR}; shape = quadrilateral`, ON_SQUARE.diffusion, /triangles/],
    [`${GENERATOR}; cells = 4`, ON_SQUARE.diffusion, /no generator/],
    [`${GENERATOR}; size = 0.1 + x`, ON_SQUARE.diffusion, /constant size/],
    [`${GENERATOR} { corner = (0, 0); side = 0.9 }`, ON_SQUARE.diffusion, /reaches out/],
    [`${GENERATOR} { depth = 1 }`, onDomain(cases.KEYHOLE), /too coarse/],
    [`${GENERATOR} { depth = 3 }`, onDomain(cases.DISC()), /depth = 4/],
    [`${GENERATOR} { depth = 20 }`, onDomain(cases.DISC()), /memory/],
  ])('answers %s on its line', (settings, problem, message) => {
    expect(inspected(settings, problem)).toMatchObject([
      { line: 1, message: expect.stringMatching(message) },
    ]);
  });
});
