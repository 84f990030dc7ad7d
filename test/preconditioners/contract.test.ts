// What every preconditioner owes conjugate gradients.
import { CholeskyDecomposition } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { useThreads } from '../../solver/kernels/pool';
import { cholesky } from '../../solver/linalg/cholesky/cholesky';
import { projectOnFree } from '../../solver/linalg/held-nodes';
import { AMG, MULTIGRID } from '../../solver/preconditioners/multigrid/multigrid';
import { PRECONDITIONERS } from '../../solver/preconditioners/registry';
import { arena } from '../linalg/arena';
import { applied, column, denseOperator, relativeError } from '../linalg/dense';
import { grid, modelSystem } from '../linalg/gallery';
import { expectSymmetric } from '../linalg/symmetry';
import { choices } from '../methods/on-mesh';
import { iterate } from './solving';

/** Fixed on one side, and sliding on another in a direction that turns along it. */
function slidingSupport([x, y]) {
  const [c, s] = [Math.cos(x), Math.sin(x)];
  return x === 0 || (y === 0 && [c * c, c * s, c * s, s * s]);
}

/** The others have tests of their own. */
const GENERAL = PRECONDITIONERS.filter(
  ({ name }) =>
    ![
      'fictitious_space',
      'line_multigrid',
      'edge_amg',
      'multilevel_ilu',
      'subspace_correction',
      'auxiliary_space',
      'spectral_amli',
    ].includes(name),
);

describe.each(GENERAL)('$name', (method) => {
  test('is symmetric and positive definite', () => {
    const system = modelSystem(arena, grid([4, 4]), {
      order: 2,
      poisson: 0.3,
      support: slidingSupport,
    });
    const dense = denseOperator(arena, method.build(system, {}, arena));
    expect(relativeError(dense.transpose(), dense)).toBeLessThan(1e-13);
    expect(new CholeskyDecomposition(dense.add(dense.transpose())).isPositiveDefinite()).toBe(true);
  });

  test.each([
    [[4, 4], { order: 2, poisson: 0.3, support: slidingSupport }],
    [[2, 2, 2], { order: 3 }],
    [[3, 2, 2], { poisson: 0.3 }],
    [[1, 1], { support: () => true }],
  ])('leads to the direct solution on the grid %j', (counts, options) => {
    const system = modelSystem(arena, grid(counts), options);
    const direct = column(applied(arena, cholesky(system.matrix, arena), system.load));
    expect(column(iterate(method, system).solution).sub(direct).norm()).toBeLessThanOrEqual(
      1e-6 * direct.norm(),
    );
  });
});

describe.each([MULTIGRID, AMG])(
  '$name on a system large enough for chunks and threads',
  (method) => {
    test('is symmetric with any options, keeps to the supports, and ignores the thread count', () => {
      const system = modelSystem(arena, grid([96, 96]), { poisson: 0.3, support: slidingSupport });

      for (const options of [{}, { cycle: 'W', sweeps: 3 }]) {
        expectSymmetric(method.build(system, choices(options), arena));
      }

      const [one, two] = [1, 2].map((threads) => {
        useThreads(threads);
        return iterate(method, system).solution;
      });
      expect(two.every((value, index) => value === one[index])).toBe(true);
      projectOnFree(system.held, two);
      expect(relativeError(column(two), column(one))).toBeLessThan(1e-11);
    });
  },
);
