import { expect, test } from 'vitest';
import { formatText } from '../../server/language';

test.each([
  [
    'spaces',
    'on x==0and y<1mm{ux=-1mm;uy=f( 1,2 ) .x}',
    'on x == 0 and y < 1 mm { ux = -1 mm; uy = f(1, 2).x }',
  ],
  ['products as written', 'let a=2*pi * x/3+b *c', 'let a = 2*pi * x/3 + b * c'],
  [
    'powers, ranges and lists',
    'let a=f(x ^ -2,0..1,[ 1,2 ],30 °)',
    'let a = f(x^-2, 0 .. 1, [1, 2], 30°)',
  ],
  ['a bracket after a keyword', 'at(0,0){}\ndomain(a)-b', 'at (0, 0) { }\ndomain (a) - b'],
  ['a bracket that is no unit', 'let a = 1 W/( m*K )', 'let a = 1 W / (m*K)'],
  ['a division that is no unit', 'let a = 10 mm /h', 'let a = 10 mm / h'],
  [
    'blank lines',
    '\n\nlet a = 1  \n\n\n\nmesh {\n\norder = 1\n\n}\n\n',
    'let a = 1\n\nmesh {\n  order = 1\n}',
  ],
  [
    'nested blocks',
    'solver {\np = m {\ncycle = W\n}\n}',
    'solver {\n  p = m {\n    cycle = W\n  }\n}',
  ],
  [
    'continued lines',
    'domain a -\nb - f([\n1,\n2\n])',
    'domain a -\n  b - f([\n    1,\n    2\n  ])',
  ],
  ['a block after a continued head', 'on a or\nb {\nfixed\n}', 'on a or\n  b {\n  fixed\n}'],
  [
    'comments',
    '  # top\nmesh { # head\n# first\na = 1# one\nbcd = 2   # two\n    # last\n}',
    '# top\nmesh { # head\n  # first\n  a = 1   # one\n  bcd = 2 # two\n  # last\n}',
  ],
])('%s', (_, text, formatted) => {
  expect(formatText(text)).toBe(`${formatted}\n`);
  expect(formatText(formatted)).toBe(`${formatted}\n`);
});

test('keeps Windows line ends and takes the indentation it is given', () => {
  expect(formatText('mesh {\r\norder=1\r\n}', '\t')).toBe('mesh {\r\n\torder = 1\r\n}\r\n');
});

test('leaves text with a syntax error alone', () => {
  expect(formatText('let a=(1')).toBeUndefined();
});
