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
