import { expect, test } from 'vitest';
import { expectNear, solve } from '../solve-text';
import { wall } from './patch-cases';

test.each([
  'auxiliary_space',
  'auxiliary_space { variant = diagonal }',
  'spectral_amli',
  'spectral_amli { partition = linear; damping = 0.25 }',
])('%s agrees with the direct solver on curved materials', (choice) => {
  const [own, direct] = [`preconditioner = ${choice}`, 'method = direct'].map((solver) =>
    solve(wall(solver)),
  );
  expect(own.solver.levels.length).toBeGreaterThan(1);
  expect(own.last.iterations).toBeLessThan(30);
  expectNear(own.values.hottest - 300, direct.values.hottest - 300, 1e-7);
});

test.each([
  ['auxiliary_space', 1e6, 15],
  ['auxiliary_space { max_levels = 2 }', 1e8, 25],
  ['spectral_amli', 1e8, 35],
])('%s does not stall on conductive clusters of contrast %d', (choice, contrast, most) => {
  const { last } = solve(`physics diffusion
    domain rectangle((0, 0), (1, 1))
    material m { conductivity = if random(3, 32) < 0.3 then ${contrast} else 1 }
    in domain { source = 1 }
    on x == 0 { u = 0 }
    mesh { order = 1; cells = 32 }
    solver { preconditioner = ${choice}; tolerance = 1e-8; max_iterations = 100 }`);
  expect(last.iterations).toBeLessThanOrEqual(most);
});
