// What inspection finds before any solve.
import { expect, test } from 'vitest';
import { lacksGmsh } from '../formats/tools';
import { run } from '../solve-text';

const PLATE = `physics plane_stress
domain rectangle((0, 0), (2, 1))
material m { young = 1; poisson = 0.3 }
`;
const BLOCK = `physics elasticity
domain box((0, 0, 0), (2, 1, 1))
material m { young = 1; poisson = 0.3 }
mesh { cells = 2 }
`;
const SQUARE = 'physics diffusion\ndomain rectangle((0, 0), (1, 1))\n';
const HELD_SQUARE = `${SQUARE}on x == 0 { u = 0 }\n`;

const inspect = (text) => run(text, { kind: 'inspect' });

function expectOnly(text, code, words, line) {
  const { findings, outcome } = inspect(text);
  expect(findings).toMatchObject([{ code, message: expect.stringContaining(words) }]);
  if (line) expect(findings[0].line).toBe(line);
  expect(outcome).toBe('invalid');
}

test.each([
  [PLATE, 'slide along x, slide along y, and rotate,'],
  [`${PLATE}on x == 0 { ux = 0 }`, 'free to slide along y, so'],
  [`${PLATE}at (2, 1) { fixed }`, 'free to rotate about (2, 1), so'],
  [`${PLATE}on y == 0 { ux = 0 }\non x == 2 { uy = 0 }`, 'free to rotate about (2, 0), so'],
  [`${PLATE}on y == 0 { normal_stiffness = 1 }`, 'free to slide along x, so'],
  [`${PLATE}on x == 0 or x == 2 { periodic = (2, 0) }`, 'slide along x and slide along y, so'],
  [`${BLOCK}on y == 1 and z == 1 { fixed }`, 'an axis along x through (1, 1, 1)'],
  [`${BLOCK}on x == 0 or y == 0 { symmetry }`, 'free to slide along z, so'],
  [`${SQUARE}material m { conductivity = 1 }`, 'any constant level of u'],
  [`${SQUARE}material m { conductivity = 1 }\non x == 0 { transfer = 0; ambient = 1 }`, 'level'],
  [
    `physics plane_stress
     domain disc((1, 2), 1)
     material m { young = 1; poisson = 0.3 }
     on boundary { symmetry }`,
    'free to rotate about (1, 2), so',
  ],
  [
    `physics plane_stress
     domain polygon([(0, 0), (4, 3), (0, 3)])
     material m { young = 1; poisson = 0.3 }
     on 3 * x == 4 * y { symmetry }`,
    '0.8, ',
  ],
  [
    `physics diffusion
     domain rectangle((0, 0), (1, 1)) + rectangle((2, 0), (3, 1))
     material m { conductivity = 1 }
     material sink in x < 0.5 { conductivity = 1; absorption = 1 }`,
    'The part between (2, 0) and (3, 1)',
  ],
])('a free motion is named (%#)', (text, words) => {
  expectOnly(text, 'unconstrained', words);
});

test.each([PLATE, `${PLATE}on x == 0 { ux = 0 }\n`, BLOCK])(
  'the suggested support mends the problem (%#)',
  (text) => {
    const [{ remedies }] = inspect(text).findings;
    expect(inspect(text + remedies[0].statement).findings).toEqual([]);
  },
);

test('a very slender beam is held by its end', () => {
  const beam = PLATE.replace('(2, 1)', '(1e6, 1)');
  expect(inspect(`${beam}on x == 0 { fixed }\nmesh { cells = (50, 1) }`).findings).toEqual([]);
});

test.skipIf(lacksGmsh)('a probe on a ball is in the body at order 1', () => {
  const text = `physics diffusion
    domain sphere((0, 0, 0), 5)
    material m { conductivity = 1 }
    on boundary { u = x }
    mesh { order = 1 }
    report probe = u at (3, 4, 0) + u at (0, 3, 4) + u at (4, 0, 3)`;
  expect(run(text, { kind: 'inspect', gmsh: 'gmsh' }).findings).toEqual([]);
});

test.each([1, 2])('a probe is judged by the true curve at order %i', (order) => {
  const at = (radius) => `physics diffusion
    domain disc((0, 0), 2) - disc((0, 0), 1)
    material m { conductivity = 1 }
    material inner in disc((0, 0), 1.5) { conductivity = 2 }
    on boundary { u = 0 }
    mesh { order = ${order} }
    report probe = u at (${radius} * cos(0.1), ${radius} * sin(0.1))`;
  for (const radius of [1, 1.499, 1.5, 1.501, 2]) expect(inspect(at(radius)).findings).toEqual([]);
  for (const radius of [0, 0.998, 2.002]) expectOnly(at(radius), 'point-outside', 'outside', 7);
});

test.each([
  ['conductivity = x - 0.5', 'out-of-range', 'conductivity must be above 0'],
  ['conductivity = sqrt(x - 0.5)', 'not-finite', 'This fails at (0.'],
  ['conductivity = ((1, 2*x), (2*x, 1))', 'out-of-range', 'positive definite'],
])('%s is refused on its line', (setting, code, words) => {
  expectOnly(`${HELD_SQUARE}material m { ${setting} }`, code, words, 4);
});

test.each([
  [`${PLATE}on x == 0 { fixed }\nreport r = reaction(on x == 2)`, 'no-support', 'no support'],
  [`${PLATE}on x == 0 { fixed }\nin domain { gravity = (0, -1) }`, 'missing-setting', 'density'],
  [`${PLATE}mesh { cells = 2 }\nat (0.3, 0) { fixed }`, 'point-off-mesh', 'nearest is at (0, 0)'],
  [`${PLATE}on x == 0 { fixed }\non x == 2 { ux = 1 / y }`, 'not-finite', 'at (2, 0)'],
  [`${PLATE}on x == 0 { fixed }\nmesh { refine = 14 }`, 'too-large', 'GB'],
  [`${PLATE}on x == 0 { fixed }\nadapt { max_unknowns = 5 }`, 'too-large', 'max_unknowns'],
  [`${PLATE}on x == 0 { fixed }\non x == 7 { fixed }`, 'empty-selector', 'x'],
  [`${PLATE}\non x == 7 { fixed }`, 'empty-selector', 'x'],
  [`${PLATE}\nat (7, 7) { fixed }`, 'point-outside', 'x runs from 0 to 2'],
  [
    `${PLATE}on x == 0 { fixed }\nsolver { method = direct; preconditioner = jacobi }`,
    'conflicting-settings',
    'no preconditioner',
  ],
])('one mistake gives one finding on its line (%#)', (text, code, words) => {
  expectOnly(text, code, words, 5);
});
