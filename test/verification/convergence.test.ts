import { describe, expect, test } from 'vitest';
import { solve } from '../solve-text';
import { CHECKERBOARD, CURVED, ON_CUBE, ON_SQUARE, SINGULAR } from './manufactured';

const ORDERS = [1, 2, 3];

function expectHonestEstimate({ estimate, trueError }) {
  expect(estimate / trueError).toBeGreaterThan(0.7);
  expect(estimate / trueError).toBeLessThan(1.5);
}

/** The error in the energy norm halves `order` times when the edges are halved. */
function expectRate(text, order, settings, largestError) {
  const [coarse, fine] = [0, 1].map(
    (refine) => solve(`${text}\nmesh { order = ${order}; refine = ${refine}; ${settings} }`).last,
  );
  expect(Math.log2(coarse.trueError / fine.trueError)).toBeGreaterThan(order - 0.15);
  expect(fine.trueError).toBeLessThan(largestError);
  [coarse, fine].forEach(expectHonestEstimate);
}

describe.each(ORDERS)('order %i', (order) => {
  // Interpolation of a wave of number k errs by about (k h)^p / p!.
  const bound = (waveNumber, h) => (waveNumber * h) ** order / [1, 2, 6][order - 1];

  describe.each(['triangle', 'quadrilateral'])('on a grid, %s', (shape) => {
    test.each(Object.keys(ON_SQUARE))('%s converges at the full rate', (physics) => {
      expectRate(ON_SQUARE[physics], order, `cells = 8; shape = ${shape}`, bound(Math.PI, 1 / 16));
    });
  });

  describe.each(['tetrahedron', 'hexahedron', 'prism'])('on a grid, %s', (shape) => {
    test.each(Object.keys(ON_CUBE))('%s converges at the full rate', (physics) => {
      const cells = order === 1 ? 4 : 2;
      expectRate(
        ON_CUBE[physics],
        order,
        `cells = ${cells}; shape = ${shape}`,
        bound(2, 0.5 / cells),
      );
    });
  });

  test.each(Object.keys(CURVED))('curved cells keep the rate on the %s', (name) => {
    expectRate(CURVED[name], order, 'size = 0.2', bound(2, 0.1));
  });

  test.each(Object.keys(SINGULAR))('adaptation restores the rate at a %s', (name) => {
    const accuracy = [0.01, 0.001, 0.0001][order - 1];
    const { steps, last } = solve(
      `${SINGULAR[name]}\nmesh { order = ${order} }\nadapt { accuracy = ${accuracy} }`,
    );
    const earlier = steps.findLast(({ estimate }) => estimate > 3 * last.estimate);
    const slope =
      Math.log(earlier.trueError / last.trueError) / Math.log(last.unknowns / earlier.unknowns);
    expect(slope).toBeGreaterThan(0.9 * (order / 2));
    expect(last.estimate).toBeLessThanOrEqual(accuracy);
    expectHonestEstimate(last);
  });

  test('the estimate is honest in a nearly incompressible body', () => {
    const { last, codes } = solve(`physics plane_strain
      domain rectangle((0, 0), (1, 1))
      material rubber { young = 1.4999; poisson = 0.4999 }
      let swirl = (sin(pi*x) * cos(pi*y), -cos(pi*x) * sin(pi*y))
      in domain { force = pi^2 * swirl }
      on x == 0 or y == 0 { ux = swirl.x; uy = swirl.y }
      on x == 1 { traction = (-pi * cos(pi*y), 0) }
      on y == 1 { traction = (0, pi * cos(pi*x)) }
      exact displacement = swirl
      mesh { order = ${order}; size = 0.2; element = lagrange }`);
    expectHonestEstimate(last);
    expect(codes).toContain('locking');
  });

  test.each([1e-8, 1e8])('the estimate is honest at a round inclusion of contrast %d', (k) => {
    const { last } = solve(`physics diffusion
      domain rectangle((-3, -2), (2, 3))
      material m { conductivity = 1 }
      material core in disc((0, 0), 1) { conductivity = ${k} }
      let squared = x^2 + y^2
      let known = x + ${(1 - k) / (1 + k)} * x / squared
      on boundary { u = known }
      exact u = if squared < 1 then ${2 / (1 + k)} * x else known
      mesh { order = ${order}; size = 0.4 }`);
    expectHonestEstimate(last);
  });

  test('the estimate is honest at the cross point of a checkerboard', () => {
    const { steps } = solve(
      `${CHECKERBOARD.text}\nmesh { order = ${order} }\nadapt { accuracy = 20 % }`,
    );
    // The solution minimises the energy, so the excess over the true one is the squared error.
    const { energy, estimate } = steps.at(-1);
    expectHonestEstimate({ estimate, trueError: Math.sqrt(energy / CHECKERBOARD.energy - 1) });
  });

  test.each(Object.keys(SINGULAR))('the estimate is honest on a fixed mesh at a %s', (name) => {
    expectHonestEstimate(solve(`${SINGULAR[name]}\nmesh { order = ${order}; size = 0.25 }`).last);
  });
});
