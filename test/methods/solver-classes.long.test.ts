// The experiments of Jung, "Einige Klassen paralleler iterativer Auflösungsverfahren" (1999). His
// meshes are not given, so these have his node counts.
import { describe, expect, test } from 'vitest';
import { trueError } from '../../solver/estimators/true-error';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';
import { combine, dot } from '../../solver/linalg/vectors';
import { refineUniformly } from '../../solver/mesh/refinement/red-refinement';
import { arena } from '../linalg/arena';
import { applied } from '../linalg/dense';
import { range } from '../linalg/gallery';
import { solve } from '../solve-text';
import { cook, crossed, domainOf, expectWithin, iterations, motor, poisson } from './multilevel';
import { solved, solverOn, systemOf } from './multilevel';
import { modelOf } from './on-mesh';

const ALONE = 'method = richardson';
const forward = (options) => `multigrid { before = forward; after = forward; ${options} }`;
const CHOLESKY = 'multigrid { smoother = incomplete_cholesky; sweeps = 1 }';
const MDS = 'mds { coarse = direct; smoother = diagonal }';
const DD = 'interface = bps; extension_sweeps = 0';
const ASM = `dirichlet_dd { variant = additive; ${DD} }`;

function expectTable(systems, settings, slack, rows) {
  return rows.map(([preconditioner, method, published]) => {
    const counts = systems.map((system, at) =>
      iterations(
        system,
        preconditioner.replace('LEVELS', `max_levels = ${at + 2}`),
        `${method}; ${settings}`,
      ),
    );
    expectWithin(counts, published, slack, preconditioner);
    return counts;
  });
}

describe('Poisson in a square', () => {
  test('table 3.8, on one subdomain', () => {
    const systems = [1, 2, 3, 4].map((refine) => poisson(crossed(2), refine));
    expectTable(systems, '', 2, [
      [forward('sweeps = 1'), ALONE, [5, 6, 7, 8]],
      [CHOLESKY, '', [4, 4, 4, 4]],
      [MDS, '', [6, 13, 16, 18]],
      ['amli { degree = 1 }', '', [6, 9, 11, 13]],
    ]);
  });

  test('table 3.8, on 16 subdomains, where the additive Dirichlet method is slower', () => {
    const systems = [1, 2, 3, 4].map((refine) => poisson(crossed(8), refine));
    const [multiplicative] = expectTable(systems, 'subdomains = 16', 2, [
      [`dirichlet_dd { interior = one_sided; ${DD} }`, '', [11, 12, 13, 15]],
      [forward('sweeps = 1'), ALONE, [6, 7, 8, 9]],
      [CHOLESKY, '', [5, 4, 4, 4]],
      [MDS, '', [13, 16, 18, 19]],
      ['amli { degree = 1 }', '', [8, 10, 12, 13]],
    ]);
    systems.forEach((system, at) =>
      expect(iterations(system, ASM, 'subdomains = 16')).toBeGreaterThan(multiplicative[at]),
    );
  });

  test('tables 3.5 and 3.6', () => {
    const systems = [2, 3, 4].map((refine) => poisson(crossed(8), refine));
    const jacobi = 'smoother = jacobi; damping = 0.8; LEVELS';
    expectTable(systems, 'subdomains = 16', 2, [
      [`multigrid { ${jacobi}; sweeps = 1 }`, ALONE, [13, 14, 15]],
      [`multigrid { ${jacobi} }`, ALONE, [8, 9, 10]],
      [forward('sweeps = 1; LEVELS'), ALONE, [6, 7, 8]],
      [forward('LEVELS'), ALONE, [5, 6, 6]],
      ['multigrid { smoother = incomplete_cholesky; sweeps = 1; LEVELS }', ALONE, [7, 7, 7]],
      ['multigrid { smoother = incomplete_cholesky; LEVELS }', ALONE, [5, 5, 5]],
      [forward('sweeps = 1; cycle = F; LEVELS'), ALONE, [6, 6, 6]],
      ['multigrid { before = backward; sweeps = 1; LEVELS }', '', [6, 6, 6]],
    ]);
  });

  test('on 7 levels the hierarchical basis and amli of degree 1 fall behind', () => {
    const [small, large] = [2, 6].map((refine) => poisson(crossed(2), refine));
    const mds = iterations(large, MDS);
    expectWithin([mds, iterations(large, 'bpx')], [21, 21], 2, 'mds and bpx');
    expect(iterations(large, 'hierarchical_basis')).toBeGreaterThan(2 * mds);
    const linear = 'amli { degree = 1 }';
    expect(iterations(large, linear) - iterations(small, linear)).toBeGreaterThanOrEqual(6);
    for (const system of [small, large]) {
      for (const name of ['amli { polynomial = power }', 'amli']) {
        expect(iterations(system, name)).toBeLessThanOrEqual(9);
      }
    }
  });
});

