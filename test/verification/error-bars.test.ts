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
