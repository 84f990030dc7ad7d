// The identities and bounds of Jung, "Einige Klassen paralleler iterativer Auflösungsverfahren" (1999).
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { CG } from '../../solver/krylov/conjugate-gradients';
import { FLEXIBLE_CG } from '../../solver/krylov/flexible-cg';
import { VARIABLE_WEIGHTS } from '../../solver/krylov/variable-weights';
import { scaled, sumOf } from '../../solver/linalg/combinators';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';
import { dot } from '../../solver/linalg/vectors';
import {
  extensionOn,
  throughInterface,
} from '../../solver/preconditioners/multilevel/dirichlet/extension';
import { extrapolatedMatrix } from '../../solver/preconditioners/multilevel/extrapolation';
import {
  directSolver,
  interiorSolver,
} from '../../solver/preconditioners/multilevel/levels/direct';
import { Selection } from '../../solver/preconditioners/multilevel/levels/selection';
import { arena } from '../linalg/arena';
import { column, denseOperator, randomVector, relativeError, toDense } from '../linalg/dense';
import { range } from '../linalg/gallery';
import { expectSymmetric } from '../linalg/symmetry';
import { solve } from '../solve-text';
import {
  crossed,
  hierarchyOn,
  poisson,
  solved,
  solverOn,
  spectrumOf,
  systemOf,
} from './multilevel';
import { choices } from './on-mesh';

/** It slides along a curved wall, so the coarse levels do not keep to the supports by themselves. */
const ring = (order) =>
  systemOf(
    `physics plane_strain\ndomain disc((0, 0), 1) - disc((0, 0), 0.5)
    material a { young = 1000; poisson = 0.3 }
    on disc((0, 0), 0.5) { fixed }\non disc((0, 0), 1) { symmetry }\nin domain { force = (1, 0) }
    mesh { order = ${order}; size = 1; refine = ${3 - order} }`,
    order,
  );

const ON_SUBDOMAINS = [
  ...['jacobi', 'gauss_seidel', 'line', 'incomplete_cholesky'].map(
    (name) => `multigrid { smoother = ${name} }`,
  ),
  ...['cycle = W', 'cycle = generalised', 'before = alternating'].map(
    (option) => `multigrid { ${option} }`,
  ),
  ...['diagonal', 'jacobi', 'gauss_seidel', 'incomplete_cholesky'].map(
    (name) => `mds { smoother = ${name} }`,
  ),
  ...['gauss_seidel', 'jacobi', 'incomplete_cholesky', 'diagonal'].map(
    (name) => `amli { pivot = ${name} }`,
  ),
  ...['amli { degree = 3 }', 'amli { polynomial = power }', 'bpx', 'hierarchical_basis'],
  ...['variant = additive', 'interior = one_sided', 'interior = mds', 'interface = bps'].map(
    (option) => `dirichlet_dd { ${option} }`,
  ),
];

test.each([
  [
    1,
    [...ON_SUBDOMAINS.map((name) => `${name}; subdomains = 5`), 'amli { pivot = multiplicative }'],
  ],
  [
    2,
    [
      'two_level_p; subdomains = 3',
      'multigrid { extrapolation = implicit }',
      'dirichlet_dd',
      'amli',
    ],
  ],
])('at order %i each is symmetric and leads to the direct solution', (order, preconditioners) => {
  const system = ring(order);
  const direct = column(solved(system, 'method = direct').values);

  for (const name of preconditioners) {
    const { preconditioner, values } = solved(system, `method = cg; preconditioner = ${name}`);
    expectSymmetric(preconditioner, name);
    expect(relativeError(column(values), direct), name).toBeLessThan(1e-7);
  }
});

test('cycles and amli have their eigenvalues in (0, 1], and an additive method exceeds 1', () => {
  const system = poisson(crossed(1), 2);
  const boundsOf = (name) =>
    spectrumOf(system, solverOn(system, `preconditioner = ${name}; subdomains = 2`).preconditioner);
  for (const name of ON_SUBDOMAINS.filter((each) => /^(multigrid|amli)/.test(each))) {
    const [smallest, largest] = boundsOf(name);
    expect(smallest, name).toBeGreaterThan(0.1);
    expect(largest, name).toBeLessThan(1 + 1e-10);
  }
  expect(boundsOf('mds')[1]).toBeGreaterThan(1.5);
});

test('the additive methods are their explicit sums over the levels', () => {
  const system = systemOf(`physics diffusion\ndomain rectangle((0, 0), (1, 1))\nmesh { cells = 4 }
    material m { conductivity = 1 + x; absorption = 1 }`);
  const points = system.nodeCoordinates();
  const matrix = toDense(system.matrix);
  const levels = [1, 2, 4].map((cells) => {
    const centres = range((cells + 1) ** 2).map((at) => [
      at % (cells + 1),
      Math.floor(at / (cells + 1)),
    ]);
    const hats = new Matrix(
      range(matrix.rows).map((node) =>
        centres.map(([i, j]) => {
          const [s, t] = [cells * points[2 * node] - i, cells * points[2 * node + 1] - j];
          return Math.max(0, 1 - Math.max(Math.abs(s), Math.abs(t), Math.abs(s - t)));
        }),
      ),
    );
    return { centres, hats, energies: hats.transpose().mmul(matrix).mmul(hats) };
  });
  const scalings = {
    'mds { smoother = diagonal; coarse = direct }': ({ energies }) =>
      energies.diag().map((entry) => 1 / entry),
    bpx: ({ energies }) => energies.diag().fill(energies.rows / energies.trace()),
    hierarchical_basis: ({ energies, centres }) =>
      energies.diag().map((entry, at) => ((centres[at][0] | centres[at][1]) & 1) / entry),
  };
  for (const [name, scalingOf] of Object.entries(scalings)) {
    const terms = levels.map((level, at) =>
      level.hats
        .mmul(at === 0 ? inverse(level.energies) : Matrix.diag(scalingOf(level)))
        .mmul(level.hats.transpose()),
    );
    const ours = denseOperator(arena, solverOn(system, `preconditioner = ${name}`).preconditioner);
    expect(
      relativeError(
        ours,
        terms.reduce((sum, term) => sum.add(term)),
      ),
      name,
    ).toBeLessThan(1e-12);
  }
});

