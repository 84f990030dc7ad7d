// A supernodal factorisation A = L U of a scalar matrix whose pattern is symmetric. It does not
// pivot, which a matrix with a positive symmetric part does not need.
import { withArena, type Arena } from '../kernels/arena';
import { parallelKernel, serialKernel } from '../kernels/kernel';
import { asBlockMatrix, asSparseMatrix, transpose } from './block-matrix';
import {
  collectPanelRows,
  eliminationRecord,
  emptyFactor,
  panelsBetweenBranches,
  NotPositiveDefinite,
  ROWS_PER_CHUNK,
  substitute,
} from './cholesky/cholesky';
import { planCholesky } from './cholesky/plan';
import type { Operator } from './operator';
import type { SparseMatrix } from './sparse-matrix';

type Pair = [lower: Int32Array, upper: Int32Array];

const eliminateBranchesTwice =
  parallelKernel<[...jobs: Pair, branches: Int32Array]>('eliminateBranchesTwice');
const factorBothTops = serialKernel<[...factors: Pair, panel: number]>('factorBothTops');
const solveBothPanels = parallelKernel<[...factors: Pair, panel: number]>('solveBothPanels');

export function transposed(matrix: SparseMatrix, arena: Arena): SparseMatrix {
  return asSparseMatrix(transpose(asBlockMatrix(matrix), arena));
}

/** The inverse. Throws `NotPositiveDefinite` at a pivot of zero. */
export function lu(matrix: SparseMatrix, arena: Arena): Operator & { nonzeros: number } {
  const plan = planCholesky(matrix, arena);
  const [lower, upper] = [0, 1].map(() => emptyFactor(matrix, plan, arena));
  const factors: Pair = [lower.factor, upper.factor];
  withArena((scratch) => {
    // A panel takes its columns from the rows of the matrix that it is given.
    const jobs: Pair = [
      eliminationRecord(transposed(matrix, scratch), plan, lower.factor, upper.factor, scratch),
      eliminationRecord(matrix, plan, upper.factor, lower.factor, scratch),
    ];
    const branches = plan.branches.flatMap(({ first, end }) => [first, end]);
    eliminateBranchesTwice(plan.branches.length, 1, ...jobs, scratch.copyOfIntegers(branches));
    for (const { panel, rows, below } of panelsBetweenBranches(plan)) {
      for (const job of jobs) collectPanelRows(rows, ROWS_PER_CHUNK, job, panel);
      factorBothTops(...factors, panel);
      solveBothPanels(below, ROWS_PER_CHUNK, ...factors, panel);
    }
  });
  const broken = lower.reciprocals.findIndex((reciprocal) => !Number.isFinite(reciprocal));
  if (broken >= 0) throw new NotPositiveDefinite(plan.structure.order[broken]);

  const work = arena.reals(matrix.nodes + 1);
  return {
    size: matrix.nodes,
    nonzeros: 2 * plan.nonzeros - matrix.nodes,
    apply: (b, x) => void substitute(...factors, b, x, work),
  };
}
