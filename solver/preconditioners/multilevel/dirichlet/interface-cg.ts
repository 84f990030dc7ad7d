// The coarsest level by conjugate gradients on its Schur complement (Jung 1995, 3.5).
import { FlexibleCg } from '../../../krylov/flexible-cg';
import type { Operator } from '../../../linalg/operator';
import { interiorSolver } from '../levels/direct';
import type { Hierarchy } from '../levels/hierarchy';
import { coarsestBelow } from '../levels/level';
import { Selection } from '../levels/selection';
import { jacobi } from '../smoothers/jacobi';
import { bps } from './bps';
import { extensionOn, throughInterface } from './extension';
import { interfaceLines } from './interface-lines';

const MOST_STEPS = 1000;

/**
 * Once the interiors are solved, harmonic corrections keep their residual zero. Conjugate gradients
 * on the whole level are then those on the Schur complement.
 */
export function interfaceCg(hierarchy: Hierarchy, tolerance: number): Operator {
  const level = coarsestBelow(hierarchy.finest);
  const { arena, exchange } = level.layout;
  const { mesh, order } = hierarchy.system;
  const extension = extensionOn(level, 0);
  const hasLines = mesh.dimension === 2 && (order === 1 || level.depth > 0);
  const onInterface = hasLines
    ? bps(extension, interfaceLines(hierarchy))
    : jacobi(new Selection(level, 'shared'));
  const interiors = interiorSolver(level);
  const cg = new FlexibleCg(level.operator, throughInterface(extension, onInterface), arena);
  const solve = (b: Float64Array, x: Float64Array): void => {
    interiors.apply(b, x);
    const goal = tolerance * cg.start(b, x).preconditionedNorm;
    for (let step = 0; step < MOST_STEPS && cg.preconditionedNorm > goal; step++) {
      cg.step();
      if (cg.lastGain === 0) return;
    }
  };
  return { size: level.size, apply: (b, x) => exchange.solveCoarse(() => solve(b, x)) };
}
