import { describe, expect, test } from 'vitest';
import { decodeText } from '../../server/language';
import { changed, compiled, expectMistake, lowered, PLATE, SQUARE, valueOf, WALL } from './check';

describe('statements', () => {
  test.each([
    ['a semicolon', 'let a = 1; let b = a + 2'],
    ['an operator at the end of a line', 'let b = 1 +\n 2'],
    ['an open bracket', 'let b = (1 # one\n + 2)'],
    ['an equals sign at the end of a line', 'let b =\n 3'],
    ['an if over several lines', 'let b = if 1 > 2 then\n 0 else\n 3'],
    ['a comma after the last argument', 'let b = max(\n 1,\n 3,\n)'],
    ['use before definition', 'let b = a + 1\nlet a = 2'],
    ['Windows and old Mac line ends', 'let a = 1\r\nlet c = 2\rlet b = a + c'],
    ['spaces that do not break', '\ufefflet\u00a0b\u202f=\u200b3'],
    ['keywords as names', 'let shell = 1; let size = 1; let at = 1\nlet b = shell + size + at'],
    [
      'keywords as names at the start of a line',
      'let mesh = 1; let in = 2\nlet b = (\nmesh +\nin)',
    ],
    ['names in any script', 'let длина = 1; let 幅 = 1; let σ_1 = 1\nlet b = длина + 幅 + σ_1'],
    ['composed and decomposed accents', 'let \u00e9 = 3\nlet b = e\u0301'],
    [
      'names that objects have',
      'let constructor = 1; let __proto__ = 2\nlet b = constructor + __proto__',
    ],
  ])('%s', (_, text) => expect(valueOf('b', `${SQUARE}${text}\n`)).toBe(3));

  test('a line inside brackets may start with on', () => {
    const { queries } = lowered(`${SQUARE}report a = max(u\n  on x == 1)`);
    expect(queries).toMatchObject([{ kind: 'max', selection: 1 }]);
  });

  test('a block may open on the next line', () => {
    expect(lowered(`${SQUARE}mesh\n{\n  order = 1\n}`).mesh.settings).toHaveProperty('order');
  });

  test('a shell needs its own physics', () => {
    const shell = 'roof(a in 0 .. 40 deg, b in 0..25) { surface = (a, b, 0); thickness = 1 }';
    expectMistake(`physics elasticity\n‹shell› ${shell}`, 'wrong-dimension', 'physics shell');
  });
});

