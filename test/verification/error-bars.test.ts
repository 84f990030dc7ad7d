import { describe, expect, test } from 'vitest';
import { expectNear, run, solve } from '../solve-text';
import { KNOWN_VALUES } from './known-values';
import { CHECKERBOARD } from './manufactured';

test('a bar covers the error of a rough linear solve', () => {
  const { text, reports } = KNOWN_VALUES.torsion;
  const [expression, truth] = reports[0];
  const { components, error } = solve(`${text}
    mesh { cells = 32 }
    solver { preconditioner = jacobi; tolerance = 0.5 }
    report r = ${expression}`).reports.r;
  expect(Math.abs(components[0] - truth)).toBeGreaterThan(1e-5);
  expect(Math.abs(components[0] - truth)).toBeLessThan(error);
});

test('where no honest bar is known there is none', () => {
  const { reports } = solve(`${KNOWN_VALUES.torsion.text}
    report count = iterations
    report warm = integral(if u > 0.05 then 1 else 0)`);
  expect(reports.count).toMatchObject({ error: null, verdict: 'converged' });
  expect(reports.warm).toMatchObject({ error: null, verdict: 'unresolved' });
});

describe('beside a singular corner', () => {
  const { text } = KNOWN_VALUES.corner;

  test('the bar of a value holds', () => {
    const { r } = solve(`${text}\nmesh { size = 0.4 }\nreport r = u at (0, 0.003)`).reports;
    expect(Math.abs(r.components[0] - 0.003 ** (2 / 3) * Math.sin(Math.PI / 3))).toBeLessThan(
      r.error,
    );
  });

  test('a gradient has no bar until refinement has set it apart', () => {
    const problem = `${text}\nmesh { size = 0.4 }\nreport r = norm(flux) at (0, 0.003)`;
    const coarse = solve(problem);
    expect(coarse.reports.r).toMatchObject({ error: null, verdict: 'unresolved' });
    expect(coarse.codes).toEqual(['no-error-bar']);
    expectNear(solve(`${problem} within 1 %`).values.r, (2 / 3) * 0.003 ** (-1 / 3), 0.01);
  });

  test('a bar allows for the pollution from a very strong one', () => {
    const { r } = solve(`${CHECKERBOARD.text}
      mesh { size = 0.4 }
      report r = (u - known) at (0.6, 0.3)`).reports;
    expect(Math.abs(r.components[0])).toBeLessThan(r.error);
  });
});

describe('within', () => {
  test.each([
    ['hole', 0, 1e-4],
    ['hole', 3, 1e-4],
    ['corner', 0, 1e-5],
    ['crack', 2, 1e-4],
    ['layer', 1, 1e-5],
  ])('is met for %s, report %i', (name, index, tolerance) => {
    const { text, reports } = KNOWN_VALUES[name];
    const [expression, truth] = reports[index];
    const { r } = solve(`${text}\nreport r = ${expression} within ${100 * tolerance} %`).reports;
    expect(r.verdict).toBe('converged');
    expect(r.error).toBeLessThanOrEqual(tolerance * Math.abs(r.components[0]));
    expectNear(r.components[0], truth, tolerance);
  });

  test('takes far fewer unknowns than refining everywhere for the same bar', () => {
    const text = `${KNOWN_VALUES.hole.text}\nreport r = sxx at (0, 1)`;
    const everywhere = solve(`${text}\nadapt { accuracy = 0.01 % }`);
    const aimed = solve(`${text} within ${(100 * everywhere.reports.r.error) / 3} %`);
    expect(aimed.last.unknowns).toBeLessThan(everywhere.last.unknowns / 2);
  });

  test("on a temperature refers to the solution's range", () => {
    const { text, reports } = KNOWN_VALUES.pipe;
    const { r } = solve(`${text}\nreport r = ${reports[2][0]} within 0.001 %`).reports;
    expect(r.error).toBeLessThan(1e-5 * 100);
  });

  test('that is missed is an error on its line', () => {
    const { outcome, findings, reports } = run(`${KNOWN_VALUES.torsion.text}
      adapt { max_unknowns = 2000 }
      report r = flux.x at (0.1, 0.3) within 1e-6 %`);
    expect(outcome).toBe('inaccurate');
    expect(findings).toMatchObject([{ code: 'accuracy-missed', line: 7 }]);
    expect(reports.r.verdict).toBe('unresolved');
  });

  test('on a value that is zero ends all the same', () => {
    const { r } = solve(
      `${KNOWN_VALUES.torsion.text}\nreport r = flux.x at (0.5, 0.3) within 1 %`,
    ).reports;
    expect(Math.abs(r.components[0])).toBeLessThan(1e-4);
  });
});