describe('dirichlet_dd', () => {
  test('condenses by the transpose of its extension', () => {
    const { finest } = hierarchyOn(ring(1), 4);
    const [given, load] = [1, 2].map((seed) => randomVector(arena, finest.size, seed));
    new Selection(finest, 'interior').clear(given);
    for (const sweeps of [0, 2]) {
      const extension = extensionOn(finest, sweeps);
      const [extended, condensed] = [finest.vector(), finest.vector()];
      extension.extend(given, extended);
      extension.condense(load, condensed);
      expect(dot(load, extended) / dot(condensed, given)).toBeCloseTo(1, 12);
    }
  });

  test('is the inverse if its three parts are exact', () => {
    const system = poisson(crossed(4), 1);
    const hierarchy = hierarchyOn(system, 4, 1);
    const level = hierarchy.finest;
    const parts = [
      throughInterface(extensionOn(level, 0), directSolver(level)),
      interiorSolver(level),
    ];
    const cg = started(CG, system, hierarchy.onSystem(sumOf(parts, arena)));
    const first = cg.residualNorm;
    cg.step();
    expect(cg.residualNorm / first).toBeLessThan(1e-12);
  });
});

test.each([
  ['diffusion', 'conductivity = ((4, 4), (4, 5))', 'u = 0'],
  ['plane_stress', 'young = 1; poisson = 0.3', 'fixed'],
])('in %s the extrapolated matrix is that of order 2', (physics, material, support) => {
  const domain = crossed(2, 2, (s, t) => [s * (1 + 0.4 * t * t), t + 0.3 * s * s]);
  const system = systemOf(
    `physics ${physics}\n${domain}\nmaterial m { ${material} }\non x == 0 { ${support} }`,
    2,
  );
  const extrapolated = extrapolatedMatrix(
    { ...system, matrix: { nodes: system.matrix.nodes } },
    system.elements,
    arena,
  );
  expect(relativeError(toDense(extrapolated), toDense(system.matrix))).toBeLessThan(1e-12);
});

test('full multigrid and one cycle near the error of the mesh, also with prescribed values', () => {
  const runWith = (settings) =>
    solve(`physics diffusion\ndomain rectangle((0, 0), (1, 1))\nmesh { order = 1; cells = 64 }
      material m { conductivity = 1 }
      on boundary { u = 5 + exp(x) * sin(y) }\nexact u = 5 + exp(x) * sin(y)
      solver { method = richardson; ${settings} }`).last;
  const { residuals, trueError } = runWith('start = full_multigrid { cycles = 1 }');
  const once = runWith(`start = full_multigrid { cycles = 1 }; tolerance = ${1.01 * residuals[1]}`);
  expect(once.iterations).toBe(1);
  expect(once.trueError).toBeLessThan(1.05 * trueError);
});

function started(method, system, preconditioner, variant) {
  const { matrix, rightHandSide } = system;
  const solution = arena.reals(rightHandSide.length);
  const options = variant ? choices({ variant }) : {};
  const input = {
    operator: matrixOperator(matrix),
    preconditioner,
    rightHandSide,
    solution,
    options,
  };
  return Object.assign(method.start(input, arena), { values: solution });
}

describe('variable weights', () => {
  const VARIANTS = ['separate', 'joint', 'conjugate', 'truncated', 'tuned'];
  const after = (steps, iteration) => {
    for (let step = 0; step < steps; step++) iteration.step();
    return column(iteration.values);
  };

  test('with one part, they and flexible_cg take the steps of cg', () => {
    const system = poisson(crossed(2), 2);
    const { preconditioner } = solverOn(system, 'preconditioner = jacobi');
    const expected = after(6, started(CG, system, preconditioner));
    expect(
      relativeError(after(6, started(FLEXIBLE_CG, system, preconditioner)), expected),
    ).toBeLessThan(1e-12);
    for (const variant of VARIANTS) {
      const ours = after(6, started(VARIABLE_WEIGHTS, system, preconditioner, variant));
      expect(relativeError(ours, expected), variant).toBeLessThan(1e-12);
    }
  });

  test('a part that is 1000 times too large slows cg, but not them', () => {
    const system = poisson(crossed(4), 2);
    const settings = 'method = variable_weights; preconditioner = dirichlet_dd; subdomains = 4';
    const [across, inside] = solverOn(system, settings).preconditioner.parts;
    const [even, uneven] = [1, 1000].map((factor) => {
      const parts = [across, scaled(inside, factor)];
      return { ...sumOf(parts, arena), parts };
    });
    for (const variant of ['gradient', ...VARIANTS]) {
      const [a, b] = [even, uneven].map((sum) =>
        after(6, started(VARIABLE_WEIGHTS, system, sum, variant)),
      );
      expect(relativeError(b, a), variant).toBeLessThan(1e-9);
    }
    const direct = column(solved(system, 'method = direct').values);
    const [a, b] = [even, uneven].map((sum) =>
      relativeError(after(12, started(CG, system, sum)), direct),
    );
    expect(b).toBeGreaterThan(10 * a);
  });
});
