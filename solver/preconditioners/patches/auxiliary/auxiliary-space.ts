// Auxiliary space multigrid, after Kraus and Lymbery.
import type { Arena } from '../../../kernels/arena';
import { innerSteps } from '../../../krylov/flexible-cg';
import { cholesky } from '../../../linalg/cholesky/cholesky';
import { namingNodes } from '../../../linalg/cholesky/definiteness';
import { inTurn } from '../../../linalg/combinators';
import type { Operator } from '../../../linalg/operator';
import { matrixOperator } from '../../../linalg/sparse-matrix';
import type { LevelSummary } from '../../../problem/events';
import { numberOf, type Setting, type Settings } from '../../../problem/settings';
import { counted } from '../../../problem/wording';
import { MAX_LEVELS, oneOf } from '../../multilevel/options';
import { elementsOf, NOT_LINEAR, type PreconditionerMethod } from '../../preconditioner';
import { levelSummary } from '../../summaries';
import { symmetricSweeps } from '../../sweeps';
import { CYCLE, visitsOf } from '../cycle-option';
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
    const finest = auxiliaryLevels(
      system,
      elementsOf(system, 'auxiliary_space'),
      mostLevels,
      arena,
    );
    return { ...cycleOn(finest, options, arena), levels: summariesOf(finest, 'system') };
  },
};

function cycleOn(
  { matrix, nodes, split }: AuxiliaryLevel,
  options: Settings,
  arena: Arena,
): Operator {
  if (!split) {
    return namingNodes(
      (row) => nodes[row],
      () => cholesky(matrix, arena),
    );
  }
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
  const smoother = symmetricSweeps(matrix, 1, arena);
  return inTurn(matrixOperator(matrix), [smoother, correction, smoother], arena);
}

function summariesOf({ matrix, split }: AuxiliaryLevel, kind: string): LevelSummary[] {
  const remark = split ? counted(split.subdomainCount, 'subdomain') : 'solved directly';
  const own = levelSummary(`${kind}, ${remark}`, matrix);
  return [own, ...(split ? summariesOf(split.coarse, 'Schur complements') : [])];
}
