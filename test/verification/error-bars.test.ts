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

describe('singular results', () => {
  const CLAMPED = `physics plane_strain
    domain rectangle((0, 0), (4, 1))
    material m { young = 1000; poisson = 0.3 }
    on x == 0 { fixed }
    `;

  test.each([
    [KNOWN_VALUES['L-shape'].text, 'max(norm(flux))', /at \(0, 0\).*r\^-0\.33/],
    [KNOWN_VALUES.crack.text, 'syy at (0, 0)', /at \(0, 0\).*r\^-0\.5/],
    [`${CLAMPED}on x == 4 { force = (1, 0) }`, 'max(von_mises)', /at \(0, [01]\).*r\^-0\.29/],
    [`${CLAMPED}on x == 4 { force = (0, 1) }\nmesh { cells = (8, 2) }`, 'min(sxx)', /at \(0, 1\)/],
    [`${CLAMPED}at (4, 1) { force = (0, -1) }`, 'uy at (4, 1)', /at \(4, 1\).*log/],
    [`${CLAMPED}at (3, 1) { force = (0, -1) }`, 'max(von_mises in x > 1)', /at \(3, 1\).*r\^-1/],
    [KNOWN_VALUES['point source'].text, 'max(u)', /at \(0\.5, 0\).*log/],
    [KNOWN_VALUES['point source'].text, 'energy', /at \(0\.5, 0\)/],
    [`${KNOWN_VALUES.torsion.text}\non y == 1 { u = 1 }`, 'reaction(on y == 1)', /jumps/],
    [
      `physics diffusion
       domain box((-1, -1, 0), (1, 1, 1)) - box((0, -1, 0), (1, 0, 1))
       material m { conductivity = 1 }
       in domain { source = 1 }
       on boundary { u = 0 }
       adapt { accuracy = 10 % }`,
      'max(norm(flux))',
      /at \(0, 0, /,
    ],
  ])('are told, with the place and the growth (%#)', (text, expression, message) => {
    const { reports, findings } = solve(`${text}\nreport r = ${expression}`);
    expect(reports.r).toMatchObject({ verdict: 'singular', error: null });
    expect(findings.find(({ code }) => code === 'singular-result').message).toMatch(message);
  });

  test('are not chased by refinement', () => {
    const text = `${CLAMPED}on x == 4 { force = (1, 0) }\nreport r = max(von_mises)`;
    expect(solve(`${text} within 0.1 %`).last.unknowns).toBeLessThan(
      1.5 * solve(text).last.unknowns,
    );
  });

  test.each([
    [`${KNOWN_VALUES.hole.text}\nmesh { order = 1 }`, 'max(von_mises)'],
    [`${CLAMPED}on x == 4 { force = (0, 1) }`, 'max(von_mises in x > 0.5 and x < 3)'],
    [`${CLAMPED.replace('0.3', '0')}on x == 4 { force = (1, 0) }`, 'max(von_mises)'],
    [KNOWN_VALUES['L-shape'].text, 'max(u)'],
    [CLAMPED.replace('fixed', 'ux = 1; uy = 2'), 'max(von_mises)'],
    [
      `physics plane_stress
       domain rectangle((0, 0), (4, 4)) - ellipse((0, 0), (1, 0.03))
       material m { young = 1; poisson = 0.3 }
       on x == 0 or y == 0 { symmetry }
       on y == 4 { traction = (0, 1) }
       adapt { accuracy = 10 % }`,
      'max(von_mises)',
    ],
  ])('do not include a smooth peak, however badly resolved (%#)', (text, expression) => {
    expect(solve(`${text}\nreport r = ${expression}`).codes).not.toContain('singular-result');
  });
});