test.each([
  ['0.3 → ‹0,3›', 'decimal point', 'poisson = 0.3'],
  ['210 GPa → ‹210,000› MPa', '`210.000` or `210000`'],
  ['210 GPa → ‹210 000› MPa', 'no spaces', '210000 MPa'],
  ['210 GPa → 210 ‹[GPa]›', 'no brackets', '210 GPa'],
  ['210 GPa → 210e3 ‹N / mm^2›', 'no spaces', 'N/mm^2'],
  ['GPa; → GPa‹,›', 'separated by `;`', 'GPa;'],
  ['GPa; poisson → GPa ‹poisson›', 'new setting', 'GPa; poisson'],
  ['young = → young‹:›', 'with `=`', 'young = 210'],
  ['young = 210 → young ‹210›', 'Put `=`', 'young = 210'],
  ['steel → ‹mild steel›', 'one word', 'mild_steel'],
  ['steel → ‹"steel"›', 'no quotes', 'material steel'],
  ['steel → ‹316›L', 'starts with a letter'],
  ['material → ‹Material›', 'Letter case', 'material steel'],
  ['steel { → ‹steel›', 'in braces', 'steel { young'],
  [
    'steel { young = 210 GPa; poisson = 0.3 } → ‹steel›\nyoung = 1 GPa\npoisson = 0',
    'in braces',
    '0\n}',
  ],
  [
    '{ young = 210 GPa; poisson = 0.3 } → ‹{› young = 210 GPa; poisson = 0.3',
    'never closed',
    '0.3 }',
  ],
  ['plane_stress → ‹plane stress›', 'one word', 'plane_stress'],
  ['physics → physics ‹=›', 'Remove it', 'physics  plane_stress'],
  ['domain → ‹domian›', '`domain`?', 'domain rectangle'],
  ['domain rectangle → ‹rectangle›', 'starts with `domain`', 'domain rectangle'],
  ['rectangle((0, 0), (1 m, 1 m)) → rectangle‹(›(0, 0), (1 m, 1 m)', 'never closed', '1 m))'],
  ['1 m)) → 1 m))‹)›', 'closes nothing', '1 m))\n'],
  ['(1 m, 1 m) → (1, 1) ‹m›', 'only after a number', '* 1 m'],
  ['(1 m, 1 m) → (1 m ‹1› m)', '`,` or an operator', '1 m, 1 m'],
  ['(1 m, 1 m) → (2 ‹in›, 1 in)', '`inch`', '(2 inch, 1 inch)'],
  ['1 m)) → 1 m))\n  ‹-› disc((0, 0), 1 mm)', 'line above', ')) -\n  disc'],
  ['x == 0 → x ‹=› 0', '`==`', 'x == 0'],
  ['x == 0 → x==0‹&&›y<1 m', '`and`', '0 and y'],
  ['x == 0 → x == 0‹,› y < 1 m', '`and` or `or`', '0 and y'],
  ['x == 0 → ‹‘›left’', 'U+2018', '"left"'],
  ['x == 0 { → ‹"left ›{', 'never closed'],
  ['{ fixed } → ‹fixed›', 'in braces', '{ fixed }'],
  ['fixed → ux ‹==› 0', 'write `=`', 'ux = 0'],
  ['fixed → ux = uy ‹=› 0', 'its own value'],
  ['fixed → \n‹let› d = 1 mm\nux = d\n', 'only settings'],
  ['on x == 1 m { traction = (‹–›1 MPa, –1 MPa) }', 'U+2013', '(-1 MPa, -1 MPa)'],
  ['on x == 1 m { traction = ‹(›1 MPa, 0 }', 'never closed', '0) }'],
  ['on x == 1 m { traction = 1 MPa‹,› 0 }', 'in brackets'],
  ['‹report max(›sxx)', 'needs a name', 'report result = max'],
  ['report s = max(sxx) ‹in› MPa', 'follows `as`', 'as MPa'],
  ['report s = max(sxx) ‹MPa›', '`as MPa`', 'as MPa'],
  ['report s = ux ‹on› x == 0', '`mean(ux on …)`'],
  ['‹expect max(sxx) = 1 MPa›', 'within 1 %', 'within 1 %'],
  ['expect max(sxx) ‹==› 1 MPa within 1 %', 'single `=`', ') = 1 MPa'],
  ['expect max(sxx) = 1 MPa ‹+-› 1 %', '`within`', 'within 1 %'],
  ['‹//› a note', 'starts with `#`', '# a note'],
  ['‹This› is my plate', 'comment', '# This'],
  ['‹solve›', 'Remove this line'],
  ['‹L› = 10 mm\nlet w = 2 * L', '`let`', 'let L'],
  ['let a = x‹**›2', '`^`', 'x^2'],
  ['let a = x‹²›', '`^2`', 'x^2'],
  ['let a = 2‹(›1 + 2)', '`*`', '2 * (1'],
  ['let a = if x > 0 then ‹1›', 'both cases'],
  ['let a ‹=›\nlet b = a', 'Expected a value'],
  ['let a = 1 ‹let› b = 2\nlet c = b', 'own line', '1; let b'],
  ['let ‹if› = 1', 'word of the language'],
  ['let a = 1‹\0›', 'U+0000'],
  ['let a = ‹1_000› mm', 'no `_`', '1000 mm'],
  ['‹Exact›, and checked by hand', '`exact`?'],
  ['‹def1› b = 1 m\nlet c = b', 'No statement'],
  ['expect energy = 1 N ‹within›;\n0.1 %', 'Expected a value'],
  [
    '0.3 } → 0.3 ‹thickness› = 1 mm }\nat (0, 0) { force = (1 N, 0) }',
    'new setting',
    '0.3; thickness',
  ],
  ['let a = ‹|›x|', '`abs'],
  ['let a = x > 0 ‹?› 1 : 2', '`if'],
  ['let a = x\n‹+› y\n+ x', 'line above', 'x +\ny +\nx'],
  ['let a = (1, 2)‹[›0]', '`.x`'],
  ['at 0‹,› 0 { fixed }', 'in brackets'],
  ['steel { → steel ‹=› {', 'before a block', 'steel  {'],
  ['steel { → steel ‹on› x < 1 m {', 'follows `in`', 'steel in'],
  ['domain → domain ‹plate =›', 'no name', 'domain  rectangle'],
  ['rectangle((0, 0), (1 m, 1 m)) → ‹{› disc((0, 0), 1 m) }', 'The form is'],
  ['report a = max(sxx) as ‹N / mm^2›', 'no spaces', 'as N/mm^2'],
  ['report a = max(sxx) within 1 % ‹as› MPa', 'before `within`'],
  ['report a = reaction(‹at› (0, 0))', 'also for a point'],
])('one message for %j', (change, says, mended) => {
  expectMistake(changed(PLATE, change), 'syntax', says, mended);
});

