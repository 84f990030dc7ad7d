import type { Arena } from '../../kernels/arena';
import { multiply } from '../../linalg/block-matrix';
import { inTurn } from '../../linalg/combinators';
import { projectOnFree } from '../../linalg/held-nodes';
import type { Operator } from '../../linalg/operator';
import { matrixOperator, type SparseMatrix } from '../../linalg/sparse-matrix';
import { GaussSeidel } from './gauss-seidel';
import type { CoarseLevel, Level } from './level';

/** Smooths, corrects by what `coarseSolver` makes of the residual, and smooths back. */
export function twoLevelCycle(
  fine: Pick<Level, 'matrix'>,
  coarse: Pick<CoarseLevel, 'held' | 'interpolation' | 'restriction'>,
  coarseSolver: Operator,
  sweeps: number,
  arena: Arena,
): Operator {
  const smoother = new GaussSeidel(fine.matrix, sweeps, arena);
  const coarseLoad = arena.reals(coarseSolver.size);
  const correction = arena.reals(coarseSolver.size);
  return {
    size: fine.matrix.nodes * fine.matrix.blockSize,
    apply(b, x) {
      const residual = smoother.start(b, x);
      multiply(coarse.restriction, residual, 'set', coarseLoad);
      projectOnFree(coarse.held, coarseLoad);
      coarseSolver.apply(coarseLoad, correction);
      multiply(coarse.interpolation, correction, 'add', x);
      smoother.finish(b, x);
    },
  };
}

/** Two steps of the iteration with `solver`, which turn a V-cycle into a W-cycle. */
export function twice(solver: Operator, matrix: SparseMatrix, arena: Arena): Operator {
  return inTurn(matrixOperator(matrix), [solver, solver], arena);
}
