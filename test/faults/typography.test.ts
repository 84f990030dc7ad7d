import { expect, test } from 'vitest';
import { formatText } from '../../server/language';
import { solve } from '../solve-text';

test('a typographic minus is a minus, in numbers, exponents and units too', () => {
  const { values } = solve(`physics heat
    domain interval(−1 m, 0)
    material a { conductivity = 5e−1 W*m^−1*K^−1 }
    on x == −1 m { T = −10 degC }
    on x == 0 { T = 300 K − 16.85 K }
    report flow = reaction(on x == 0)`);
  expect(values.flow).toBeCloseTo(10, 9);
});

test('typographic quotes are quotes', () => {
  const { values } = solve(`physics diffusion
    domain file(“../examples/methods/meshes/crossed-square.msh”)
    material a { conductivity = 1 }
    on boundary { u = x }
    report middle = u at (0.5, 0.5)`);
  expect(values.middle).toBeCloseTo(0.5, 6);
});

test('formatting makes them plain, but not within comments and texts', () => {
  expect(formatText('let a = −1 # “−1”\nlet b = „x−y“\n')).toBe(
    'let a = -1 # “−1”\nlet b = "x−y"\n',
  );
});
