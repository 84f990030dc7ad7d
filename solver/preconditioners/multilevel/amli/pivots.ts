// Approximate inverses of the block of the new nodes. Each is no larger than the true one.
import { scaled } from '../../../linalg/combinators';
import type { Operator } from '../../../linalg/operator';
import { ProblemError } from '../../../problem/findings';
import type { SettingValue } from '../../../problem/settings';
import { elementsOf } from '../../preconditioner';
import type { Hierarchy } from '../levels/hierarchy';
import type { Level } from '../levels/level';
import { Selection } from '../levels/selection';
import { gaussSeidel } from '../smoothers/gauss-seidel';
import { incompleteCholesky } from '../smoothers/incomplete-cholesky';
import { jacobi } from '../smoothers/jacobi';
import { BACKWARD, dampedSteps, FORWARD, PROBE_MARGIN } from '../smoothers/smoother';
import { spectrumOn, sweepsFromZero } from '../smoothers/smoother';
import { additivePieces, multiplicativePieces } from './local-pivots';
import { finestTriangles, macroelementsOf } from './macroelements';
import { pivotOfPieces } from './piece-solver';

export const PIVOTS = {
  gauss_seidel: 'A backward and a forward sweep.',
  jacobi: 'Two damped Jacobi steps.',
  incomplete_cholesky: 'Two damped steps with a factorisation without fill.',
  diagonal: 'Twice the diagonal, for comparison.',
  additive:
    'Keeps the strongest link of each coarse triangle. Robust for any anisotropy in diffusion.',
  multiplicative:
    'Joins coarse triangles in pairs. Robust and often faster, and fit for elasticity too.',
};

export function isRobust(pivot: string | undefined): boolean {
  return pivot === 'additive' || pivot === 'multiplicative';
}

/** The result must be called for the levels in turn, from the finest down. */
export function pivotsOf(hierarchy: Hierarchy, pivot?: SettingValue): (level: Level) => Operator {
  const name = pivot?.choice ?? 'gauss_seidel';
  if (!pivot || !isRobust(name))
    return (level) => smoothingPivot(new Selection(level, 'new'), name);

  const { system } = hierarchy;
  let triangles = finestTriangles(system, elementsOf(system, `The ${name} pivot`));
  return (level) => {
    const refined = macroelementsOf(system, level, triangles);
    if (!refined) {
      const message = `The ${name} pivot needs triangles that were each cut into four. Choose another.`;
      throw new ProblemError('unmet-need', message, pivot.source);
    }
    triangles = refined.coarse;
    const piecesOf = name === 'additive' ? additivePieces : multiplicativePieces;
    return pivotOfPieces(level, piecesOf(refined.macroelements));
  };
}

function smoothingPivot(selection: Selection, name: string): Operator {
  const { level } = selection;
  if (name === 'gauss_seidel')
    return sweepsFromZero(level, gaussSeidel(selection), [BACKWARD, FORWARD]);
  const inverse =
    name === 'incomplete_cholesky' ? incompleteCholesky(selection) : jacobi(selection);
  const { smallest, largest } = spectrumOn(level, inverse);
  if (name === 'diagonal') return scaled(inverse, 1 / Math.max(2, largest));
  // An even number of steps errs to one side only.
  const damping = 2 / (smallest + PROBE_MARGIN * largest);
  return sweepsFromZero(level, dampedSteps(level, inverse, damping), [FORWARD, FORWARD]);
}
