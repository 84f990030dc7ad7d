import { describe, expect, test } from 'vitest';
import { crouzeixRaviartBasis } from '../../solver/elements/crouzeix-raviart';
import { valueAt } from '../../solver/elements/quadratics';
import { quadratureRule } from '../../solver/elements/quadrature';
import { stokesResiduals } from '../../solver/estimators/stokes/residuals';
import { CELL_SHAPES } from '../../solver/mesh/cell-shapes';
import { modelOf } from '../methods/on-mesh';
import { expectNear, run, solve } from '../solve-text';
import { layerProblem, nonconforming, rootOfSum } from './layer';

const SHAPES = ['triangle', 'quadrilateral', 'tetrahedron', 'prism', 'hexahedron'];

/** A closed box of 1 by 0.2 (by 0.6), with two cells along each axis. */
function box(shape, force) {
  const isPlane = CELL_SHAPES[shape].dimension === 2;
  return `physics stokes
    domain ${isPlane ? 'rectangle((0, 0), (1, 0.2))' : 'box((0, 0, 0), (1, 0.2, 0.6))'}
    material fluid { viscosity = 1 }
    on boundary { no_slip }
    in domain { force = (${force}${isPlane ? '' : ', 0'}) }
    mesh { cells = 2; shape = ${shape}; element = crouzeix_raviart }`;
}

test.each([...SHAPES, 'long along x', 'long along y'])(
  'the unknowns of a %s are means over faces',
  (kind) => {
    const shape = CELL_SHAPES[kind] ?? CELL_SHAPES.quadrilateral;
    crouzeixRaviartBasis(kind).forEach((polynomial, index) => {
      shape.faces.forEach((_, face) => {
        const { points, weights } = quadratureRule(shape, 4, face);
        const integral = points.reduce(
          (sum, point, at) => sum + weights[at] * valueAt(polynomial, point),
          0,
        );
        expect(integral / weights.reduce((a, b) => a + b)).toBeCloseTo(Number(face === index), 12);
      });
    });
  },
);

test.each(SHAPES)('each %s keeps its volume', (shape) => {
  const { field } = nonconforming(box(shape, '10 * y, x^2')).problem;
  const [{ regions, law }] = field.model.regions;
  const largest = Math.max(
    ...field.values.filter((_, at) => at % field.model.unknowns.length === 0),
  );
  expect(largest).toBeGreaterThan(1e-5);
  field.integrator.integratePerCell(
    { regions },
    law.pressure.divergence,
    field.values,
    (_, gains) => {
      expect(Math.max(...gains.map(Math.abs))).toBeLessThan(1e-7 * largest);
    },
  );
});

describe('the anisotropic estimator', () => {
  const atRest = (text) => {
    const { problem } = nonconforming(text);
    problem.velocity.fill(0);
    problem.pressures.fill(0);
    return problem;
  };

  test.each([
    ['quadrilateral', 0.1, 0.05],
    ['triangle', 0.05 / Math.hypot(0.5, 0.1), 0.025],
    ['prism', 0.05 / Math.hypot(0.5, 0.1), 0.0075],
    ['hexahedron', 0.1, 0.015],
  ])('weighs a constant force by the thickness of a %s', (shape, thickness, volume) => {
    const { total, data } = stokesResiduals(atRest(box(shape, '3, 4')), true);
    for (const squared of total)
      expectNear(Math.sqrt(squared), thickness * 5 * Math.sqrt(volume), 1e-12);
    expect(rootOfSum(data)).toBe(0);
  });

  test('sees no tangential jump in a continuous field that vanishes on the walls', () => {
    const problem = atRest(box('triangle', '0, 0'));
    for (const { map, nodes } of problem.element.cells) {
      const middle = map.corners.findIndex(
        ([x, y]) => Math.hypot(map.origin[0] + x - 0.5, map.origin[1] + y - 0.1) < 1e-9,
      );
      nodes.forEach(
        (node, face) => middle >= 0 && face !== middle && (problem.velocity[2 * node] = 0.5),
      );
    }
    const { normal, tangential } = stokesResiduals(problem, true);
    expect(rootOfSum(normal)).toBeGreaterThan(0.1);
    expect(rootOfSum(tangential)).toBeLessThan(1e-14);
  });

  test('sees the tangential jump of a cell function on a wall', () => {
    const problem = atRest(box('quadrilateral', '0, 0').replace('cells = 2', 'cells = 1'));
    problem.velocity[2 * problem.element.faceCount] = 1;
    // The slope is 6 / length along each side, which weighs thickness² / height.
    const expected = 2 * 0.2 ** 2 * (36 / 0.2 + 36 / 0.2);
    expectNear(stokesResiduals(problem, true).tangential[0], expected, 1e-12);
  });

  test('does not change when mesh and force turn together, or faces swap their sides', () => {
    const [cos, sin] = [0.6, 0.8];
    const turned = (mesh) => {
      const coordinates = mesh.coordinates.map((x, at, all) =>
        at % 2 === 0 ? cos * x - sin * all[at + 1] : sin * all[at - 1] + cos * x,
      );
      return { ...mesh, coordinates };
    };
    const reversed = (mesh) => {
      const [{ vertices, patches, ...block }] = mesh.blocks;
      const cells = [...block.regions.keys()].reverse();
      const backwards = (table) =>
        table.map((_, at) => table[table.length - 4 - (at - (at % 4)) + (at % 4)]);
      return {
        ...mesh,
        blocks: [{ ...block, vertices: backwards(vertices), patches: patches.ofCells(cells, 4) }],
      };
    };
    const height = `(${cos} * y - ${sin} * x)`;
    const [plain, ...others] = [
      nonconforming(box('quadrilateral', 'y, 0')),
      nonconforming(box('quadrilateral', `${cos} * ${height}, ${sin} * ${height}`), turned),
      nonconforming(box('quadrilateral', 'y, 0'), reversed),
    ].map(({ problem }) => rootOfSum(problem.residuals(true).total));
    for (const other of others) expectNear(other, plain, 1e-7);
  });
});

