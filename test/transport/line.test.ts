import { expect, test } from 'vitest';
import { compile } from '../../server/language';
import { expectNear, run, solve } from '../solve-text';
import { areaOf, recorded } from '../views/recorded';

test.each([1, 2, 3])('order %d converges at its rate on a line', (order) => {
  const [coarse, fine] = [8, 16].map(
    (cells) =>
      solve(`physics diffusion
        domain interval(0, 2)
        material m { conductivity = 1 + x; velocity = 3; absorption = 2 }
        in domain { source = (3 + x) * sin(x) + 2 * cos(x) }
        on x == 0 { u = 0 }
        on x == 2 { flux = 3 * cos(2) }
        mesh { cells = ${cells}; order = ${order} }
        exact u = sin(x)`).last,
  );
  expect(Math.log2(coarse.trueError / fine.trueError)).toBeCloseTo(order, 1);
  expectNear(fine.estimate, fine.trueError, 0.2);
});

test('the mesh follows selectors, jumps and point sources, over several intervals', () => {
  const { values, codes } = solve(`physics diffusion
    domain interval(0, 3) - interval(1, 2)
    material m { conductivity = if x < 0.37 then 1 else 2 }
    on x == 0 or x == 3 { u = 0 }
    at 0.81 { source = 1 }
    in x > 2.3 { source = 1 }
    mesh { size = 0.4; refine = 1 }
    report left = u at 1
    report right = reaction(on x == 3)
    report out = integral(dot(flux, normal) on boundary)`);
  expectNear(values.left, 0.37 + 0.44 / 2, 1e-10);
  expectNear(values.right, -0.7, 1e-10);
  expectNear(values.out, 1.7, 1e-10);
  expect(codes).toEqual([]);
});

test.each([
  ['material m { conductivity = 1; velocity = (1, 0) }', 'type-mismatch'],
  ['material m { conductivity = y }', 'unknown-name'],
  ['material m in disc((0, 0), 1) { conductivity = 1 }', 'type-mismatch'],
  ['material m { conductivity = 1; absorption = -1 }', 'out-of-range'],
])('on a line, %s is a mistake', (text, code) => {
  const { diagnostics } = compile(`physics diffusion\ndomain interval(0, 1)\n${text}`, {
    folder: '.',
  });
  expect(diagnostics.map((diagnostic) => diagnostic.code)).toEqual([code]);
});

test('the exact element is refused in the plane', () => {
  const text = `physics diffusion
    domain rectangle((0, 0), (1, 1))
    material m { conductivity = 1 }
    mesh { element = exact }`;
  expect(run(text).findings).toMatchObject([{ code: 'unmet-need', line: 4 }]);
});

test.each(['mesh { cells = 3; element = exact }', 'adapt { accuracy = 0.01 % }'])(
  'the plot follows a thin layer with %s',
  (settings) => {
    const { view, last } = recorded(`physics diffusion
      domain interval(1, 2)
      material m { conductivity = 1e-5; velocity = 1 }
      on x == 1 { u = 0 }
      on x == 2 { u = 1 }
      ${settings}`);
    const { bounds, parts } = view({ kind: 'model' });
    const path = { kind: 'line', from: bounds.low, to: bounds.high };
    const { distances, values } = view({ kind: 'profile', subject: last('u'), path });
    const misses = values.map((value, at) => Math.abs(value - Math.exp(1e5 * (distances[at] - 2))));
    expect(Math.max(...misses)).toBeLessThan(1e-4);
    expect(values.filter((value) => value > 0.1 && value < 0.9).length).toBeGreaterThan(20);
    expect([distances[0], distances.at(-1)]).toEqual([1, 2]);
    expectNear(
      areaOf(view({ kind: 'surface', subject: last('flux') })),
      bounds.high[1] - bounds.low[1],
      1e-5,
    );
    expect(parts.flatMap(({ glyphs }) => glyphs.map(({ reach }) => reach[0]))).toEqual([-1, 1]);
  },
);
