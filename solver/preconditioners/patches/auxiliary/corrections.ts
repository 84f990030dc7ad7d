// The correction Π Ã⁻¹ Πᵀ from the auxiliary space, in which each subdomain has its own fine nodes.
// The variants differ in how Π averages these copies.
import type { Arena } from '../../../kernels/arena';
import { FlexibleCg } from '../../../krylov/flexible-cg';
import { multiply } from '../../../linalg/block-matrix';
import type { Operator } from '../../../linalg/operator';
import { matrixOperator, type SparseMatrix } from '../../../linalg/sparse-matrix';
import { clear, combine } from '../../../linalg/vectors';
import type { Split } from './levels';

/** Variant I weighs the copies by their diagonal entries. */
export function diagonalCorrection(split: Split, coarseInverse: Operator, arena: Arena): Operator {
  const { inverse, spreading, coupling, injection } = split;
  const [copies, response] = [arena.reals(inverse.size), arena.reals(inverse.size)];
  const [load, values] = [arena.reals(coarseInverse.size), arena.reals(coarseInverse.size)];
  return {
    size: spreading.forth.columnCount,
    apply(residual, x) {
      multiply(spreading.forth, residual, 'set', copies);
      inverse.solve(copies);
      multiply(injection.forth, residual, 'set', load);
      multiply(coupling.back, copies, 'set', values);
      combine(-1, values, 1, load);
      coarseInverse.apply(load, values);
      multiply(coupling.forth, values, 'set', response);
      inverse.solve(response);
      combine(-1, response, 1, copies);
      multiply(spreading.back, copies, 'set', x);
      multiply(injection.back, values, 'add', x);
    },
  };
}

/**
 * Variant II weighs them by their whole blocks, which comes to a block factorisation with two solves
 * among the level's fine nodes. Their preconditioner neither reads nor moves the coarse nodes, so
 * conjugate gradients on the whole matrix make these solves, and leave the coarse load as residual.
 */
export function blockCorrection(
  matrix: SparseMatrix,
  split: Split,
  coarseInverse: Operator,
  steps: number,
  arena: Arena,
): Operator {
  const { injection } = split;
  const cg = new FlexibleCg(matrixOperator(matrix), scaledSchwarz(split, arena), arena);
  const [load, values] = [arena.reals(coarseInverse.size), arena.reals(coarseInverse.size)];
  const solveAmongFine = (residual: Float64Array, x: Float64Array): void => {
    cg.start(residual, x);
    for (let step = 0; step < steps; step++) cg.step();
  };
  return {
    size: matrix.nodes,
    apply(residual, x) {
      clear(x);
      solveAmongFine(residual, x);
      multiply(injection.forth, cg.residual, 'set', load);
      coarseInverse.apply(load, values);
      multiply(injection.back, values, 'add', x);
      solveAmongFine(residual, x);
    },
  };
}

/** For the block of the fine nodes. With the weights on both sides it is robust in the contrast. */
export function scaledSchwarz({ inverse, spreading }: Split, arena: Arena): Operator {
  return inverse.between(spreading.forth, spreading.back, arena);
}