test.each(['W/m K', 'W/(m K)', 'W/(m * K)', 'W / m / K', 'W m^-1 K^-1'])(
  '%s is refused',
  (unit) => {
    expectMistake(changed(WALL, `W/(m*K) → ‹${unit}›`), 'syntax', 'no spaces', '52 W');
  },
);

test('a stray setting is not mended into a let that does nothing', () => {
  expect(compiled(`${SQUARE}accuracy = 1 %`).diagnostics).toMatchObject([{ fixes: [] }]);
});

test('a half-typed file gives every other diagnostic', () => {
  const text = `physics plane_stress
let r = (10 mm +
domain rectangle((0, 0), (1 m, 1 m)) - disc((0, 0), r)
material steel {
  young =
  poisson = 0.7
on x == { presure = 1 MPa }
report peak = max(von_mises) as kg`;
  const found = compiled(text).diagnostics.map(({ code, range }) => [
    text.slice(0, range.start).split('\n').length,
    code,
  ]);
  expect(found).toEqual([
    [2, 'syntax'],
    [4, 'syntax'],
    [5, 'syntax'],
    [6, 'out-of-range'],
    [7, 'syntax'],
    [7, 'unknown-setting'],
    [8, 'unit-mismatch'],
  ]);
});

describe('encodings', () => {
  const text = 'let t = 20 °C # 5 µm – 3 €';
  const little = Buffer.from(text, 'utf16le');
  const big = Buffer.from(little).swap16();
  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16 LE with a mark', Buffer.from([0xff, 0xfe, ...little])],
    ['UTF-16 BE with a mark', Buffer.from([0xfe, 0xff, ...big])],
    ['UTF-16 LE', little],
    ['UTF-16 BE', big],
    ['Windows-1252', Buffer.from('let t = 20 \xb0C # 5 \xb5m \x96 3 \x80', 'latin1')],
    ['UTF-8 with a stray byte', Buffer.from([...Buffer.from(text.slice(0, -1)), 0x80])],
  ])('%s', (_, bytes) => expect(decodeText(bytes)).toBe(text));

  test('two signs of Windows-1252 are not taken for one of UTF-8', () => {
    for (const written of ['let maß\xa0= 20 °C', '# Ø² in µm, at 20 °C'])
      expect(decodeText(Buffer.from(written, 'latin1'))).toBe(written);
  });
});
