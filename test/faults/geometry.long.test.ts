// Awkward bodies, solved. test/meshing looks at their meshes.
import { expect, test } from 'vitest';
import { run, solve } from '../solve-text';

const { PI, tan } = Math;
const SQUARE = 'rectangle((0, 0), (1, 1))';
const BOX = 'box((0, 0, 0), (1, 1, 1))';

function expectWithinBar({ components: [value], error }, exact) {
  expect(error).not.toBeNull();
  expect(Math.abs(value - exact)).toBeLessThanOrEqual(error + 1e-9 * Math.abs(exact));
  expect(error).toBeLessThan(0.01 * Math.abs(exact));
}

test.each([
  ['tangent circles', 'disc((0, 0), 1) - disc((0.5, 0), 0.5)', 0.75 * PI],
  ['tangent holes', `${SQUARE} - disc((0.3, 0.5), 0.2) - disc((0.7, 0.5), 0.2)`, 1 - 0.08 * PI],
  [
    'coincident edges',
    `${SQUARE} + rectangle((1, 0), (2, 1)) - rectangle((0, 0), (0.5, 0.5))`,
    1.75,
  ],
  ['a corner of 1 degree', 'polygon([(0, 0), (1, 0), (1, tan(1 deg))])', tan(PI / 180) / 2],
  [
    'a notch of 1 degree',
    `${SQUARE} - polygon([(0.5, 0.5), (1, 0.5), (1, 0.5 + tan(1 deg) / 2)])`,
    1 - tan(PI / 180) / 8,
  ],
  ['a hole of a millionth', `${SQUARE} - disc((0.3, 0.5), 1e-6)`, 1],
  ['a step of a millionth', `${SQUARE} - rectangle((0.5, 0), (1, 1e-6))`, 1 - 5e-7],
  ['boxes with a common face', `${BOX} + box((1, 0, 0), (2, 1, 0.5))`, 1.5],
  [
    'a bore that touches a side',
    `${BOX} - cylinder((0.5, 0.25, 0), (0.5, 0.25, 1), 0.25)`,
    1 - PI / 16,
  ],
])('a linear field has its energy on %s', (_, shape, size) => {
  const { reports } = solve(`physics diffusion
    domain ${shape}
    material a { conductivity = 1 }
    on boundary { u = 3 * x + 4 * y }
    report squares = integral(dot(grad(u), grad(u)))`);
  expectWithinBar(reports.squares, 25 * size);
});

const PLACES = [
  ['micrometres', 1e-6, 0],
  ['kilometres', 1e4, 0],
  ['far from the origin', 1, 1e6],
  ['small and far from the origin', 1e-6, 1],
];

test.each(PLACES)('a heated disc: %s', (_, radius, offset) => {
  const { reports } = solve(`physics diffusion
    domain disc((${offset}, ${offset}), ${radius})
    material a { conductivity = 1 }
    in domain { source = 4 }
    on boundary { u = 0 }
    report total = integral(u)`);
  expectWithinBar(reports.total, (PI / 2) * radius ** 4);
});

test.each(PLACES)('a pulled block: %s', (_, side, offset) => {
  const [low, high] = [`${offset} m`, `${offset + side} m`];
  const { reports } = solve(`physics elasticity
    domain box((${low}, ${low}, ${low}), (${high}, ${high}, ${high}))
    material steel { young = 200 GPa; poisson = 0.3 }
    on x == ${low} or y == ${low} or z == ${low} { symmetry }
    on x == ${high} { pressure = -200 MPa }
    report stretch = mean(ux on x == ${high})`);
  expectWithinBar(reports.stretch, 1e-3 * side);
});

test.each(PLACES)('flow through a channel: %s', (_, side, offset) => {
  const [low, high] = [`${offset} m`, `${offset + side} m`];
  const { reports } = solve(`physics stokes
    domain rectangle((${low}, ${low}), (${high}, ${high}))
    material water { viscosity = 1e-3 Pa*s }
    on boundary { velocity = (1 m/s * (y - ${low}) * (${high} - y) / (${side} m)^2, 0) }
    report drop = mean(p on x == ${low}) - mean(p on x == ${high})`);
  expectWithinBar(reports.drop, 2e-3 / side);
});

test.each([
  ['a long thin gap', `${SQUARE} - rectangle((0.1, 1e-6), (0.9, 0.5))`, /\(.*, .*\)/],
  ['a disc lost in rounding', 'disc((1e15, 0), 1)', /./],
  ['a box lost in rounding', 'box((1e15, 0, 0), (1e15 + 1, 1, 1))', /./],
])('%s is refused on its line', (_, shape, words) => {
  const { findings, outcome } = run(`physics diffusion
    domain ${shape}
    material a { conductivity = 1 }
    in domain { source = 1 }
    on boundary { u = 0 }
    report a = integral(u)`);
  expect(findings).toMatchObject([{ line: 2, message: expect.stringMatching(words) }]);
  expect(outcome).toBe('invalid');
});
