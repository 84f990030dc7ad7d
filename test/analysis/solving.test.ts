// The solver's settings, and what it says when it falls short.
import { expect, onTestFinished, test, vi } from 'vitest';
import { compile } from '../../server/language';
import { analyse } from '../../solver/analysis/analyse';
import { Marker } from '../../solver/estimators/marking';
import { freeBytes, OutOfMemory } from '../../solver/kernels/heap';
import { expectNear, run, solve } from '../solve-text';

const L_SHAPE = `physics diffusion
domain rectangle((-1, -1), (1, 1)) - rectangle((0, -1), (1, 0))
material m { conductivity = 1 }
in domain { source = 1 }
on boundary { u = 0 }
report middle = u at (-0.5, 0.5)
`;
const GRID = `physics diffusion
domain rectangle((0, 0), (1, 1))
material m { conductivity = 1 }
in domain { source = 1 }
on boundary { u = 0 }
report middle = u at (0.5, 0.5)
mesh { cells = 64; order = 1 }
`;
/** The series solution at the centre of the unit square. */
const MIDDLE = 0.0736713533;

test.each([
  ['method = direct', 'direct', 'none'],
  ['preconditioner = none', 'cg', 'none'],
  ['preconditioner = jacobi', 'cg', 'jacobi'],
  ['preconditioner = multigrid { cycle = W }', 'cg', 'multigrid'],
  ['norm = preconditioned', 'cg', 'multigrid'],
])('%s gives the solution', (setting, method, preconditioner) => {
  const { values, solver, last } = solve(`${GRID}solver { ${setting} }`);
  expectNear(values.middle, MIDDLE, 3e-4);
  expect(solver).toMatchObject({ method, preconditioner });
  expect(last.residuals.at(-1)).toBeLessThanOrEqual(1e-8);
});

test('condition is that of the five-point stencil when there is no preconditioner', () => {
  const { values } = solve(`${GRID}solver { preconditioner = none }\nreport c = condition`);
  expectNear(values.c, 1 / Math.tan(Math.PI / 128) ** 2, 0.01);
});

test('the iteration stops at the tolerance, and the estimate owns up to a rough solve', () => {
  const rough = solve(`${GRID}solver { preconditioner = none; tolerance = 0.9 }`).last;
  const fine = solve(GRID).last;
  expect(rough.residuals.at(-1)).toBeLessThanOrEqual(0.9);
  expect(rough.residuals.at(-2)).toBeGreaterThan(0.9);
  expect(rough.estimate ** 2).toBeGreaterThan(0.5 * (1 - rough.energy / fine.energy));
});

test('a tolerance below the rounding floor counts as met there', () => {
  expect(solve(`${GRID}solver { tolerance = 1e-30 }`).last.iterations).toBeLessThan(30);
});

test('a huge transfer coefficient does not hide the error behind a small residual', () => {
  const text = GRID.replace('{ u = 0 }', '{ transfer = 1e14; ambient = 1 }');
  expectNear(solve(text).values.middle - 1, MIDDLE, 3e-4);
});

test('a solve that runs out of iterations has no results', () => {
  const { outcome, findings, reports } = run(`${GRID}solver { max_iterations = 2 }`);
  expect(outcome).toBe('failed');
  expect(findings).toMatchObject([{ code: 'not-converged', line: 8 }]);
  expect(reports).toEqual({});
});

test('slow convergence is a warning with the way out', () => {
  const { findings } = solve(`${GRID}solver { preconditioner = jacobi }`);
  expect(findings).toMatchObject([
    { code: 'slow-convergence', line: 8, remedies: [{ setting: 'preconditioner' }] },
  ]);
});

test('auto turns to the direct solver where multigrid would be slow', () => {
  const { solver } = solve(
    GRID.replace('conductivity = 1', 'conductivity = ((1, 0), (0, 1e6))')
      .replace('on boundary', 'on x == 0')
      .replace('source = 1', 'source = y'),
  );
  expect(solver).toMatchObject({ method: 'direct', reason: expect.stringMatching(/anisotropy/) });
});

test('a missed accuracy says where the error sits, and nothing passes', () => {
  const { outcome, findings, reports, expectations, last } = run(
    `${L_SHAPE}adapt { accuracy = 0.001 %; max_unknowns = 600 }\nexpect middle > 0`,
  );
  expect(outcome).toBe('inaccurate');
  expect(last.unknowns).toBeLessThanOrEqual(600);
  expect(findings).toMatchObject([{ code: 'accuracy-missed', line: 7 }]);
  expect(findings[0].message).toMatch(/largest near \(.+\).*max_unknowns/);
  expect(reports.middle.verdict).toBe('unresolved');
  expect(expectations[0].passed).toBe(false);
});

