import { describe, expect, test } from 'vitest';
import { compiled, expectMistake, lowered, PLATE, SQUARE, WALL } from './check';

const HOLE = `let r = 10 mm\n${PLATE.replace('1 m))', '1 m)) - disc((0, 0), r)')}`;
const radiusOf = (problem) => problem.domain.shape.right.radii[0];

describe('sweep', () => {
  test('gives a problem for each value', () => {
    const { sweep, problem } = compiled(`${HOLE}let r0 = 2 cm\nsweep r in [5 mm, r0, 2 * r0]`);
    expect(sweep.parameters).toMatchObject([{ name: 'r', unit: { name: 'mm' } }]);
    expect(sweep.cases.map(({ label }) => label)).toEqual(['r = 5 mm', 'r = 20 mm', 'r = 40 mm']);
    expect(sweep.cases.map((each) => radiusOf(each.problem))).toEqual([0.005, 0.02, 0.04]);
    expect(problem).toBe(sweep.cases[0].problem);
  });

  test('several give every combination, the last changing fastest', () => {
    const { sweep } = compiled(
      `${SQUARE}let a1 = 0; let b = 0\nreport c = a1 + b\nsweep a1 in [10, 20]\nsweep b in [1, 2]`,
    );
    expect(sweep.cases.map(({ values }) => values)).toEqual([
      [10, 1],
      [10, 2],
      [20, 1],
      [20, 2],
    ]);
    expect(sweep.cases.map(({ problem }) => problem.reports[0].components[0].value)).toEqual([
      11, 12, 21, 22,
    ]);
  });

  test('temperatures keep their scale', () => {
    const { sweep } = compiled(
      `let t0 = 20 degC\n${WALL.replace('20 degC', 't0')}sweep t0 in [-10 degC, 0 degC, 300 K]`,
    );
    expect(sweep.cases.map(({ values }) => values[0])).toEqual([-10, 0, 26.85]);
  });

  test('a mistake in one case names it, once', () => {
    expectMistake(
      `${HOLE.replace(', r)', ', ‹r›)')}sweep r in [1 mm, 0, -1 mm]`,
      'invalid-shape',
      'With r = 0 mm',
    );
  });

  const many = Array.from({ length: 201 }, (_, n) => `${n + 1} mm`);
  test.each([
    ['sweep ‹R› in [1 mm]', 'unknown-name', '`r`?'],
    ['sweep r in ‹[1, 2]›', 'unit-mismatch', 'no unit'],
    ['sweep r in [1 mm, ‹1 s›]', 'unit-mismatch', 'a time'],
    ['sweep r in [‹x›]', 'not-constant', 'x, y or z'],
    ['sweep r in ‹[]›', 'wrong-arguments', 'at least one'],
    ['sweep r in ‹1 mm .. 2 mm›', 'type-mismatch', 'a list'],
    ['sweep r in [1 mm]\nsweep ‹r› in [2 mm]', 'duplicate', 'line 6'],
    ['let s = 1\nsweep ‹s› in [1, 2]', 'unused-sweep', 'Nothing uses'],
    [`‹sweep r in [${many}]›`, 'too-complex', '201 solves'],
  ])('one message for %#', (text, code, says) => expectMistake(HOLE + text, code, says));
});

describe('overrides', () => {
  test.each([
    ['2 inch', 0.0508],
    ['5mm', 0.005],
    ['w / 2', 0.25],
  ])('r=%s', (r, radius) => {
    expect(radiusOf(lowered(`${HOLE}let w = 0.5 m`, { overrides: { r } }))).toBe(radius);
  });

  test.each([
    ['12', 'unit-mismatch'],
    ['12 kg', 'unit-mismatch'],
    ['(1 m, 1 m)', 'type-mismatch'],
    ['12 mmm', 'unknown-unit'],
    ['q', 'unknown-name'],
    ['1,5 mm', 'syntax'],
    ['', 'syntax'],
    ['1 m; let s = 2', 'syntax'],
  ])('r=%s is blamed on its let', (r, code) => {
    const marked = HOLE.replace('let r = 10 mm', '‹$&›');
    expectMistake(marked, code, `--set r=${r}: `, undefined, { overrides: { r } });
  });

  test('an unknown name is an error', () => {
    expectMistake(`‹›${HOLE}`, 'unknown-name', '`r`?', undefined, { overrides: { R: '1 m' } });
  });

  test('a unit cannot enter a file without units', () => {
    expectMistake(`${SQUARE}‹let r = 1›`, 'unit-mismatch', 'No value', undefined, {
      overrides: { r: '1 m' },
    });
  });

  test('one wins over the sweep of its name, and says so', () => {
    const { sweep, problem, diagnostics } = compiled(`${HOLE}sweep r in [1 mm, 2 mm]`, {
      overrides: { r: '3 mm' },
    });
    expect([sweep, radiusOf(problem)]).toEqual([undefined, 0.003]);
    expect(diagnostics).toMatchObject([{ severity: 'information', code: 'unused-sweep' }]);
  });
});

describe('the fingerprint', () => {
  const text = `${PLATE}expect max(ux) * 2 < 1 mm`;

  test('and the problem ignore comments and spacing', () => {
    const other = `# A plate\r\n\r\n${text.replace('GPa;', 'GPa # stiff\n').replace('1 mm', '1mm').replace(' * ', '*')}  `;
    expect(compiled(other).fingerprint).toBe(compiled(text).fingerprint);
    expect(lowered(other)).toEqual(lowered(text));
  });

  test('tells apart what spacing gives another meaning', () => {
    const [tight, loose] = ['10 mm/s', '10 mm / s'].map((value) =>
      compiled(`${PLATE}let a = ${value}`),
    );
    expect(tight.fingerprint).not.toBe(loose.fingerprint);
  });

  test('changes with a value and with an override', () => {
    const prints = [
      compiled(HOLE),
      compiled(HOLE.replace('10', '11')),
      compiled(HOLE, { overrides: { r: '1 mm' } }),
    ];
    expect(new Set(prints.map(({ fingerprint }) => fingerprint)).size).toBe(3);
  });
});
