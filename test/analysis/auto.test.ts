// What auto chooses, when it switches, and its advice on a slow choice of the user's.
import { expect, test } from 'vitest';
import { nodeBox, predictFactor } from '../../solver/analysis/auto/factor-cost';
import { survey } from '../../solver/analysis/auto/survey';
import { buildSolver } from '../../solver/analysis/linear/solver-choice';
import { planCholesky } from '../../solver/linalg/cholesky/plan';
import { dot } from '../../solver/linalg/vectors';
import { arena } from '../linalg/arena';
import { solved, systemOf } from '../methods/multilevel';
import { expectNear, solve } from '../solve-text';

const SQUARE = 'rectangle((0, 0), (1, 1))';
const CUBE = 'box((0, 0, 0), (1, 1, 1))';

const diffusion = (domain, conductivity, mesh, support = 'x == 0') => `physics diffusion
domain ${domain}
material m { conductivity = ${conductivity} }
in domain { source = 1 }
on ${support} { u = 0 }
mesh { ${mesh} }
`;
const solid = (domain, material, mesh) => `physics elasticity
domain ${domain}
material m { ${material} }
in domain { force = (0, 0, -1) }
on x == 0 { fixed }
mesh { ${mesh} }
`;
const grains = (contrast) => `if sin(17*x) * sin(19*y) > 0.5 then ${contrast} else 1`;
const FIBRES = diffusion(SQUARE, '((1, 0), (0, 1e6))', 'cells = 64; order = 1', 'boundary');
/** The jumps lie between cells, so the survey cannot tell that the coarser meshes miss them. */
const OFF_COARSE = 'if mod(floor(128*x), 14) < 5 and mod(floor(128*y + 1), 18) < 5 then 1e8 else 1';

const energyOf = (system, { values }) => dot(system.rightHandSide, values);

test('an easy problem gets multigrid, however small its factor', () => {
  const system = systemOf(diffusion(SQUARE, '1 + x', 'cells = 16'));
  expect(solved(system, '').choice).toMatchObject({ method: 'cg', preconditioner: 'multigrid' });
});

test.each([
  ['((4, 3), (3, 4))', { anisotropy: expect.closeTo(7, 1), phases: undefined }],
  ['if x < 0.5 then 1e6 else 1', { phases: { contrast: 1e6 }, jumps: undefined }],
  [grains(1e6), { phases: { areDistinct: true }, jumps: 'within cells' }],
  ['10^(6 * random(1, 32))', { phases: { areDistinct: false }, jumps: 'from cell to cell' }],
])('the survey of the conductivity %s', (conductivity, expected) => {
  expect(survey(systemOf(diffusion(SQUARE, conductivity, 'cells = 32')))).toMatchObject(expected);
});

test('cells that are stretched along the fibres are no obstacle', () => {
  const text = diffusion('rectangle((0, 0), (100, 1))', '((1e4, 0), (0, 1))', 'cells = (32, 32)');
  const { choice, iterations } = solved(systemOf(text), '');
  expect(choice.reason).toMatch(/^The system is symmetric/);
  expect(iterations).toBeLessThan(12);
});

test.each([
  [diffusion(SQUARE, 1, 'cells = 24'), 2],
  [diffusion(CUBE, 1, 'cells = 12; shape = hexahedron'), 1],
  [diffusion('box((0, 0, 0), (20, 1, 1))', 1, 'cells = (40, 2, 2)'), 2],
])('the flops of a factor are predicted within a factor of 2.5 (%#)', (text, order) => {
  const system = systemOf(text, order);
  const ratio = predictFactor(nodeBox(system), 1).flops / planCholesky(system.matrix, arena).flops;
  expect(Math.abs(Math.log(ratio))).toBeLessThan(Math.log(2.5));
});