test('a stress on the boundary of a solid gets a bar of a few times its error', () => {
  const { r } = solve(`${KNOWN_VALUES.tube.text}
    mesh { size = 0.4 }
    report r = syy at (1, 0, 0.5)`).reports;
  const error = Math.abs(r.components[0] - 5);
  expect(r.error).toBeGreaterThan(error);
  expect(r.error).toBeLessThan(4 * error);
});

/** Solves for the reports, each of which must have its true value within its bar. */
function expectHeld(text, truths) {
  const entries = Object.entries<number>(truths);
  const lines = entries.map(([expression], index) => `report r${index} = ${expression}`);
  const { reports } = solve([text, ...lines].join('\n'));
  entries.forEach(([expression, truth], index) => {
    const { components, error } = reports[`r${index}`];
    expect(Math.abs(components[0] - truth), expression).toBeLessThanOrEqual(error);
  });
  return Object.values(reports);
}

describe('a bar covers the quadrature of a load', () => {
  const UNIT = 'physics diffusion\nmaterial m { conductivity = 1 }\non x == 1 { u = 0 }\n';
  const SQUARE = 'domain rectangle((-1, -1), (1, 1))\n';

  test.each([
    [`${SQUARE}mesh { cells = 7; order = 1 }`, 'if x < 0.43 then 1 else 0', 2 * 1.43],
    [`${SQUARE}mesh { size = 0.4 }`, 'exp(-(x^2 + y^2) / 1e-4)', Math.PI * 1e-4],
    ['domain interval(0, 1)', '1 / sqrt(x)', 2],
  ])('%#', (body, source, total) => {
    expectHeld(`${UNIT}${body}\nin domain { source = ${source} }`, {
      'reaction(on x == 1)': -total,
    });
  });
});

test.each([
  ['rectangle((0, 0), (1, 1))', 'flux.x', '(0.43, 0.5)', ''],
  ['interval(0, 1)', 'flux', '0.43', 'mesh { element = exact }'],
])('a flux has the coefficient of its own side of an if, on %s', (shape, flux, point, mesh) => {
  const truth = -1 / (0.43 + 0.57 / 10);
  const reports = expectHeld(
    `physics heat
     domain ${shape}
     material m { conductivity = if x < 0.43 then 1 else 10 }
     on x == 0 { T = 0 }
     on x == 1 { T = 1 }
     ${mesh}`,
    { [`min(${flux})`]: truth, [`max(${flux})`]: truth, [`${flux} at ${point}`]: truth },
  );
  for (const { components } of reports) expectNear(components[0], truth, 1e-6);
});

test('a bar covers the quadrature of an integrand', () => {
  expectHeld(`${KNOWN_VALUES.torsion.text}\nmesh { size = 0.2 }`, {
    'integral(sqrt(x))': 2 / 3,
    'integral(exp(-((x - 0.3)^2 + (y - 0.4)^2) / 1e-5))': Math.PI * 1e-5,
  });
});

test('a peak that runs along an interface is within its bar', () => {
  expectHeld(
    `physics axisymmetric_heat
     domain rectangle((0, 0), (3, 10))
     material sheath { conductivity = 0.2 }
     material wire in x < 1 { conductivity = 400 }
     in wire { source = 2 }
     on x == 3 { transfer = 0.01; ambient = 0 }
     mesh { order = 3 }`,
    { 'max(norm(flux))': 1 },
  );
});

test('a stress is not averaged across a jump of the thermal strain', () => {
  const { values, codes } = solve(`physics plane_stress
    domain rectangle((0, 0), (2, 1))
    material m { young = 1; poisson = 0; expansion = 1 }
    on x == 0 or y == 0 or y == 1 { symmetry }
    in x > 1 { temperature_change = 1 }
    report r = syy at (1, 0.5)`);
  expectNear(values.r, -1, 1e-6);
  expect(codes).toEqual(['ambiguous-point']);
});

test('a field that is zero everywhere has converged', () => {
  const { r } = solve(`physics plane_stress
    domain rectangle((0, 0), (1, 1))
    material m { young = 1; poisson = 0.3 }
    on x == 0 or y == 0 { symmetry }
    on y == 1 { pressure = 1 }
    report r = max(sxx)`).reports;
  expect(r.verdict).toBe('converged');
});
