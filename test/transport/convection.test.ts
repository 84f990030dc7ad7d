import { describe, expect, test } from 'vitest';
import { expectNear, run, solve } from '../solve-text';

const smooth = (conductivity, settings) => `physics diffusion
  domain rectangle((0, 0), (1, 1))
  let s = sin(pi*x) * sin(pi*y)
  let b = (1 + y, x)
  material m { conductivity = ${conductivity}; velocity = b }
  in domain { source = 2 * pi^2 * ${conductivity} * s + dot(b, grad(s)) }
  on boundary { u = 0 }
  exact u = s
  ${settings}`;

const ramp = (conductivity, settings) => `physics diffusion
  domain rectangle((0, 0), (1, 1))
  material m { conductivity = ${conductivity}; velocity = (1, 0) }
  in domain { source = 1 }
  on x == 0 or x == 1 { u = 0 }
  ${settings}`;

describe('the stabilisation', () => {
  test.each([
    ['plane', 'diffusion', 'disc((0, 0), 1)', 'order = 3; size = 0.8', 'x', '0'],
    ['triangles', 'diffusion', 'rectangle((0, 0), (1, 1))', 'cells = 3', 'x^2 + x*y', '2'],
    [
      'quadrilaterals',
      'diffusion',
      'rectangle((0, 0), (1, 1))',
      'cells = 2; shape = quadrilateral',
      'x^2 * y',
      '2*y',
    ],
    [
      'a body of revolution',
      'axisymmetric_heat',
      'rectangle((0, 0), (1, 1))',
      'cells = 3',
      'x^2',
      '4',
    ],
    ['tetrahedra', 'diffusion', 'box((0, 0, 0), (1, 1, 1))', 'cells = 2', 'x^2 + y*z', '2'],
  ])('leaves a solution of the space as it is: %s', (_, physics, shape, mesh, field, laplacian) => {
    const unknown = physics === 'diffusion' ? 'u' : 'T';
    const { last } = solve(`physics ${physics}
      domain ${shape}
      let b = ${shape.startsWith('box') ? '(1, 2, -1)' : '(1, 2)'}
      material m { conductivity = 0.05; velocity = b; absorption = 1 }
      in domain { source = -0.05 * ${laplacian} + dot(b, grad(${field})) + ${field} }
      on boundary { ${unknown} = ${field} }
      mesh { ${mesh} }
      exact ${unknown} = ${field}`);
    expect(last.trueError).toBeLessThan(1e-6);
  });

  test.each([
    [1, 1e-6],
    [2, 1e-2],
  ])('keeps order %d at a conductivity of %d', (order, conductivity) => {
    const [coarse, fine] = [8, 16].map(
      (cells) => solve(smooth(conductivity, `mesh { cells = ${cells}; order = ${order} }`)).last,
    );
    expect(Math.log2(coarse.trueError / fine.trueError)).toBeGreaterThan(order - 0.1);
    expectNear(fine.estimate, fine.trueError, 0.25);
  });

  test('keeps an unresolved layer local, warns of it, and gives no bar within it', () => {
    const { reports, findings } = solve(
      ramp(
        1e-6,
        `mesh { cells = 16 }
        report middle = u at (0.5, 0.3)
        report area = integral(u)
        report top = max(u)
        report wall = flux.x at (1, 0.5)`,
      ),
    );
    for (const { components, error } of [reports.middle, reports.area]) {
      expect(Math.abs(components[0] - 0.5)).toBeLessThan(error);
    }
    expect(reports.middle.error).toBeLessThan(1e-4);
    expect([reports.top.error, reports.wall.error]).toEqual([null, null]);
    expect(findings.map(({ code, line }) => `${code} ${line}`)).toEqual([
      'unresolved-layer 3',
      'no-error-bar 9',
      'no-error-bar 10',
    ]);
  });

  test('refinement resolves a layer, and then nothing overshoots', () => {
    const { values, codes } = solve(ramp(0.02, 'report top = max(u)'));
    expectNear(values.top, 1 - 0.02 * (1 + Math.log(50)), 1e-3);
    expect(codes).toEqual([]);
  });
});

describe('the solvers', () => {
  const problem = (solver) =>
    smooth(0.01, `mesh { cells = 12 }\nsolver { ${solver} }\nreport p = u at (0.7, 0.6)`);

  test.each([
    'preconditioner = jacobi; method = gcr { restart = 60 }',
    'preconditioner = amg { cycle = W; sweeps = 2 }',
    'method = gcr',
  ])('agree with the factorisation: %s', (solver) => {
    const direct = solve(problem('method = direct'));
    expect(direct.last.iterations).toBe(1);
    expectNear(solve(problem(solver)).values.p, direct.values.p, 1e-6);
  });

  test('gcr lowers the residual at every step, also of a symmetric system', () => {
    const { last, solver } = solve(
      ramp(1, 'mesh { cells = 16 }; solver { method = gcr }').replace('; velocity = (1, 0)', ''),
    );
    expect(solver.method).toBe('gcr');
    expect(last.residuals).toEqual(last.residuals.toSorted((a, b) => b - a));
    expect(last.iterations).toBeLessThan(12);
  });

  test.each([
    'solver { method = cg }',
    'solver { preconditioner = mds }',
    'solver { norm = preconditioned }',
    'compare [multigrid, mds]',
    'adapt { estimator = residual }',
    'adapt { refinement = hanging_nodes }',
    'report c = condition',
  ])('%s is refused', (text) => {
    const { findings } = run(ramp(1, text), { kind: 'inspect' });
    expect(findings).toMatchObject([{ code: 'unmet-need', line: 6 }]);
  });
});