test('plane stress is within 15 % of tables 3.18 and 3.22', () => {
  expectTable(
    [1, 2, 3].map((refine) => cook(refine)),
    'subdomains = 32',
    0.15,
    [
      [forward(''), ALONE, [18, 22, 26]],
      [forward('cycle = F'), ALONE, [18, 19, 20]],
      ['multigrid { sweeps = 1 }', '', [13, 14, 14]],
      ['mds { coarse = direct; smoother = gauss_seidel }', '', [19, 24, 28]],
      [MDS, '', [31, 41, 48]],
      ['amli { degree = 1 }', '', [16, 19, 23]],
      [
        'dirichlet_dd { variant = additive; interface = bps; sweeps = 2; extension_sweeps = 2 }',
        '',
        [38, 44, 52],
      ],
    ],
  );
});

test('in the motor, cycles in CG level off, as does two_level_p at order 2', () => {
  const counts = [2, 3].map((refine) => iterations(motor(refine), CHOLESKY, 'subdomains = 16'));
  expectWithin(counts, [6, 7], 1, 'table 3.16');
  const [coarse, fine] = [0, 1].map(
    (refine) =>
      solved(motor(refine, 2), 'preconditioner = two_level_p; tolerance = 1e-6').iterations,
  );
  expect(Math.max(coarse, fine)).toBeLessThanOrEqual(26);
  expect(Math.abs(fine - coarse)).toBeLessThanOrEqual(2);
});

test('Poisson in a cube, tables 3.24 to 3.27', () => {
  const { body } = modelOf(`physics diffusion\n${crossed(2)}\nmaterial m { conductivity = 1 }`);
  const { coordinates, blocks } = refineUniformly(body.mesh).mesh;
  const count = coordinates.length / 2;
  const points = range(5 * count).map((at) => {
    const vertex = at % count;
    return [
      2 * coordinates[2 * vertex],
      2 * coordinates[2 * vertex + 1],
      Math.floor(at / count) / 2,
    ];
  });
  const cells = range(4).flatMap((layer) =>
    range(blocks[0].regions.length).flatMap((cell) => {
      const base = [...blocks[0].vertices.slice(3 * cell, 3 * cell + 3).sort()];
      const prism = [0, 1].flatMap((up) => base.map((vertex) => vertex + (layer + up) * count));
      return range(3).map((first) => prism.slice(first, first + 4));
    }),
  );
  // Each factor of the solution, with its first and second derivative.
  const text = (
    refine,
  ) => `physics diffusion\n${domainOf(points, cells)}\nmesh { refine = ${refine} }
    material m { conductivity = 1 }
    let bump(t, c) = t * (2 - t) * exp(c * t)
    let bump1(t, c) = (2 - 2 * t) * exp(c * t) + c * bump(t, c)
    let bump2(t, c) = (-2 + c * (2 - 2 * t)) * exp(c * t) + c * bump1(t, c)
    let wave = sin(pi * y / 2) * exp(y / 4)
    let wave1 = pi / 2 * cos(pi * y / 2) * exp(y / 4) + wave / 4
    let wave2 = wave1 / 2 - (pi^2 / 4 + 1 / 16) * wave
    let a = bump(x, 1 / 8)
    let b = bump(z, 1 / 2)
    in domain { source = -(bump2(x, 1 / 8) * wave * b + a * wave2 * b + a * wave * bump2(z, 1 / 2)) }
    on boundary { flux = dot(normal, (bump1(x, 1 / 8) * wave * b, a * wave1 * b, a * wave * bump1(z, 1 / 2))) }
    on z == 0 { u = 0 }
    exact u = a * wave * b`;
  const systems = [1, 2].map((refine) => systemOf(text(refine)));
  expect(systems.map(({ matrix }) => matrix.nodes)).toEqual([1305, 9265]);

  const countsOf = (preconditioner, method) =>
    systems.map((system) => iterations(system, preconditioner, `${method}; subdomains = 8`, 1e-4));
  expectWithin(countsOf(MDS, ''), [14, 20], 0.2, 'mds');
  for (const [preconditioner, method, published] of [
    [forward(''), ALONE, [9, 9]],
    ['multigrid { smoother = jacobi; damping = 0.96 }', ALONE, [9, 12]],
    ['multigrid { smoother = incomplete_cholesky }', ALONE, [9, 8]],
    ['multigrid { sweeps = 1 }', '', [7, 7]],
  ]) {
    countsOf(preconditioner, method).forEach((ours, at) =>
      expect.soft(ours, preconditioner).toBeLessThanOrEqual(published[at] + 2),
    );
  }
  const { values } = solved(systems[1], 'subdomains = 8');
  combine(1, systems[1].base, 1, values);
  const error = Math.sqrt(trueError(systems[1].discretisation, values).squaredError);
  expectWithin([error], [0.8548], 0.1, 'H1 error');
});

