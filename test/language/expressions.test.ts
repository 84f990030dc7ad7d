import { describe, expect, test } from 'vitest';
import { changed, compiled, expectMistake, lowered, PLATE, SQUARE, valueOf } from './check';

test.each([
  ['-3^2', -9],
  ['2^3^2', 512],
  ['2^-1', 0.5],
  ['2^-1 * 4', 2],
  ['1 - 2 - 3', -4],
  ['12 / 2 / 3', 2],
  ['1 + 2 * -3', -5],
  ['.5 + 1. + 1.e1 + 2E-1', 11.7],
  ['if 1 < 2 and not 2 < 1 then 1e6 else 0', 1e6],
  ['if 1 > 2 and 1 > 2 or 1 < 2 then 1 else 0', 1],
  ['if 1 > 2 then 1 else if 1 != 1 then 2 else 3 + 1', 4],
  ['if 1 < 3 <= 2 then 1 else 0', 0],
  ['if (1, 2) == (1, 2) and (1, 2) != (1, 3) then 1 else 0', 1],
  ['if 0 > 0 then 1 / 0 else 7', 7],
  ['mod(-1, 3)', 2],
  ['max(1, 5, 3) - min(4, 2)', 3],
  ['log10(1000) + log(exp(2)) + round(2.5) + floor(-0.5) + ceil(0.5)', 8],
  ['sin(30 deg) + atan2(1, 1) / pi + 50 %', 1.25],
  ['norm((3, 4)) + dot((1, 2), (3, 4)) + cross((1, 0), (0, 2))', 18],
  ['((1, 2), (3, 4)).yx + ((1, 2), (3, 4)).x.y', 5],
  ['(x^2 * y) at (2, 3)', 12],
  ['x^2 at (3, 0)', 9],
  ['x at (3, 0)^2', 9],
  ['2 * x at (3, 0) * y at (0, 5)', 30],
  ['(y, x) at (1, 2).x', 2],
  ['div(grad(x^2 * y^3)) at (2, 1)', 26],
])('%s is %d', (expression, value) => expect(valueOf(expression)).toBeCloseTo(value, 12));

test.each([
  ['2 * (1, 2) - (1, 1) / 2', [1.5, 3.5]],
  ['((1, 2), (3, 4)) * (1, 1)', [3, 7]],
  ['(((1, 2), (3, 4)) * ((0, 1), (1, 0))).x', [2, 1]],
  ['cross((1, 0, 0), (0, 1, 0))', [0, 0, 1]],
  ['grad(x^2 * y) at (3, 5)', [30, 9]],
  ['(grad((x * y, 7 * x)) at (3, 5)).y', [7, 0]],
])('%s is %j', (expression, value) => expect(valueOf(expression)).toEqual(value));

test('the divergence in a body of revolution has the hoop term', () => {
  const text =
    'physics axisymmetric_heat\ndomain disc((2, 0), 1)\nmaterial a { conductivity = 1 }\n';
  expect(valueOf('div(grad(x^2)) at (2, 0)', text)).toBe(4);
});

