import { expect, test } from 'vitest';
import { solve } from '../solve-text';

const VORTEX = '(2*(2*y - 1) * (1 - (2*x - 1)^2), -2*(2*x - 1) * (1 - (2*y - 1)^2))';

const square = (conductivity, velocity, cells) => `physics diffusion
  domain rectangle((0, 0), (1, 1))
  material m { conductivity = ${conductivity}; velocity = ${velocity} }
  in domain { source = 1 }
  on boundary { u = 0 }
  mesh { cells = ${cells} }`;

test.each([
  [1, '(1, -0.5)', 10],
  [1e-3, '(1, -0.5)', 15],
  [1e-6, '(1, -0.5)', 30],
  [1e-3, VORTEX, 20],
])('multigrid needs few iterations for k = %d and b = %s', (conductivity, velocity, most) => {
  for (const cells of [32, 96]) {
    const { solver, last } = solve(square(conductivity, velocity, cells));
    expect([solver.method, solver.preconditioner]).toEqual(['gcr', 'multigrid']);
    expect(last.iterations).toBeLessThanOrEqual(most);
  }
});

test('a vortex that stalls multigrid is handed to the direct solver', () => {
  expect(solve(square(1e-6, VORTEX, 48)).solver.method).toBe('direct');
});

/** Beside a wall x = 0 that is 1 above y = 0.7 and 0 below, by the Poisson kernel of the half-plane. */
function frontAt(x, y, conductivity, angle) {
  const rate = 1 / (2 * conductivity);
  const STEP = 1e-4;
  let sum = 0;
  for (let wall = 0.7 + STEP / 2; wall < 1; wall += STEP) {
    const distance = Math.hypot(x, y - wall);
    const downstream = x * Math.cos(angle) + (y - wall) * Math.sin(angle);
    const z = rate * distance;
    // K1(z) e^z, for large z.
    const bessel = Math.sqrt(Math.PI / (2 * z)) * (1 + 3 / (8 * z));
    sum += ((rate * x) / (Math.PI * distance)) * bessel * Math.exp(rate * downstream - z) * STEP;
  }
  return sum;
}

test('a front that starts at a jump is resolved, with a thin outflow layer left out', () => {
  const { values, reports, codes } = solve(`physics diffusion
    domain rectangle((0, 0), (1, 1))
    material m { conductivity = 3e-4; velocity = (cos(pi/3), -sin(pi/3)) }
    on boundary { u = 0 }
    on y == 1 or (x == 0 and y > 0.7) { u = 1 }
    report front = u at (0.2, 0.7 - 0.2 * sqrt(3))
    report behind = u at (0.7, 0.6)`);
  const truth = frontAt(0.2, 0.7 - 0.2 * Math.sqrt(3), 3e-4, -Math.PI / 3);
  expect(Math.abs(values.front - truth)).toBeLessThan(reports.front.error);
  expect(reports.front.error).toBeLessThan(0.01);
  expect(Math.abs(values.behind - 1)).toBeLessThan(1e-4);
  expect(codes).toContain('unresolved-layer');
});
