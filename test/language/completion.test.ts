import { expect, test } from 'vitest';
import { completionAt } from '../../server/language/services/completion';
import { atCursor, PLATE, SQUARE, WALL } from './check';

const GROUPS = [
  { name: 'left side', number: 1, dimension: 1 },
  { number: 2, dimension: 1 },
  { name: 'core', number: 3, dimension: 2 },
];

const NAMES = `${PLATE}let r = 1 mm\nlet hole = disc((0, 0), r)\nlet f(a) = a\nreport peak = max(sxx)\n`;

function completed(marked) {
  const { model, offset, text } = atCursor(marked);
  const { range, proposals = [] } = completionAt(model, offset, GROUPS) ?? {};
  const replaced = range && text.slice(range.start, range.end);
  return { labels: proposals.map(({ label }) => label), proposals, replaced };
}

test.each([
  ['', '┃', 'physics let domain', ''],
  [PLATE, 'ma┃', 'material on mesh', 'physics domain young'],
  ['', 'physics he┃', 'heat elasticity', 'let'],
  [PLATE, 'on y == 0 { ┃ }', 'fixed ux traction', 'uz young T x'],
  [PLATE, 'on y == 0 { ux = 0; ┃', 'uy pressure', 'ux fixed'],
  [WALL, 'on y == 0 {\n  ┃\n}', 'T flux', 'fixed'],
  [WALL, 'in domain { s┃ }', 'source', 'flux'],
  [PLATE, 'solver { method = ┃ }', 'cg direct', 'jacobi pi'],
  [PLATE, 'solver { preconditioner = multigrid { ┃ } }', 'cycle', 'method'],
  [PLATE, 'compare [jacobi, ┃]', 'multigrid cg richardson', 'zero sin'],
  [PLATE, 'compare [multigrid { cycle = ┃ }]', 'V W', 'jacobi'],
  [PLATE, 'on y == 0 { pressure = 3 ┃ }', 'MPa bar psi', 'mm kN'],
  [PLATE, 'on y == 0 { traction = (3 k┃', 'kPa', 'kN'],
  [PLATE, 'on y == 3 ┃ { fixed }', 'mm inch and', 'MPa'],
  [PLATE, 'in disc((0, 0), 3 m┃) { fixed }', 'mm', 'MPa'],
  [PLATE, 'let p = 3 ┃\non y == 0 { pressure = p }', 'MPa', 'mm'],
  [PLATE, 'let p = 3 ┃', 'MPa mm degC', ''],
  [PLATE, 'adapt { accuracy = 1 ┃ }', '%', 'mm'],
  [PLATE, 'report a = max(ux) as ┃', 'mm µm', 'MPa at'],
  [WALL, 'report a = max(T) as d┃', 'degC K', 'mm'],
  [SQUARE, 'report a = estimate as ┃', '%', 'mm'],
  [PLATE, 'report a = ux ┃', 'at as within', 'mm then'],
  [PLATE, 'report a = max(ux) within 1 % ┃', '', 'as within'],
  [PLATE, 'let a = if x > 0 ┃', 'then and', 'else'],
  [PLATE, 'expect energy = 1 J/m ┃', 'within', 'as'],
  [NAMES, 'on y == 0 { ux = ┃ }', 'r f x normal sin', 'hole peak sxx disc energy boundary z'],
  [NAMES, 'on ┃', 'hole steel boundary x disc group(2)', 'peak sxx box "core"'],
  [NAMES, 'report b = ┃', 'peak sxx energy reaction r', 'b hole T'],
  [NAMES, 'report b = max(sxx in ┃)', 'steel hole "core"', 'sxx'],
  [NAMES, 'let g(p, q) = ┃', 'p q f', 'g'],
  [NAMES, 'sweep ┃', 'r', 'hole f'],
  [NAMES, 'exact ┃', 'displacement ux', 'sxx'],
  [NAMES, 'report b = displacement.┃', 'x y', 'z r'],
  [SQUARE, 'let a = file("a.msh", unit = ┃)', 'mm', 'pi'],
])('%#: %s%j', (base, marked, offered, withheld) => {
  const { labels } = completed(base + marked);
  expect(labels).toEqual(expect.arrayContaining(offered.split(' ').filter(Boolean)));
  expect(labels.filter((label) => withheld.split(' ').includes(label))).toEqual([]);
});

test.each([
  '# a comm┃',
  'let ┃',
  'let f(a, ┃) = 1',
  'report ┃',
  'let a = 1┃0',
  'let a = file("┃")',
])('nothing in %j', (marked) => {
  expect(completed(PLATE + marked).labels).toEqual([]);
});

test.each([
  ['on "le┃ft" { fixed }', ['left side'], 'left'],
  ['on "le┃', ['left side'], 'le'],
  ['in "┃" { fixed }', ['core'], ''],
])('in quotes the groups of the mesh: %j', (marked, labels, replaced) => {
  expect(completed(PLATE + marked)).toMatchObject({ labels, replaced });
});

test('a whole word or unit is replaced', () => {
  expect(completed(`${PLATE}on y == 0 { pre┃ss }`).replaced).toBe('press');
  expect(completed(`${PLATE}on y == 0 { pressure = 1N/m┃ }`).replaced).toBe('N/m');
});

test('what is missing comes first, with a template of the right size', () => {
  expect(completed(`${WALL}on y == 0 { transfer = 0; ┃ }`).labels[0]).toBe('ambient');
  const { proposals } = completed(`${PLATE}at (0, 0) { ┃ }`);
  expect(proposals[0]).toMatchObject({
    template: 'force = (${1:0}, ${2:0})',
    detail: expect.stringContaining('N/m'),
  });
});
