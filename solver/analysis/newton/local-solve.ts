import type { Discretisation } from '../../discretisation/discretisation';
import { withArena, type Arena } from '../../kernels/arena';
import { cholesky } from '../../linalg/cholesky/cholesky';
import { holdInMatrix, type HeldNodes } from '../../linalg/held-nodes';
import { lu } from '../../linalg/lu';
import { Defect } from './defect';

const MOST_STEPS = 40;

/** Solves a small nonsymmetric or nonlinear problem in place, by factorisations. */
export function solveByTangents(
  discretisation: Discretisation,
  held: HeldNodes,
  values: Float64Array,
  arena: Arena,
): void {
  const { hasFlow } = discretisation.model;
  const defect = new Defect(discretisation, values, arena, held);
  const direction = arena.reals(values.length);
  // The rows of the smallest cells are tiny, and must be in balance too.
  const target = 1e-12 * defect.scale;
  for (let step = 0; step < (hasFlow ? 1 : MOST_STEPS) && defect.size > target; step++) {
    withArena((scratch) => {
      const matrix = discretisation.assembleMatrix(scratch, values);
      holdInMatrix(matrix, held);
      (hasFlow ? lu : cholesky)(matrix, scratch).apply(defect.vector, direction);
    });
    if (defect.moveAlong(direction) === undefined) return;
  }
}
