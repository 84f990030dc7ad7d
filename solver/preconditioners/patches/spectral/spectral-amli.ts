// Nonlinear AMLI with coarse spaces from local eigenproblems, after Willems (2012).
import type { Arena } from '../../../kernels/arena';
import { innerSteps } from '../../../krylov/flexible-cg';
import { transpose } from '../../../linalg/block-matrix';
import { cholesky, NotPositiveDefinite } from '../../../linalg/cholesky/cholesky';
import { inTurn, through } from '../../../linalg/combinators';
import type { Operator } from '../../../linalg/operator';
import { diagonalMatrix, sumOfMatrices } from '../../../linalg/row-builder';
import { diagonalBlocks, matrixOperator, type SparseMatrix } from '../../../linalg/sparse-matrix';
import { picking } from '../../../linalg/submatrix';
import type { LevelSummary } from '../../../problem/events';
import { numberOf, type Setting, type Settings } from '../../../problem/settings';
import { formatCount } from '../../../problem/wording';
import { withHeldDirections } from '../../held-directions';
import { MAX_LEVELS, oneOf } from '../../multilevel/options';
import { elementsOf, NOT_LINEAR, type PreconditionerMethod } from '../../preconditioner';
import { levelSummary } from '../../summaries';
import { CYCLE, visitsOf } from '../cycle-option';
import { patchRefusal } from '../nested-meshes';
import { spectralLevels, type Descent, type SpectralLevel } from './levels';

const DEFAULT_THRESHOLD = 0.5;
/** Shares of the diagonal that are tried in turn, to outweigh the rounding of a singular matrix. */
const SHIFTS = [1e-12, 1e-9, 1e-6];

const OPTIONS: Setting[] = [
  {
    name: 'partition',
    type: oneOf({
      multiscale:
        'Functions of least energy in each coarse cell, which keep the coarse levels small.',
      linear: 'The hats of the coarse mesh. Each small inclusion then adds modes to all levels.',
    }),
    help: 'The partition of unity that cuts the modes off.',
    default: 'multiscale',
  },
  {
    name: 'modes',
    type: oneOf({
      spectral: 'Those of each patch with an eigenvalue below the threshold.',
      constant: 'The constant alone, for comparison. The iterations then grow with the contrast.',
    }),
    help: 'The fields that span the coarse levels.',
    default: 'spectral',
  },
  {
    name: 'threshold',
    type: { kind: 'scalar', unit: '1', range: { above: 0, atMost: 2 }, varies: false },
    help: 'Modes with a smaller eigenvalue are kept. A larger one gives larger levels and fewer iterations.',
    default: String(DEFAULT_THRESHOLD),
  },
  {
    name: 'damping',
    type: { kind: 'scalar', unit: '1', range: { above: 0, atMost: 0.4 }, varies: false },
    help: 'The factor of the solves on the patches. 0.25 saves about a third of the iterations.',
    default: '1 / (n + 1) where n patches overlap one: 0.1 on a grid of quadrilaterals',
  },
  CYCLE,
  MAX_LEVELS,
];

export const SPECTRAL_AMLI: PreconditionerMethod = {
  name: 'spectral_amli',
  help: 'Finds its coarse levels by eigenproblems on patches. For high contrast with anisotropy, at a heavy set-up.',
  options: OPTIONS,
  refusal(traits, { modes, threshold }) {
    const isIdle = threshold && modes?.choice === 'constant';
    if (isIdle) return 'With modes = constant there are no eigenproblems. Remove threshold.';
    return patchRefusal('spectral_amli', traits);
  },
  asymmetry: () => NOT_LINEAR,
  needsElements: true,

  build(system, options, arena) {
    const threshold = numberOf(options.threshold) ?? DEFAULT_THRESHOLD;
    const design = {
      isMultiscale: options.partition?.choice !== 'linear',
      threshold: options.modes?.choice === 'constant' ? undefined : threshold,
      mostLevels: numberOf(options.max_levels) ?? Infinity,
    };
    const finest = spectralLevels(system, elementsOf(system, 'spectral_amli'), design, arena);
    const levels = summariesOf(finest, 'system');
    if (!finest.below) return { ...cholesky(system.matrix, arena), levels };
    return withHeldDirections({ ...spectralCycle(finest, options, arena), levels }, system);
  },
};

export function spectralCycle(
  { space, below }: SpectralLevel,
  options: Settings,
  arena: Arena,
): Operator {
  if (!below) return semidefiniteInverse(space.matrix, arena);
  const { coarse } = below;
  const inner = spectralCycle(coarse, options, arena);
  const coarseInverse = coarse.below
    ? innerSteps(matrixOperator(coarse.space.matrix), inner, visitsOf(options), arena)
    : inner;

  const damping = numberOf(options.damping) ?? 1 / (below.overlap + 1);
  const smoother = patchSmoother(below, damping, arena);
  const correction = through(below, coarseInverse, arena);
  return inTurn(matrixOperator(space.matrix), [smoother, correction, smoother], arena);
}

/** The damped sum of exact solves on the patches. */
function patchSmoother(
  { subspaces: { sets, inverse }, interpolation }: Descent,
  damping: number,
  arena: Arena,
): Operator {
  const spreading = picking(Int32Array.from(sets.flat()), interpolation.rowCount, arena);
  const gathering = transpose(spreading, arena);
  gathering.values.fill(damping);
  return inverse.between(spreading, gathering, arena);
}

/** Dependent generators make the last matrix singular. A tiny shift picks one of the solutions. */
function semidefiniteInverse(matrix: SparseMatrix, arena: Arena, attempt = 0): Operator {
  const diagonal = diagonalMatrix(diagonalBlocks(matrix, arena), arena);
  try {
    return cholesky(sumOfMatrices(matrix, SHIFTS[attempt], diagonal, arena), arena);
  } catch (error) {
    if (!(error instanceof NotPositiveDefinite) || attempt + 1 === SHIFTS.length) throw error;
    return semidefiniteInverse(matrix, arena, attempt + 1);
  }
}

function summariesOf({ space: { matrix }, below }: SpectralLevel, kind: string): LevelSummary[] {
  const remark = below ? `${formatCount(below.patches.length)} patches` : 'solved directly';
  const own = levelSummary(`${kind}, ${remark}`, matrix);
  return [own, ...(below ? summariesOf(below.coarse, 'modes of patches') : [])];
}
