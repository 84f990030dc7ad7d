// The bars of shells on fixed grids, also far too coarse ones, and the estimate against true errors.
import { expect, test } from 'vitest';
import { expectNear, solve } from '../solve-text';
import { SHELL_VALUES } from '../verification/shell-values';
import { clampedPlate, plate, SHAPES } from './cases';

const GRIDS = [
  'cells = (3, 3)',
  'cells = (7, 6)',
  'cells = (12, 12)',
  'cells = (10, 10); element = adini',
];

test('the bars that are shown hold the true values', () => {
  const ratios = Object.entries(SHELL_VALUES).flatMap(([name, { text, reports, accuracies }]) =>
    [
      ...GRIDS.map((grid) => `mesh { ${grid} }`),
      `adapt { accuracy = ${accuracies.at(-1)} }`,
    ].flatMap((grid) => {
      const lines = reports.map(([expression], index) => `report r${index} = ${expression}`);
      const result = solve([text, grid, ...lines].join('\n'), { threads: 1 });
      return reports.flatMap(([expression, truth], index) => {
        const { components, error, verdict } = result.reports[`r${index}`];
        expect(verdict).not.toBe('singular');
        if (error === null) return [];
        const ratio = Math.abs(components[0] - truth) / error;
        expect(ratio, `${expression} on the ${name} with ${grid}`).toBeLessThan(2);
        return ratio;
      });
    }),
  );
  expect(ratios.filter((ratio) => ratio <= 1).length / ratios.length).toBeGreaterThanOrEqual(0.97);
  expect(ratios.length).toBeGreaterThanOrEqual(60);
  expect(ratios.sort((a, b) => a - b)[ratios.length >> 1]).toBeGreaterThanOrEqual(0.1);
});

// By Galerkin orthogonality the squared error is the energy that is missing.
test.each([
  ['hinged plate', SHELL_VALUES['hinged plate'].reports.at(-1)[1]],
  ['plate under a point force', SHELL_VALUES['plate under a point force'].reports[0][1]],
  ['pinched tube', SHELL_VALUES['pinched tube'].reports[0][1] / 4],
])('the estimate on the %s is close to the true error', (name, energy) => {
  const { steps } = solve(`${SHELL_VALUES[name].text}\nadapt { accuracy = 1 % }`, { threads: 1 });
  for (const step of steps) {
    expectNear(step.estimate, Math.sqrt(1 - step.energy / energy), 0.2);
  }
});

test.each([
  ['a re-entrant corner', clampedPlate(SHAPES['L-shape']), '(1, 1)'],
  [
    'the tip of a slit',
    `${plate(SHAPES.slit)}\non a == 0 or b == 0 or b == 2 { hinged }\nin domain { pressure = 1 }`,
    '(1, 1)',
  ],
  [
    'the end of a stretched clamp',
    `${plate()}\non a == 0 { clamped }\non a == 1 { force = (0, 1, 0) }`,
    '(0, ',
  ],
])('the peak stress at %s is singular', (_name, text, place) => {
  const { reports, findings } = solve(`${text}
    adapt { accuracy = 3 % }
    report peak = max(von_mises)
    report most = max(norm(displacement))`);
  expect(reports.peak).toMatchObject({ verdict: 'singular', error: null });
  expect(reports.most.verdict).toBe('converged');
  expect(findings.map(({ code }) => code)).toEqual(['singular-result']);
  expect(findings[0].message).toContain(place);
});

test('the bounded moment at the corners of a cantilever is not called singular', () => {
  const { reports } = solve(`${plate()}
    on a == 0 { clamped }
    in domain { pressure = 1 }
    report peak = max(von_mises) within 0.5 %
    report corner = m11 at (0, 0)`);
  expect(reports.peak.verdict).toBe('converged');
  expect(reports.corner).toMatchObject({ verdict: 'unresolved', error: null });
});

test('rounding does not spoil a strip with t / R = 1e-4 that only bends', () => {
  // With Poisson's ratio 0 it is a curved beam, whose tip moves by π F R³ / (2 E I).
  const { reports } = solve(`physics shell
    shell strip(a in 0 .. pi, b in 0 .. 1) { surface = (cos(a), sin(a), b); thickness = 1e-4 }
    material m { young = 12e12; poisson = 0 }
    on a == 0 { clamped }
    on a == pi { force = (1, 0, 0) }
    mesh { cells = (512, 1) }
    report tip = ux at (pi, 0.5)`);
  expectNear(reports.tip.components[0], Math.PI / 2, 1e-5);
  expect(Math.abs(reports.tip.components[0] - Math.PI / 2)).toBeLessThan(reports.tip.error);
});

test('a shell gives the same bits on one thread and on two', () => {
  const text = `${SHELL_VALUES['pinched tube'].text}\nmesh { cells = (24, 24) }\nreport dent = un at (0, 0)`;
  expect(solve(text, { threads: 2 }).reports).toEqual(solve(text, { threads: 1 }).reports);
});
