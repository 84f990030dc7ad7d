import { EigenvalueDecomposition, Matrix, solve as solveDense } from 'ml-matrix';
import { expect, test } from 'vitest';
import { plainSystem } from '../../solver/analysis/mixed/exports';
import { Discretisation } from '../../solver/discretisation/discretisation';
import { refinedLaplacian } from '../../solver/discretisation/mixed/refined-laplacian';
import { TRIANGLE } from '../../solver/mesh/cell-shapes';
import { FacePatches } from '../../solver/mesh/face-patches';
import { FLAT_GEOMETRY, noParents } from '../../solver/mesh/mesh';
import { arena } from '../linalg/arena';
import { toDense } from '../linalg/dense';
import { modelOf } from '../methods/on-mesh';
import { expectNear, run, solve } from '../solve-text';
import { solveMixed } from './systems';
import { wallProblems } from './wall';

const wall = wallProblems();

// From the formulas of Axelsson and Padiy 1999, section 4.
test.each([
  [60, 0.8, 0.8],
  [45, 0.6667, 0.8889],
  [30, 0.4444, 0.9524],
  [15, 0.1575, 0.9884],
])(
  'quadratic against refined linear elements, with base angles of %d degrees',
  (angle, least, next) => {
    const mesh = {
      dimension: 2,
      coordinates: Float64Array.of(-1, 0, 1, 0, 0, Math.tan((angle * Math.PI) / 180)),
      blocks: [
        {
          shape: TRIANGLE,
          vertices: Int32Array.of(0, 1, 2),
          regions: new Int32Array(1),
          patches: FacePatches.of([0, 0, 0]),
        },
      ],
      parents: noParents(3),
      geometry: FLAT_GEOMETRY,
    };
    const on = (physics, material) => {
      const text = `physics ${physics}\ndomain rectangle((0, 0), (1, 1))\nmaterial m { ${material} }\nmesh { cells = 1 }`;
      return new Discretisation(modelOf(text), mesh, 2, arena);
    };
    const [quadratic, linear] = [
      on('diffusion', 'conductivity = 1').assembleMatrix(arena),
      refinedLaplacian(on('stokes', 'viscosity = 1'), arena),
    ].map((matrix) => toDense(matrix).subMatrix(1, 5, 1, 5));
    const eigenvalues = new EigenvalueDecomposition(solveDense(linear, quadratic)).realEigenvalues;
    eigenvalues
      .sort()
      .forEach((value, at) => expect(value).toBeCloseTo([least, next][at] ?? 4 / 3, 4));
  },
);

test.each([0.3, 0.4999])('a quadratic displacement is exact at poisson = %d', (poisson) => {
  const { values, last } = solve(`physics plane_strain
    domain polygon([(0, 0), (1, 0), (1.2, 1), (0, 0.8)])
    let lambda = 2 * ${poisson} / (1 - 2 * ${poisson})
    material m { young = 2 * (1 + ${poisson}); poisson = ${poisson} }
    let stress = (4 * x + lambda * 3 * x, 2 * x + lambda * 3 * x, 3 * y)
    in domain { force = (-7 - 3 * lambda, 0) }
    on boundary { traction = (stress.x * normal.x + stress.z * normal.y, stress.z * normal.x + stress.y * normal.y) }
    on x == 0 { ux = y^2; uy = 0 }
    exact displacement = (x^2 + y^2, x * y)
    mesh { element = taylor_hood; size = 0.5 }
    solver { method = schur_cg; tolerance = 1e-11 }
    report scaled = (szz at (0.5, 0.5)) / lambda`);
  expect(last.trueError).toBeLessThan(1e-8);
  expectNear(values.scaled, 1.5, 1e-8);
  expect(last.innerIterations).toBeGreaterThan(1);
});

test('the solution is that of the whole saddle point system', () => {
  const { system, solution } = solveMixed(wall(0.4999, 0, 'schur_cg', 1e-11));
  const whole = plainSystem(system, 1, [], arena).system;
  const exact = solveDense(
    toDense(whole.matrix),
    Matrix.columnVector([...whole.rightHandSide]),
  ).to1DArray();
  system.saddle.split(Float64Array.from(exact)).forEach((part, which) => {
    const errors = system.saddle.split(solution)[which].map((value, at) => value - part[at]);
    expect(Math.hypot(...errors) / Math.hypot(...part)).toBeLessThan(1e-8);
  });
});

test('every inner solver adapts to the same cavity flow, which is closed', () => {
  const results = [
    'minres',
    'schur_cg { inner = direct; weight = combined }',
    'schur_cg; preconditioner = amg',
  ].map((method) =>
    solve(`physics stokes
        domain rectangle((0, 0), (1, 1))
        material fluid { viscosity = 1 }
        on boundary { no_slip }
        on y == 1 { velocity = (x * (1 - x), 0) }
        mesh { cells = 4 }
        adapt { accuracy = 15 % }
        solver { method = ${method}; tolerance = 1e-9 }
        report pressure = p at (0.7, 0.8)`),
  );
  expect(results[0].steps.length).toBeGreaterThan(1);
  for (const { reports } of results.slice(1)) {
    expectNear(reports.pressure.components[0], results[0].values.pressure, 1e-6);
    expectNear(reports.pressure.error, results[0].reports.pressure.error, 0.2);
  }
});

test.each([
  ['poisson = 0.3', 'solver { method = schur_cg }', 'unmet-need'],
  [
    'poisson = 0.5',
    'solver { method = schur_cg { inner = multilevel } }; mesh { order = 3 }',
    'unmet-need',
  ],
  [
    'poisson = 0.5',
    'solver { method = schur_cg { inner = direct }; preconditioner = amg }',
    'conflicting-settings',
  ],
])('with %s, %s is refused', (poisson, settings, code) => {
  const text = `physics plane_strain
    domain rectangle((0, 0), (1, 1))
    material m { young = 1; ${poisson} }
    on x == 0 { fixed }
    ${settings}`;
  expect(run(text, { kind: 'inspect' }).findings).toMatchObject([{ code, line: 5 }]);
});
