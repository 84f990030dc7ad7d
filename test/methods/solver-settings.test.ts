// The multilevel methods as a user meets them: on adapted meshes, in `compare`, and when they are refused.
import { expect, test } from 'vitest';
import { expectNear, run, solve } from '../solve-text';

const SQUARE = `physics diffusion
domain rectangle((0, 0), (1, 1))
material m { conductivity = 1 }
in domain { source = 1 }
on boundary { u = 0 }`;

const PROBLEMS = {
  'an adapted wall of two materials': `physics heat
    domain polygon([(0, 0), (1 m, 0), (1 m, 1 m), (-1 m, 1 m), (-1 m, -1 m), (0, -1 m)])
    material steel { conductivity = 50 W/(m*K) }
    material brick in x > 0.5 m { conductivity = 0.5 W/(m*K) }
    on y == -1 m { T = 100 degC }
    on x == 1 m { transfer = 10 W/(m^2*K); ambient = 20 degC }
    adapt { accuracy = 0.5 % }
    report result = T at (0, 0.5 m)`,
  'a solid of hexahedra': `physics elasticity
    domain box((0, 0, 0), (2, 1, 1))
    material m { young = 1; poisson = 0.3 }
    on x == 0 { fixed }
    in domain { force = (0, 0, 1) }
    mesh { cells = (4, 2, 2); shape = hexahedron }
    report result = uz at (2, 0.5, 0.5)`,
};

test.each(Object.keys(PROBLEMS))(
  'on %s they give the result and the bar of the direct solver',
  (name) => {
    const resultWith = (settings) =>
      solve(`${PROBLEMS[name]}\nsolver { ${settings} }`).reports.result;
    const direct = resultWith('method = direct');
    for (const settings of [
      'method = richardson; preconditioner = multigrid { after = forward }; subdomains = 7',
      'preconditioner = multigrid { cycle = F; smoother = line; coarse = interface_cg }; subdomains = 3',
      'start = full_multigrid; preconditioner = multigrid { smoother = incomplete_cholesky }',
      'method = variable_weights; preconditioner = two_level_p',
      'preconditioner = amli { polynomial = flexible_cg }',
      'preconditioner = dirichlet_dd',
    ]) {
      const { components, error } = resultWith(settings);
      expectNear(components[0], direct.components[0], 1e-6);
      expectNear(error, direct.error, 0.2);
    }
  },
);

test('compare lists methods beside preconditioners, and names a switch to flexible_cg', () => {
  const { events } =
    solve(`${SQUARE}\nmesh { cells = 8 }\nsolver { preconditioner = bpx; subdomains = 4 }
    compare [direct, richardson, variable_weights, multigrid { cycle = F }]`);
  const [direct, alone, weighed, cycle] = events.flatMap(({ comparison }) => comparison ?? []);
  expect(direct).toMatchObject({ name: 'direct', iterations: 1, traffic: undefined });
  expect(alone).toMatchObject({ converged: true, traffic: { subdomains: 4, exchanges: 1 } });
  expect(alone.iterations).toBeGreaterThan(2 * weighed.iterations);
  expect(cycle).toMatchObject({ name: 'multigrid { cycle = F } in flexible_cg', converged: true });
});

test('the bar of a loose solve covers the error of the iteration', () => {
  const text = `${SQUARE}\nmesh { cells = 8 }\nreport centre = u at (0.5, 0.5)`;
  for (const method of ['richardson', 'flexible_cg', 'variable_weights { variant = gradient }']) {
    const settings = `method = ${method}; preconditioner = hierarchical_basis; tolerance = 0.2`;
    const { components, error } = solve(`${text}\nsolver { ${settings} }`).reports.centre;
    expect(Math.abs(components[0] - 0.0736713533), method).toBeLessThan(error);
  }
});

test.each([
  ['order = 1; cells = 3', 'preconditioner = bpx', /needs coarser meshes/],
  ['order = 1; cells = 3', 'subdomains = 2', /needs coarser meshes/],
  ['order = 1; cells = 4', 'preconditioner = two_level_p', /Set order = 2/],
  ['cells = 4', 'preconditioner = amli { pivot = additive }', /triangles of order 1/],
  [
    'order = 1; cells = 4',
    'preconditioner = amli { pivot = additive }; subdomains = 2',
    /cross subdomains/,
  ],
  ['order = 3; cells = 4', 'preconditioner = multigrid { extrapolation = implicit }', /order 2/],
  ['cells = 4', 'preconditioner = dirichlet_dd { interface = bps }', /order 1/],
  ['cells = 4', 'method = cg; preconditioner = multigrid { after = forward }', /flexible_cg/],
  ['cells = 4', 'preconditioner = multigrid { damping = 0.5 }', /not damped/],
  ['cells = 4', 'preconditioner = multigrid { coarse = interface_cg }', /needs an interface/],
  ['cells = 4', 'method = variable_weights', /no sum of parts/],
  ['cells = 4', 'preconditioner = amg; subdomains = 2', /does not run on subdomains/],
  ['cells = 4', 'method = direct; start = full_multigrid', /no cycle/],
  ['cells = 4', 'subdomains = 33', /only 32 cells/],
])('with %s, `%s` is refused before the solve', (mesh, settings, message) => {
  const { findings } = run(`${SQUARE}\nmesh { ${mesh} }\nsolver { ${settings} }`, {
    kind: 'inspect',
  });
  expect(findings).toMatchObject([
    { code: 'unmet-need', line: 7, message: expect.stringMatching(message) },
  ]);
});

test('a robust pivot is refused for saturating iron', () => {
  const { findings } = run(
    `physics magnetostatics\ndomain rectangle((0, 0), (1, 1))\nmesh { order = 1; cells = 4 }
    material iron { reluctivity = 1 + dot(B, B) }\non boundary { A = 0 }\nin domain { current = 1 }
    solver { preconditioner = amli { pivot = additive } }`,
    { kind: 'inspect' },
  );
  expect(findings).toMatchObject([{ code: 'unmet-need', line: 7 }]);
});

test.each([
  ['method = richardson { damping = 3 }', 'not-converged'],
  ['preconditioner = multigrid { smoother = jacobi; damping = 1.5 }', 'out-of-range'],
])('`%s` diverges, and gives no results', (settings, code) => {
  const { findings, steps } = run(`${SQUARE}\nmesh { cells = 4 }\nsolver { ${settings} }`);
  expect(findings).toMatchObject([{ code, line: 7 }]);
  expect(steps).toEqual([]);
});