describe('graded grids', () => {
  const linesOf = (grading, cells = 4) => {
    const { mesh } = modelOf(`physics diffusion
      domain rectangle((1, 0), (3, 1))
      material m { conductivity = 1 }
      mesh { cells = (${cells}, 1); grading = ${grading} }`).body;
    return [...new Set(mesh.coordinates.filter((_, at) => at % 2 === 0))].sort((a, b) => a - b);
  };
  const width = 0.02 * Math.log(200);

  test.each([
    ['graded', [1, 1.125, 1.5, 2.125, 3]],
    ['graded { power = (3, 1); towards = both }', [1, 1.125, 2, 2.875, 3]],
    [
      'shishkin { layer = (0.01, 0); towards = high }',
      [1, 2 - width / 2, 3 - width, 3 - width / 2, 3],
    ],
    ['shishkin { layer = (0.01, 0); towards = both }', [1, 1 + width, 2, 3 - width, 3]],
    ['shishkin { layer = (1, 0) }', [1, 1.5, 2, 2.5, 3]],
  ])('%s', (grading, lines) => {
    linesOf(grading).forEach((line, at) => expect(line).toBeCloseTo(lines[at], 12));
  });

  test('a layer needs an even number of cells', () => {
    expect(() => linesOf('shishkin { layer = (0.01, 0) }', 5)).toThrow('multiple of 2');
  });
});

describe('from the language', () => {
  test('the default estimate is the error, and the residual one tells its parts', () => {
    const { last } = solve(layerProblem(1e-4, 12));
    expectNear(last.estimate, last.trueError / Math.hypot(1, last.trueError), 0.02);
    const { findings } = solve(
      `${layerProblem(1e-2, 4)}\nadapt { estimator = anisotropic; accuracy = 99.99 % }`,
    );
    expect(findings).toMatchObject([{ code: 'estimate-parts' }]);
  });

  test('an open channel with units adapts, with bars that hold', () => {
    const { reports, steps } = solve(`physics stokes
      domain rectangle((0, 0), (2 mm, 1 mm))
      material oil { viscosity = 10 cP }
      on y == 0 { no_slip }
      on y == 1 mm { symmetry }
      on x == 0 or x == 2 mm { pressure = 30 Pa/m * (2 mm - x); uy = 0 }
      mesh { element = crouzeix_raviart; size = 0.5 mm }
      adapt { accuracy = 15 % }
      report flow = integral(ux on x == 2 mm) as mm^2/s
      report friction = reaction(on y == 0).x as mN/m
      report middle = ux at (1 mm, 1 mm) as mm/s`);
    expect(steps.length).toBeGreaterThan(1);
    for (const [name, truth] of Object.entries({ flow: 1, friction: -0.06, middle: 1.5 })) {
      expect(Math.abs(reports[name].components[0] - truth), name).toBeLessThanOrEqual(
        reports[name].error,
      );
      expect(reports[name].error).toBeLessThan(0.03 * Math.abs(truth));
    }
  });

  test.each([
    ['material thick in x > 0 { viscosity = 2 }', ['viscous-term']],
    ['on disc((0, 0), 2) { symmetry }', ['viscous-term']],
    ['material same in x > 0 { viscosity = 1 }', []],
  ])('%s gives %j', (statement, codes) => {
    const ring = `physics stokes
      domain disc((0, 0), 2) - disc((0, 0), 1)
      material fluid { viscosity = 1 }
      on boundary { no_slip }
      mesh { element = crouzeix_raviart }
      ${statement}`;
    expect(run(ring, { kind: 'inspect' }).codes).toEqual(codes);
  });

  test.each([
    ['on x == 0 or x == 1 { periodic = (1, 0) }', 6],
    ['at (0.5, 0.1) { force = (1, 0) }', 7],
    ['solver { preconditioner = multigrid }', 7],
    ['adapt { estimator = recovery }', 7],
  ])('%s is refused', (statement, line) => {
    const { findings } = run(`${box('triangle', '1, 0')}\n${statement}`, { kind: 'inspect' });
    expect(findings).toMatchObject([{ severity: 'error', line }]);
  });
});
