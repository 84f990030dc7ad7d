// Multilevel diagonal scaling (Zhang 1992), on locally refined meshes as in Eibner 2008.
import { withArena, type Arena } from '../../kernels/arena';
import { onFreeDirections, through } from '../../linalg/combinators';
import type { Setting, Settings } from '../../problem/settings';
import { withHeldDirections } from '../held-directions';
import type { Level } from '../multigrid/level';
import { MeshLevels } from '../multigrid/mesh-levels';
import { LEVEL_SMOOTHER, smoothedLevels } from '../multilevel/additive';
import { MAX_LEVELS } from '../multilevel/options';
import type {
  Demands,
  LinearSystem,
  Preconditioner,
  PreconditionerMethod,
} from '../preconditioner';
import { hatSum, type HatOptions } from './hat-sum';
import { vertexPatches } from './vertex-patches';

const OPTIONS: Setting[] = [
  {
    name: 'coarse',
    type: {
      kind: 'choice',
      choices: [
        { name: 'diagonal', help: 'Like every other level. Best for a first mesh of few cells.' },
        { name: 'direct', help: 'An exact solve. Best for a fine first mesh or a slender body.' },
      ],
    },
    help: 'What is done on the coarsest mesh.',
    default: 'diagonal, or direct with `max_levels`',
  },
  {
    name: 'levels',
    type: {
      kind: 'choice',
      choices: [
        { name: 'generations', help: 'A vertex is one level above its younger parent.' },
        { name: 'refinements', help: 'The meshes that refinement made, one level for each step.' },
      ],
    },
    help: 'Which hat functions are summed.',
    default: 'generations',
  },
  {
    name: 'patches',
    type: {
      kind: 'choice',
      choices: [
        { name: 'stored', help: 'Factorise each patch once: faster.' },
        { name: 'recomputed', help: 'Factorise each patch in every iteration: less memory.' },
      ],
    },
    help: 'How the exact solves around each vertex are made, for order 2 and 3.',
    default: 'stored',
  },
  LEVEL_SMOOTHER,
  MAX_LEVELS,
];

export const MDS: PreconditionerMethod = {
  name: 'mds',
  help: 'BPX with each hat function scaled by its energy, and solves on vertex patches above order 1.',
  options: OPTIONS,
  offers: ['subdomains', 'parts'],

  refusal({ order, hasCoarserMeshes }, options, demands) {
    if (needsWholeLevels(options, demands) && (options.levels ?? options.patches)) {
      return (
        'With smoother, max_levels, subdomains or variable_weights, mds works on whole levels and ' +
        'has no patches. Remove levels and patches.'
      );
    }
    if (order === 1 && options.patches) {
      return 'Elements of order 1 have no vertex patches. Remove patches, or raise the order.';
    }
    if (hasCoarserMeshes) return undefined;
    return (
      'mds needs coarser meshes, and this mesh has none. Add refine or adapt, give cells even ' +
      'counts, or use amg.'
    );
  },

  build(system, options, arena, demands = {}) {
    if (needsWholeLevels(options, demands)) return smoothedLevels(system, options, demands, arena);
    const { matrix, held } = system;
    const finest: Level = { kind: 'system', matrix, held, origins: arena.sequence(matrix.nodes) };
    return system.order === 1
      ? withHeldDirections(hatSum(system, finest, hatOptions(options), arena), system)
      : withPatches(system, finest, options, arena);
  },
};

function needsWholeLevels(options: Settings, { subdomains, weighsParts }: Demands): boolean {
  return Boolean(options.smoother ?? options.max_levels ?? subdomains ?? weighsParts);
}

function hatOptions({ coarse, levels }: Settings): HatOptions {
  return {
    coarse: coarse?.choice === 'direct' ? 'direct' : 'diagonal',
    levels: levels?.choice === 'refinements' ? 'refinements' : 'generations',
  };
}

function withPatches(
  system: LinearSystem,
  finest: Level,
  options: Settings,
  arena: Arena,
): Preconditioner {
  const { matrix, held } = system;
  const linear = withArena((scratch) => new MeshLevels(system, arena, scratch).firstOrder(finest));
  const hats = hatSum(system, linear, hatOptions(options), arena);
  const storage = options.patches?.choice === 'recomputed' ? 'recomputed' : 'stored';
  const patches = vertexPatches(matrix, linear.restriction, storage, arena);
  const { restriction, interpolation } = linear;
  const onHats = onFreeDirections(
    through({ restriction, interpolation }, hats, arena),
    held,
    arena,
  );
  const { unknowns, nonzeros } = patches;
  return {
    size: matrix.nodes * matrix.blockSize,
    levels: [{ description: `vertex patches, ${storage}`, unknowns, nonzeros }, ...hats.levels],
    apply(residual, result) {
      onHats.apply(residual, result);
      patches.addTo(residual, result);
    },
  };
}
