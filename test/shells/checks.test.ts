// What is told of a shell while it is typed.
import { expect, test } from 'vitest';
import { expectMistake } from '../language/check';
import { run } from '../solve-text';
import { hemisphere, plate, tube } from './cases';

const HELD = 'on boundary { clamped }';
const shell = (ranges, surface, thickness = 0.01) => `physics shell
  material m { young = 1; poisson = 0.3 }
  shell s(${ranges}) { surface = ${surface}; thickness = ${thickness} }`;
const SQUARE = 'a in 0 .. 1, b in 0 .. 1';

test.each([
  ['a pole', hemisphere(90), 'degenerate-surface', 3, '90 deg)'],
  [
    'a fold inside',
    `${shell(SQUARE, '((a - 0.31)^3, b, 0)')}\n${HELD}`,
    'degenerate-surface',
    3,
    '(0.31',
  ],
  [
    'a kink',
    `${shell(SQUARE, '(a, b, abs(a - 0.3))')}\n${HELD}`,
    'not-smooth',
    3,
    'kink at (a, b) = (0.3,',
  ],
  [
    'a seam left ajar',
    `${shell('a in 0 .. 6.283, b in 0 .. 1', '(cos(a), sin(a), b)')}\n${HELD}`,
    'open-seam',
    3,
    '2 * pi',
  ],
  ['a support on the seam', `${tube()}\non a == 0 { clamped }`, 'empty-selector', 4, 'joined'],
  ['one hinge', `${plate()}\non a == 0 { hinged }`, 'unconstrained', 3, 'y'],
  ['diaphragms alone', `${tube()}\non boundary { diaphragm }`, 'unconstrained', 3, 'along z'],
  ['a thick tube', `${tube(0.3)}\n${HELD}`, 'thick-shell', 3, '0.3 of the radius'],
  [
    'a thickness that ends',
    `${shell(SQUARE, '(a, b, 0)', '0.01 * (0.5 - a)')}\n${HELD}`,
    'out-of-range',
    3,
    'fails at',
  ],
  [
    'a locking grid',
    `${hemisphere(72)}\nmesh { cells = (4, 4); element = adini }`,
    'locking',
    10,
    'bfs',
  ],
  [
    'a false symmetry',
    `${shell(SQUARE, '(a + b, b, 0)')}\non a == 0 { symmetry }\non a == 1 { clamped }`,
    'not-symmetric',
    4,
    'right angle',
  ],
  [
    'a probe outside',
    `${plate()}\n${HELD}\nreport w = uz at (2, 0)`,
    'point-outside',
    5,
    'a from 0 to 1',
  ],
  ['a round outline', `${plate('disc((0, 0), 1)')}\n${HELD}`, 'invalid-shape', 3, 'polar'],
  [
    'gravity without a density',
    `${plate()}\n${HELD}\nin domain { gravity = (0, 0, 1) }`,
    'missing-setting',
    5,
    'density',
  ],
  [
    'too many cells',
    `${plate()}\n${HELD}\nmesh { cells = (1000, 1000) }`,
    'too-large',
    5,
    'memory',
  ],
])('%s is told on its line', (_name, text, code, line, words) => {
  const { findings } = run(text, { kind: 'inspect' });
  expect(findings).toMatchObject([{ code, line, message: expect.stringContaining(words) }]);
});

test("Adini's element passes on a grid that is fine enough", () => {
  const text = `${hemisphere(72)}\nmesh { cells = (16, 16); element = adini }`;
  expect(run(text, { kind: 'inspect' }).findings).toEqual([]);
});

test('what a shell cannot honour is refused', () => {
  expectMistake(`${plate()}\nsolver { preconditioner = ‹amg› }`, 'not-supported', 'shells');
  expectMistake(`${plate()}\n‹exact› uz = 0`, 'not-supported', 'exact');
});

test('a point has the units of the parameters', () => {
  const text = `physics shell
    material m { young = 1 GPa; poisson = 0.3 }
    shell s(a in 0 .. 90 deg, b in 0 .. 2 m) { surface = (1 m * cos(a), 1 m * sin(a), b); thickness = 1 mm }`;
  expectMistake(`${text}\nreport w = un at (‹1 m›, 1 m)`, 'unit-mismatch', 'first parameter');
});
