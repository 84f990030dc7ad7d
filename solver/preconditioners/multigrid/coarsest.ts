import { withArena, type Arena } from '../../kernels/arena';
import { multiply } from '../../linalg/block-matrix';
import { cholesky, type Cholesky } from '../../linalg/cholesky/cholesky';
import { NotPositiveDefinite, requireStiffness } from '../../linalg/cholesky/definiteness';
import type { Operator } from '../../linalg/operator';
import type { Hierarchy } from './hierarchy';

/** The inverse of the last level. Throws `NotPositiveDefinite` with a node of the system. */
export function coarsestSolver(hierarchy: Hierarchy, arena: Arena): Operator {
  const inverse = factorLastLevel(hierarchy, arena);
  if (inverse.softMode) judgeOnFinestLevel(hierarchy, inverse.softMode);
  return inverse;
}

function factorLastLevel({ finest, coarse, plan }: Hierarchy, arena: Arena): Cholesky {
  const { matrix, origins } = coarse.at(-1) ?? finest;
  try {
    return cholesky(matrix, arena, plan);
  } catch (error) {
    throw error instanceof NotPositiveDefinite
      ? new NotPositiveDefinite(origins[error.node])
      : error;
  }
}

/** A coarse entry sums the rounding errors of many fine ones, which can pass for a stiffness. */
function judgeOnFinestLevel({ finest, coarse }: Hierarchy, coarseMode: Float64Array): void {
  withArena((scratch) => {
    let mode = coarseMode;
    for (let depth = coarse.length - 1; depth >= 0; depth--) {
      const { matrix } = depth > 0 ? coarse[depth - 1] : finest;
      const finer = scratch.reals(matrix.nodes * matrix.blockSize);
      multiply(coarse[depth].interpolation, mode, 'set', finer);
      mode = finer;
    }
    requireStiffness(finest.matrix, mode);
  });
}