describe('names', () => {
  test('parameters hide coordinates and lets', () => {
    expect(
      valueOf('f(3, 4)', `${SQUARE}let a = 100\nlet f(x, a) = g(x) + a\nlet g(y) = y * a\n`),
    ).toBe(304);
  });

  test('a let may be named like a function, a setting, a unit or a material', () => {
    lowered(`physics diffusion
let disc = disc((0, 0), 1); let conductivity = 2; let g = 1; let flux = 3; let core = x > 0
domain disc
material unit { conductivity = conductivity * g }
material core in core { conductivity = 1 }
material g in disc((0, 0), 0.5) { conductivity = 1 }
on boundary { flux = flux }
in g { u = 0 }`);
  });

  test('a report hides a field only outside results', () => {
    const { queries, reports } = lowered(
      `${PLATE}report ux = ux at (1 m, 0)\nreport twice = 2 * ux + max(ux)`,
    );
    expect(queries.map(({ value }) => value)).toEqual(
      Array(2).fill({ kind: 'variable', name: 'ux' }),
    );
    expect(reports[1].components[0]).toMatchObject({ operator: 'add' });
  });

  test('a report may show the let of its name', () => {
    expect(lowered(`${SQUARE}let n = 4\nreport n = n`).reports[0].components[0].value).toBe(4);
  });

  test.each([
    ['let ‹a› = b\nlet b = 2 * a\nreport c = a + b', 'circular-definition', 'a → b → a'],
    ['let ‹f›(a) = f(a - 1)\nreport c = f(1)', 'circular-definition', 'by itself'],
    ['let a = 1\nlet ‹a› = 2', 'duplicate', 'line 5'],
    ['let a = 1 m\nreport ‹a› = 2 * a', 'duplicate', 'line 5'],
    ['let f(a, ‹a›) = 1', 'duplicate', '`a`'],
    ['let ‹x› = 5 mm', 'shadowed-name', 'coordinate'],
    ['let sxx = 1 MPa\nreport a = max(‹sxx›)', 'shadowed-name', 'Rename'],
    ['let sxx = 1 MPa\nlet d = 2 * sxx\nreport a = max(‹d›)', 'shadowed-name', '`sxx` is both'],
    ['let levels = 3\nexpect ‹levels› == 3', 'shadowed-name', 'your `let`'],
    [
      'let radius = 1 m\nlet a = ‹raduis›\nlet b = raduis',
      'unknown-name',
      '`radius`?',
      'b = radius',
    ],
    ['let f(a) = ‹b›', 'unknown-name', '`b` is not defined'],
    ['let a = ‹X›', 'unknown-name', 'Letter case', 'a = x'],
    ['let a = ‹\u0445›', 'unknown-name', 'looks like a Latin', 'a = x'],
    ['let a = ‹z›', 'unknown-name', 'plane body'],
    ['let a = ‹circle›((0, 0), 1 m)', 'unknown-name', '`disc`?', 'disc('],
    ['report a = max(‹T›)', 'unknown-name', 'no field `T`'],
    ['report a = ‹ux›(1 m, 0)', 'type-mismatch', '`ux at (…)`'],
    ['let f(a) = a\nlet b = ‹f(1, 2)›', 'wrong-arguments', '`f(a)`'],
    ['let f(a) = a + 1 m\nlet b = ‹f(1 N)›\nlet c = f(1 N)', 'unit-mismatch', 'call of `f`'],
    ['let a = ‹1 / (2 - 2)›\nreport b = a', 'not-finite', 'by zero'],
    ['let a = ‹sqrt(-1)›', 'not-finite', 'sqrt(-1)'],
    ['let a = ‹(-8)^0.5›', 'not-finite', 'no finite real'],
    ['let a = ‹1e999›', 'not-finite', 'too large'],
    ['let a = (1, 2).‹z›', 'type-mismatch', '`.x` and `.y`'],
    ['let a = ‹(1, 2) * (1, 2)›', 'type-mismatch', 'dot'],
    ['let a = (‹x > 0›) * 2', 'type-mismatch', '`if'],
    ['let a = ‹grad(sxx)›', 'not-supported', '`ux` and `uy`'],
  ])('one message for %j', (change, code, says, mended) => {
    expectMistake(changed(PLATE, change), code, says, mended);
  });
});

describe('limits', () => {
  const lines = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join('\n');
  test.each([
    ['brackets', `let a = ${'('.repeat(5000)}1${')'.repeat(5000)}`],
    ['signs', `let a = ${'-'.repeat(5000)}1`],
    ['a sum', `let a = x${' + x'.repeat(5000)}`],
    ['components', `let a = x${'.x'.repeat(5000)}`],
    ['a chain of fields', `let a0 = x\n${lines(3000, (n) => `let a${n + 1} = sin(a${n})`)}`],
    [
      'doubling calls',
      `let f0(a) = a\n${lines(60, (n) => `let f${n + 1}(a) = f${n}(a) + f${n}(a)`)}\nlet b = f60(1)`,
    ],
    [
      'nested calls',
      `let f0(a) = a\n${lines(3000, (n) => `let f${n + 1}(a) = f${n}(a)`)}\nlet b = f3000(1)`,
    ],
    [
      'doubling shapes',
      `let a0 = disc((0, 0), 1)\n${lines(60, (n) => `let a${n + 1} = a${n} + a${n}`)}`,
    ],
    ['doubling selectors', `let a0 = x > 0\n${lines(60, (n) => `let a${n + 1} = a${n} or a${n}`)}`],
  ])('too much of %s is refused', (_, text) => {
    expect(compiled(SQUARE + text).diagnostics).toMatchObject([{ code: 'too-complex' }]);
  });

  test('nested blocks are refused', () => {
    expect(compiled(`${SQUARE}mesh ${'{ a = b '.repeat(5000)}`).isSolvable).toBe(false);
  });

  test('thousands of lets may come in any order', () => {
    const text = `${SQUARE}${lines(3000, (n) => `let a${n} = a${n + 1} + 1`)}\nlet a3000 = 0\n`;
    expect(valueOf('a0', text)).toBe(3000);
  });

  test('a shared field is not written out', () => {
    const text = `${SQUARE}let a0 = x\n${lines(50, (n) => `let a${n + 1} = a${n} + a${n}`)}\nreport b = max(a50 * u)\n`;
    expect(valueOf('a50 at (1, 0)', text)).toBe(2 ** 50);
  });
});