test('implicit extrapolation has the errors and the iterations of tables 3.29 and 3.30', () => {
  const text = (cells, method) => `physics diffusion
    domain rectangle((0, 0), (1, 1))
    material m { conductivity = ((4, 4), (4, 5)) }
    let known = sin(pi * x) * sin(pi * y)
    let slope = pi * (cos(pi * x) * sin(pi * y), sin(pi * x) * cos(pi * y))
    in domain { source = pi^2 * (9 * known - 8 * cos(pi * x) * cos(pi * y)) }
    on boundary { u = 0 }
    mesh { order = 2; cells = ${cells} }
    solver {
      method = ${method}; start = full_multigrid; tolerance = 1e-10
      preconditioner = multigrid { extrapolation = implicit; cycle = W }
    }
    report h1 = sqrt(integral(dot(grad(u) - slope, grad(u) - slope)))
    report l2 = sqrt(integral((u - known)^2))`;
  /** He stops at a fall of the residual by 1e-4 from that of the start. */
  const countOf = ({ residuals }) =>
    residuals.findIndex((residual) => residual <= 1e-4 * residuals[0]);
  const runs = [16, 32, 64].map((cells) => solve(text(cells, 'richardson')));
  expectWithin(
    runs.map(({ values }) => values.h1),
    [8.426e-3, 2.11e-3, 5.278e-4],
    0.02,
    'H1',
  );
  for (const at of [0, 1]) {
    expect(runs[at].values.h1 / runs[at + 1].values.h1).toBeCloseTo(4, 1);
    expect(Math.abs(runs[at].values.l2 / runs[at + 1].values.l2 - 8)).toBeLessThan(0.2);
  }
  const counts = runs.map(({ last }) => countOf(last));
  expect(Math.max(...counts)).toBeLessThanOrEqual(15);
  expect(Math.max(...counts) - Math.min(...counts)).toBeLessThanOrEqual(1);
  for (const cells of [16, 32])
    expect(countOf(solve(text(cells, 'cg')).last)).toBeLessThanOrEqual(7);
});

test('variable weights take the iterations of table 4.3', () => {
  const systems = [1, 2, 3, 4].map((refine) => poisson(crossed(8), refine));
  /** The solution is 0 but for a load that keeps the start from being discarded. */
  const countOf = (system, method) => {
    system.rightHandSide.fill(0).fill(1e-100, 0, 1);
    const settings = `method = ${method}; preconditioner = ${ASM}; subdomains = 16`;
    const solver = solverOn(system, settings, (x, y) => x ** 3 * (1 - x) * y * (1 - y) ** 5);
    const energy = () =>
      dot(solver.values, applied(arena, matrixOperator(system.matrix), solver.values));
    const goal = 1e-8 * energy();
    Array.from(solver.toTolerance(() => energy() <= goal));
    return solver.iterations;
  };
  const [fixed, conjugate, joint] = [
    'cg',
    'variable_weights { variant = conjugate }',
    'variable_weights',
  ].map((method) => systems.map((system) => countOf(system, method)));
  expectWithin(fixed, [14, 20, 26, 34], 2, 'fixed weights');
  expectWithin(conjugate, [13, 16, 20, 23], 3, 'algorithm 4.4');
  joint.forEach((count, at) => expect(count).toBeLessThanOrEqual(fixed[at] + 1));
});
