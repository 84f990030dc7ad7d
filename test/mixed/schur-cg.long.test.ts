// The experiment of Axelsson and Padiy 1999, section 5.
import { expect, test } from 'vitest';
import { FlexibleCg } from '../../solver/krylov/flexible-cg';
import { matrixOperator } from '../../solver/linalg/sparse-matrix';
import { separateAmli } from '../../solver/preconditioners/saddle/separate-amli';
import { variable } from '../../solver/problem/algebra';
import { valuesAt } from '../../solver/results/point-values';
import { arena } from '../linalg/arena';
import { solveMixed } from './systems';
import { wallProblems } from './wall';

const wall = wallProblems();
const FACTORED = 'schur_cg { inner = direct }';
const RATIOS = [0.3, 0.4, 0.45, 0.49, 0.499, 0.4999];

/** Their table 2. */
const PUBLISHED = [
  [17, 22, 23, 27, 27, 27],
  [19, 23, 26, 32, 32, 32],
  [19, 24, 28, 32, 33, 33],
  [17, 24, 28, 31, 33, 33],
];

/** On this mesh, from an independent program, as are the settlements. */
const INDEPENDENT = [
  [16, 18, 22, 23, 25, 25],
  [17, 23, 26, 27, 30, 30],
  [20, 26, 30, 34, 35, 35],
  [20, 27, 31, 36, 37, 37],
];
const SETTLEMENTS = {
  0.3: [-0.81847, -0.82061, -0.82118, -0.82121],
  0.4999: [-0.49803, -0.50267, -0.50473, -0.50527],
};

test('the outer counts are the published ones, level off, and the wall does not lock', () => {
  const counts = PUBLISHED.map((published, refine) =>
    RATIOS.map((poisson, column) => {
      const { iterations, field } = solveMixed(wall(poisson, refine, FACTORED));
      const label = `${iterations} at ${poisson}, refined ${refine} times`;
      expect(Math.abs(iterations / published[column] - 1), label).toBeLessThanOrEqual(0.25);
      expect(Math.abs(iterations - INDEPENDENT[refine][column]), label).toBeLessThanOrEqual(3);
      const [settlement] = valuesAt(field, variable('uy'), [0, 31]);
      if (SETTLEMENTS[poisson]) expect(settlement).toBeCloseTo(SETTLEMENTS[poisson][refine], 4);
      arena.free();
      return iterations;
    }),
  );
  for (const row of counts) expect(Math.abs(row[5] - row[4])).toBeLessThanOrEqual(1);
  counts[3].forEach((count, column) =>
    expect(Math.abs(count - counts[2][column])).toBeLessThanOrEqual(4),
  );
});

test.each([0.3, 0.4999])(
  'the multilevel inner solver leaves the outer count at poisson = %d',
  (poisson) => {
    for (const refine of [0, 1, 2]) {
      const [nested, factored] = ['schur_cg', FACTORED].map((method) =>
        solveMixed(wall(poisson, refine, method)),
      );
      expect(nested.linear.choice.preconditioner).toBe('multilevel');
      expect(Math.abs(nested.iterations - factored.iterations)).toBeLessThanOrEqual(3);
      expect(nested.innerIterations).toBeLessThan(100);
    }
  },
);

test('the inner counts level off', () => {
  const counts = [0, 1, 2, 3].map((refine) => {
    const { system } = solveMixed(wall(0.3, refine, FACTORED));
    const amli = separateAmli(system, system.refinedLaplacian(arena), arena);
    const [load] = system.saddle.split(system.rightHandSide);
    const inner = new FlexibleCg(matrixOperator(system.matrix), amli, arena, 10);
    const target = 1e-6 * inner.start(load, arena.reals(load.length)).residualNorm;
    while (inner.residualNorm > target && inner.iterations < 200) inner.step();
    return inner.iterations;
  });
  expect(Math.max(...counts)).toBeLessThan(100);
  expect(counts[3] / counts[2]).toBeLessThanOrEqual(1.15);
});
