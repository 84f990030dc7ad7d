// Auxiliary space multigrid, after Kraus and Lymbery.
import type { Arena } from '../../../kernels/arena';
import { setResidual } from '../../../krylov/directions';
import { innerSteps } from '../../../krylov/flexible-cg';
import { cholesky } from '../../../linalg/cholesky/cholesky';
import type { Operator } from '../../../linalg/operator';
import { matrixOperator, type SparseMatrix } from '../../../linalg/sparse-matrix';
import { clear, combine } from '../../../linalg/vectors';
import type { LevelSummary } from '../../../problem/events';
import { numberOf, type Setting, type Settings } from '../../../problem/settings';
import { counted } from '../../../problem/wording';
import { GaussSeidel } from '../../multigrid/gauss-seidel';
import { MAX_LEVELS, oneOf } from '../../multilevel/options';
import { elementsOf, type PreconditionerMethod } from '../../preconditioner';
import { CYCLE, NOT_LINEAR, visitsOf } from '../cycle-option';
import { patchRefusal } from '../nested-meshes';
import { blockCorrection, diagonalCorrection } from './corrections';
import { auxiliaryLevels, type AuxiliaryLevel } from './levels';

const DEFAULT_INNER_STEPS = 10;

const OPTIONS: Setting[] = [
  {
    name: 'variant',
    type: oneOf({
      diagonal:
        'Variant I: by their diagonal entries. Cheap, but a contrast beyond 1e4 adds iterations.',
      block: 'Variant II: by their whole matrices, which takes inner iterations.',
    }),
    help: 'How the values of overlapping subdomains are averaged.',
    default: 'block',
  },
  CYCLE,
  {
    name: 'inner_steps',
    type: { kind: 'integer', range: { atLeast: 1, atMost: 20 } },
    help: 'The iterations of each solve among the fine nodes in the block variant. Each gains about a digit.',
    default: String(DEFAULT_INNER_STEPS),
  },
  MAX_LEVELS,
];

export const AUXILIARY_SPACE: PreconditionerMethod = {
  name: 'auxiliary_space',
  help: 'Coarsens by exact elimination in overlapping patches. For a conductivity that jumps from cell to cell.',
  options: OPTIONS,
  refusal(traits, { variant, inner_steps: steps }) {
    const isIdle = steps && variant?.choice === 'diagonal';
    if (isIdle) return 'The diagonal variant has no inner iteration. Remove inner_steps.';
    return patchRefusal('auxiliary_space', traits);
  },
  asymmetry: () => NOT_LINEAR,
  needsElements: true,
  // Conductive clusters between the coarse nodes give a few huge eigenvalues, which must not return.
  directions: 30,

  build(system, options, arena) {
    const mostLevels = numberOf(options.max_levels) ?? Infinity;
    const finest = auxiliaryLevels(system, elementsOf(system), mostLevels, arena);
    return { ...cycleOn(finest, options, arena), levels: summariesOf(finest, 'system') };
  },
};

function cycleOn({ matrix, split }: AuxiliaryLevel, options: Settings, arena: Arena): Operator {
  if (!split) return cholesky(matrix, arena);
  const { coarse } = split;
  const inner = cycleOn(coarse, options, arena);
  const coarseInverse = coarse.split
    ? innerSteps(matrixOperator(coarse.matrix), inner, visitsOf(options), arena)
    : inner;
  const steps = numberOf(options.inner_steps) ?? DEFAULT_INNER_STEPS;
  const correction =
    options.variant?.choice === 'diagonal'
      ? diagonalCorrection(split, coarseInverse, arena)
      : blockCorrection(matrix, split, coarseInverse, steps, arena);
  return betweenSweeps(matrix, correction, arena);
}

/** Symmetric Gauss-Seidel before and after. */
function betweenSweeps(matrix: SparseMatrix, correction: Operator, arena: Arena): Operator {
  const operator = matrixOperator(matrix);
  const sweeps = new GaussSeidel(matrix, 1, arena);
  const [defect, change] = [arena.reals(operator.size), arena.reals(operator.size)];
  const smooth = (b: Float64Array, x: Float64Array): void => {
    clear(x);
    sweeps.start(b, x);
    sweeps.finish(b, x);
  };
  return {
    size: operator.size,
    apply(b, x) {
      smooth(b, x);
      setResidual(operator, b, x, defect);
      correction.apply(defect, change);
      combine(1, change, 1, x);
      setResidual(operator, b, x, defect);
      smooth(defect, change);
      combine(1, change, 1, x);
    },
  };
}

function summariesOf({ matrix, split }: AuxiliaryLevel, kind: string): LevelSummary[] {
  const remark = split ? counted(split.subdomainCount, 'subdomain') : 'solved directly';
  const own = {
    description: `${kind}, ${remark}`,
    unknowns: matrix.nodes,
    nonzeros: matrix.values.length,
  };
  return [own, ...(split ? summariesOf(split.coarse, 'Schur complements') : [])];
}