test.each([
  {
    text: solid('box((0, 0, 0), (1, 1, 0.005))', 'young = 1; poisson = 0.3', 'cells = (12, 12, 1)'),
    name: 'direct',
    reason: /cells stretched .* so thin a body/,
    most: 3,
  },
  {
    text: solid(CUBE, 'young = 1; poisson = 0.4999', 'cells = 4; element = lagrange'),
    name: 'direct',
    reason: /Poisson's ratio of 0.4999/,
    most: 3,
  },
  {
    text: diffusion(CUBE, '((1, 0, 0), (0, 1, 0), (0, 0, 1e6))', 'cells = 10', 'boundary'),
    name: 'amg',
    reason: /anisotropy of 1e6/,
    most: 20,
  },
])('$name for $reason', ({ text, name, reason, most }) => {
  const { choice, iterations } = solved(systemOf(text, 2), '');
  expect([choice.method, choice.preconditioner]).toContain(name);
  expect(choice.reason).toMatch(reason);
  expect(iterations).toBeLessThanOrEqual(most);
});

test('amg follows fibres that turn from one part to the next', () => {
  const conductivity = 'if x < 0.5 then ((1e6, 0), (0, 1)) else ((1, 0), (0, 1e6))';
  const system = systemOf(diffusion(SQUARE, conductivity, 'cells = 24', 'boundary'), 2);
  expect(solved(system, 'preconditioner = amg').iterations).toBeLessThan(25);
});

test('the iterations of inclusions do not grow with the contrast', () => {
  const counts = [1e4, 1e8].map((contrast) => {
    const system = systemOf(diffusion(SQUARE, grains(contrast), 'cells = 32'), 2);
    const solver = solved(system, 'preconditioner = inclusions; norm = preconditioned');
    expectNear(energyOf(system, solver), energyOf(system, solved(system, 'method = direct')), 1e-4);
    return solver.iterations;
  });
  expect(counts[1]).toBeLessThanOrEqual(counts[0] + 3);
  expect(counts[1]).toBeLessThan(40);
});

test('a stall leads to another solver', () => {
  const { events, steps } = solve(diffusion(SQUARE, OFF_COARSE, 'cells = 128; order = 1'));
  const choices = events.flatMap(({ solver }) => solver ?? []);
  expect(choices[0].preconditioner).toBe('multigrid');
  expect(choices[1].reason).toMatch(/^Switched after .* multigrid was heading .* contrast of 1e8/);
  expect(steps[0].iterations).toBeLessThan(50);
});

test('in a solid the stall leads to amg, and the next solve starts with that', () => {
  const blocks =
    'if mod(floor(32*x), 14) < 5 and mod(floor(32*y + 1), 10) < 5 and mod(floor(32*z), 9) < 6';
  const system = systemOf(diffusion(CUBE, `${blocks} then 1e6 else 1`, 'cells = 32'));
  const first = solved(system, '');
  expect(first.choice.preconditioner).toBe('amg');
  expect(first.choice.reason).toMatch(/^Switched/);
  expect(first.iterations).toBeLessThan(50);
  const { plan, history } = first.context;
  expect(buildSolver(system, plan, history, arena).choice.reason).toMatch(/^Earlier on.* amg/);
});

test('where the direct solver is best, the quick fix leaves no conflict', () => {
  const text = solid(CUBE, 'young = 1; poisson = 0.4999', 'cells = 3; element = lagrange');
  const { findings } = solve(
    `${text}solver { method = cg; preconditioner = amg; tolerance = 1e-9 }`,
  );
  expect(findings.find(({ code }) => code === 'slow-convergence')).toMatchObject({
    message: expect.stringMatching(/likely cause is a Poisson's ratio of 0.4999/),
    remedies: [{ kind: 'replace', text: 'solver { method = direct; tolerance = 1e-9 }' }],
  });
});

test('a slow choice is told its cause, and the quick fix cures it', () => {
  const text = `${FIBRES}solver { preconditioner = bpx }`;
  const slow = solve(text);
  expect(slow.findings).toMatchObject([{ code: 'slow-convergence', line: 7 }]);
  expect(slow.findings[0].message).toMatch(/likely cause is an anisotropy of 1e6/);
  const [{ setting, value }] = slow.findings[0].remedies;
  const cured = solve(`${FIBRES}solver { ${setting} = ${value} }`);
  expect(cured.findings).toEqual([]);
  expect(cured.last.iterations).toBeLessThan(20);
  expectNear(cured.last.energy, slow.last.energy, 1e-8);
});
