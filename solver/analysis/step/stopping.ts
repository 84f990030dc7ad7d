// How far a linear solve must go for its error to hide behind that of the mesh.
import type { Model } from '../../discretisation/model';
import type { SolverPlan } from '../plan';
import { isPointLike } from '../reports/singularities';
import type { CellErrors } from './cell-errors';

/** A solve aims at this share of the mesh's error, or at first of the previous mesh's. */
export const FIRST_AIM = 0.01;
/** Against the energy, a smaller squared algebraic error is not worth an iteration. */
export const NEGLIGIBLE = 1e-14;
/** The algebraic error may be this share of the estimate. */
const ALGEBRAIC_SHARE = 0.1;

/** Before the tolerance. It needs a solver whose error can be told after a few iterations. */
export function mayStopEarly(
  { tolerance, preconditioner, ranks }: SolverPlan,
  { hasFlow, supports }: Model,
): boolean {
  const isChosen = (tolerance ?? preconditioner ?? ranks) !== undefined;
  // Only an exact reaction tells whether a support at a point is idle.
  return !isChosen && !hasFlow && !supports.some(isPointLike);
}

export function showsInEstimate(
  algebraicError: number,
  { squaredError, variation }: CellErrors,
): boolean {
  const hidden = Math.max(ALGEBRAIC_SHARE ** 2 * squaredError, NEGLIGIBLE * variation);
  return algebraicError ** 2 > hidden;
}
