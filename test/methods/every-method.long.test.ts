// Each preconditioner and each iteration on each kind of system: it gives the result of the direct
// solver, or is refused on its line before the solve.
import { describe, expect, test } from 'vitest';
import { ITERATIONS } from '../../solver/krylov/registry';
import { PRECONDITIONERS } from '../../solver/preconditioners/registry';
import { expectNear, run, solve } from '../solve-text';

const SQUARE = 'domain rectangle((0, 0), (1, 1))';
const diffusion = (mesh, more = '', domain = SQUARE) => `physics diffusion\n${domain}
material m { conductivity = 1 + x${more} }
in domain { source = 1 }
on x == 0 { u = 1 }
mesh { ${mesh} }
report result = integral(u^2)`;
const elastic = (physics, poisson, mesh) => `physics ${physics}\n${SQUARE}
material m { young = 1; poisson = ${poisson} }
on y == 0 { fixed }
on x == 0 { symmetry }
on y == 1 { pressure = x }
mesh { ${mesh} }
report result = integral(uy)`;
const flow = (mesh) => `physics stokes\n${SQUARE}
material m { viscosity = 1 }
on x == 0 or y == 0 or y == 1 { velocity = (0, 0) }
in domain { force = (y, 0) }
mesh { ${mesh} }
report result = integral(dot(velocity, velocity))`;

const SYSTEMS = {
  'a grid': diffusion('order = 1; cells = 16'),
  'one cell': diffusion('order = 1; cells = 1; shape = quadrilateral'),
  'a line': diffusion('order = 1; cells = 16', '', 'domain interval(0, 1)'),
  prisms: diffusion('order = 2; cells = 2; shape = prism', '', 'domain box((0, 0, 0), (1, 1, 1))'),
  'periodic faces': `${diffusion('order = 1; cells = 8')}\non y == 0 or y == 1 { periodic = (0, 1) }`,
  'no free node': `${diffusion('order = 1; cells = 4')}\nin domain { u = 2 }`,
  'hanging nodes': `${diffusion('order = 1; cells = 4')}
on y == 0 and x > 0.5 { u = 0 }
adapt { refinement = hanging_nodes; accuracy = 20 % }`,
  'a velocity': diffusion('order = 1; cells = 8', '; velocity = (5, 2)'),
  'saturating iron': `physics magnetostatics\n${SQUARE}
material iron { reluctivity = 1 + dot(B, B) }
on boundary { A = 0 }
in domain { current = 5 }
mesh { order = 1; cells = 8 }
report result = integral(A)`,
  'a body of revolution': elastic('axisymmetric_elasticity', 0.3, 'order = 1; cells = 12'),
  rubber: elastic('plane_strain', 0.4999, 'cells = 4'),
  'reduced integration': elastic('plane_strain', 0.45, 'cells = 4; element = reduced_p1'),
  'a flow': flow('cells = 4'),
  'a flow on Crouzeix-Raviart elements': flow('cells = 4; element = crouzeix_raviart'),
};

const CHOICES = [
  ...PRECONDITIONERS.map(({ name }) => `preconditioner = ${name}`),
  ...ITERATIONS.map(({ name }) => `method = ${name}`),
  'preconditioner = amli { pivot = multiplicative }',
  'preconditioner = multigrid { smoother = incomplete_cholesky }; subdomains = 2',
  'preconditioner = multigrid { extrapolation = implicit }',
  'preconditioner = edge_amg { bars = supported }',
  'preconditioner = mds; method = variable_weights',
];

describe.each(Object.entries(SYSTEMS))('on %s', (_, problem) => {
  const withSolver = (settings) => `solver { ${settings} }\n${problem}`;
  let direct;

  test.each(CHOICES)('%s', (choice) => {
    direct ??= solve(withSolver('method = direct')).values.result;
    const text = withSolver(`${choice}; tolerance = 1e-9; max_iterations = 5000`);
    const errors = run(text, { kind: 'inspect' }).findings.filter(
      ({ severity }) => severity === 'error',
    );
    for (const error of errors) {
      expect(error).toMatchObject({ code: 'unmet-need', line: 1 });
      expect(error.message).not.toMatch(/undefined/);
    }
    if (errors.length === 0) expectNear(solve(text).values.result, direct, 1e-5);
  });
});
