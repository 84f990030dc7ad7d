import { expect, test } from 'vitest';
import { expectNear, solve } from '../solve-text';

const plate = (load, solver) => `physics plane_stress
  domain rectangle((0, 0), (2 m, 1 m))
  material steel { young = 210 GPa; poisson = 0.3 }
  on x == 0 { fixed }
  on x == 2 m { traction = (0, ${load} Pa) }
  mesh { order = 1; cells = 8 }
  solver { ${solver} }
  report tip = uy at (2 m, 1 m)`;

test('a random start needs no load, and its seed decides the residuals', () => {
  const [first, again, other] = [1, 1, 2].map((seed) =>
    solve(plate(0, `preconditioner = jacobi; start = random { seed = ${seed} }; tolerance = 1e-6`)),
  );
  expect(first.last.residuals[0]).toBeCloseTo(1, 12);
  expect(first.last.iterations).toBeGreaterThan(10);
  expect(again.last.residuals).toEqual(first.last.residuals);
  expect(other.last.residuals).not.toEqual(first.last.residuals);
  expect(first.last.estimate).toBe(0);
  expect(Math.abs(first.values.tip)).toBe(0);
});

test('a random start does not drown a small solution', () => {
  const [random, direct] = ['preconditioner = jacobi; start = random', 'method = direct'].map(
    (solver) => solve(plate(1, solver)).values.tip,
  );
  expectNear(random, direct, 1e-6);
});
