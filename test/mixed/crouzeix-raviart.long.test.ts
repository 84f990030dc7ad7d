// Creusé, Kunert and Nicaise 2004 show only plots. The figures come from an independent program.
import { expect, test } from 'vitest';
import { stokesResiduals } from '../../solver/estimators/stokes/residuals';
import { expectNear } from '../solve-text';
import { layerProblem, measure, rootOfSum } from './layer';

/** For each ε and number of cells: the errors of velocity and pressure, η and ζ. */
const FIGURES = [
  [
    1e-2,
    {
      16: [6.087e-3, 3.656e-2, 1.882e-1, 4.72e-2],
      32: [3.275e-3, 1.85e-2, 1.028e-1, 1.243e-2],
      64: [1.669e-3, 9.28e-3, 5.391e-2, 3.202e-3],
    },
  ],
  [
    1e-4,
    {
      8: [3.487e-3, 3.804e-2, 1.574e-1, 1.76e-1],
      16: [2.914e-3, 2.208e-2, 1.016e-1, 5.338e-2],
      32: [1.783e-3, 1.156e-2, 5.947e-2, 1.455e-2],
      64: [9.434e-4, 5.851e-3, 3.248e-2, 3.811e-3],
    },
  ],
  [
    1e-6,
    {
      16: [1.083e-3, 9.788e-3, 4.205e-2, 3.481e-2],
      32: [7.71e-4, 5.377e-3, 2.6e-2, 9.928e-3],
      64: [4.333e-4, 2.761e-3, 1.473e-2, 2.644e-3],
    },
  ],
  [
    1e-8,
    {
      16: [6.357e-4, 3.806e-3, 1.578e-2, 1.785e-2],
      32: [3.11e-4, 2.209e-3, 1.016e-2, 5.363e-3],
      64: [1.776e-4, 1.156e-3, 5.947e-3, 1.456e-3],
    },
  ],
];

function expectFigures({ velocity, pressure, eta, zeta }, figures) {
  [velocity, pressure, eta, zeta].forEach((value, at) => expectNear(value, figures[at], 0.02));
}

test.each(FIGURES)('errors, estimate and both bounds at ε = %d', (epsilon, byCells) => {
  const results = Object.entries(byCells).map(([key, figures]) => {
    const cells = Number(key);
    const result = measure(layerProblem(epsilon, cells));
    expect(result.unknowns).toBe(cells * (7 * cells + 4));
    expect(result.iterations).toBeLessThanOrEqual(30);
    expectFigures(result, figures);
    return result;
  });
  const [coarse, fine] = results.slice(-2);
  for (const { upper, lower } of [coarse, fine]) {
    expect(upper).toBeGreaterThanOrEqual(0.15);
    expect(upper).toBeLessThanOrEqual(0.2);
    expect(lower).toBeLessThanOrEqual(3);
  }
  if (epsilon < 1e-4) return;
  for (const error of ['velocity', 'pressure']) {
    const order = Math.log(coarse[error] / fine[error]) / Math.log(fine.unknowns / coarse.unknowns);
    expect(order).toBeGreaterThan(0.43);
    expect(order).toBeLessThan(0.55);
  }
});

test('each part of η', () => {
  const { parts } = measure(layerProblem(1e-4, 32));
  const figures = {
    residual: 4.063e-2,
    divergence: 1.37e-5,
    normal: 4.343e-2,
    tangential: 1.15e-4,
  };
  for (const [name, figure] of Object.entries(figures))
    expectNear(rootOfSum(parts[name]), figure, 0.1);
});

test('only the anisotropic estimate stays in proportion to the error', () => {
  const ratios = [1e-2, 1e-4, 1e-6, 1e-8].map((epsilon) => {
    const { problem, velocity, pressure, eta } = measure(layerProblem(epsilon, 32));
    return [eta, rootOfSum(stokesResiduals(problem, false).total)].map(
      (estimate) => (velocity + pressure) / estimate,
    );
  });
  const anisotropic = ratios.map(([ratio]) => ratio);
  expect(Math.max(...anisotropic) / Math.min(...anisotropic)).toBeLessThan(1.25);
  expect(ratios[0][1] / ratios[3][1]).toBeGreaterThan(100);
  [0.16, 0.054, 0.0089, 0.0012].forEach((figure, at) => expectNear(ratios[at][1], figure, 0.05));
});

test.each([
  [1e-4, [1.153e-2, 1.156e-2, 1.159e-2, 1.455e-2]],
  [1e-8, [2.19e-3, 2.209e-3, 2.283e-3, 5.363e-3]],
])('variant III at ε = %d, where the divergence makes up η', (epsilon, figures) => {
  const result = measure(layerProblem(epsilon, 32, 'III'));
  expect(result.unknowns).toBe(9344);
  expectFigures(result, figures);
});

const SMOOTH = {
  2: `domain rectangle((0, 0), (1, 1))
    let flow = (sin(2 * y), cos(2 * x))
    in domain { force = 4 * flow + (1, 0) }`,
  3: `domain box((0, 0, 0), (1, 1, 1))
    let flow = (sin(2 * y) * cos(z), sin(2 * z) * cos(x), sin(2 * x) * cos(y))
    in domain { force = 5 * flow + (1, 0, 0) }`,
};

test.each([
  ['triangle', 2, [6, 12, 24]],
  ['tetrahedron', 3, [2, 4, 8]],
  ['prism', 3, [2, 4, 8]],
  ['hexahedron', 3, [2, 4, 8]],
])(
  'on a %s the errors are of first order, and the upper bound settles',
  (shape, dimension, counts) => {
    const [first, second, third] = counts.map((cells) =>
      measure(`physics stokes
      ${SMOOTH[dimension]}
      material fluid { viscosity = 1 }
      on boundary { velocity = flow }
      exact velocity = flow
      exact p = x - 0.5
      mesh { cells = ${cells}; shape = ${shape}; element = crouzeix_raviart }`),
    );
    expect(Math.log2(second.velocity / third.velocity)).toBeGreaterThan(0.9);
    expect(Math.log2(second.pressure / third.pressure)).toBeGreaterThan(0.9);
    expect(Math.abs(third.upper - second.upper)).toBeLessThan(Math.abs(second.upper - first.upper));
    expectNear(third.upper, second.upper, 0.2);
  },
);