test('memory that runs out while refining leaves the last results, unresolved', () => {
  const cut = vi.spyOn(Marker.prototype, 'bisections').mockImplementation(() => {
    throw new OutOfMemory();
  });
  onTestFinished(() => cut.mockRestore());
  const { outcome, findings, reports } = run(`${L_SHAPE}adapt { accuracy = 0.001 % }`);
  expect(outcome).toBe('inaccurate');
  expect(findings[0].message).toMatch(/would not fit in memory/);
  expect(reports.middle.verdict).toBe('unresolved');
});

test('with no settings it adapts to 1 %, and with only a mesh it solves once', () => {
  expect(solve(L_SHAPE).last.estimate).toBeLessThanOrEqual(0.01);
  expect(solve(`${L_SHAPE}mesh { size = 0.5 }`).steps).toHaveLength(1);
});

test('a larger marking takes fewer steps, and a zero start more iterations', () => {
  const withSettings = (marking, start) =>
    solve(`${L_SHAPE}adapt { marking = ${marking} }\nsolver { start = ${start} }`);
  const careful = withSettings(0.2, 'previous');
  expect(withSettings(0.9, 'previous').steps.length).toBeLessThan(careful.steps.length);
  expect(careful.last.residuals[0]).toBeLessThan(1);
  expect(withSettings(0.2, 'zero').last.residuals[0]).toBe(1);
});

test.each(['u = 0', 'u = 7'])('a constant solution is exact: %s', (condition) => {
  const { last, steps } = solve(
    L_SHAPE.replace('source = 1', 'source = 0').replace('u = 0', condition),
  );
  expect(last.estimate).toBe(0);
  expect(steps).toHaveLength(1);
});

test('a missed expectation is an error on its line, with the value', () => {
  const { findings } = run(`${GRID}expect middle = 0.08 within 1 %`);
  expect(findings).toMatchObject([{ code: 'expect-failed', line: 8 }]);
  expect(findings[0].message).toMatch(/0\.0736\d+, 7\.9 % off/);
});

test('compare runs each preconditioner on the last system', () => {
  const { events } = solve(`${GRID}compare [jacobi, multigrid]`);
  const [jacobi, multigrid] = events.flatMap(({ comparison }) => comparison ?? []);
  expect([jacobi.converged, multigrid.converged]).toEqual([true, true]);
  expect(jacobi.iterations).toBeGreaterThan(5 * multigrid.iterations);
});

test('results are the same to the last bit on one thread and on two', () => {
  const text = `${L_SHAPE}adapt { accuracy = 0.02 % }`;
  expect(solve(text, { threads: 2 }).steps).toEqual(solve(text, { threads: 1 }).steps);
});

const CHANNEL = `physics diffusion
  domain rectangle((0, 0), (1, 1))
  material m { conductivity = 1; velocity = (3, 1) }
  in domain { source = 1 }
  on boundary { u = 0 }
  mesh { cells = 3 }`;

test.each([
  ['an adaptive analysis', `${L_SHAPE}adapt { accuracy = 3 % }`, 3],
  ['an estimate that iterates by itself', CHANNEL, 1],
])('%s frees its memory wherever it is cancelled', (_, text, stride) => {
  const { problem } = compile(text, { folder: '.' });
  const request = { kind: 'solve', id: 0, problem, options: {} };
  const before = freeBytes();
  const total = [...analyse(request)].length;
  for (let taken = 1; taken <= total; taken += stride) {
    const events = analyse(request);
    for (let count = 0; count < taken; count++) events.next();
    events.return(undefined);
    expect(freeBytes()).toBe(before);
  }
});

test('a reaction that equilibrium fixes has a narrow bar under an iteration too', () => {
  const { values, reports } = solve(`physics plane_stress
    domain rectangle((0, 0), (8, 1))
    material m { young = 1000; poisson = 0.3 }
    on x == 0 { fixed }
    on x == 8 { force = (0, -1) }
    mesh { cells = (32, 4) }
    solver { preconditioner = multigrid }
    report support = reaction(on x == 0).y`);
  expect(Math.abs(values.support - 1)).toBeLessThanOrEqual(reports.support.error);
  expect(reports.support.error).toBeLessThan(1e-4);
});
