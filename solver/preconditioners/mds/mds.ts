// Multilevel diagonal scaling (Zhang 1992), on locally refined meshes as in Eibner 2008.
import { withArena, type Arena } from '../../kernels/arena';
import { multiply } from '../../linalg/block-matrix';
import { projectOnFree } from '../../linalg/held-nodes';
import { diagonalBlocks } from '../../linalg/sparse-matrix';
import { copy } from '../../linalg/vectors';
import type { Setting, Settings } from '../../problem/settings';
import type { Level } from '../multigrid/level';
import { MeshLevels } from '../multigrid/mesh-levels';
import type { LinearSystem, Preconditioner, PreconditionerMethod } from '../preconditioner';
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
    default: 'diagonal',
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
];

export const MDS: PreconditionerMethod = {
  name: 'mds',
  help: 'BPX with each hat function scaled by its energy, and solves on vertex patches above order 1.',
  options: OPTIONS,

  refusal({ order, hasCoarserMeshes }, options) {
    if (order === 1 && options.patches) {
      return 'Elements of order 1 have no vertex patches. Remove patches, or raise the order.';
    }
    if (hasCoarserMeshes) return undefined;
    return (
      'mds needs coarser meshes, and this mesh has none. Add refine or adapt, give cells even ' +
      'counts, or use amg.'
    );
  },

  build(system, options, arena) {
    const { matrix, held } = system;
    const origins = arena.integers(matrix.nodes);
    for (let node = 0; node < origins.length; node++) origins[node] = node;
    const finest: Level = { kind: 'system', matrix, held, origins };
    return system.order === 1
      ? withHeldDirections(hatSum(system, finest, hatOptions(options), arena), system)
      : withPatches(system, finest, options, arena);
  },
};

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
  const [restricted, correction] = [arena.reals(hats.size), arena.reals(hats.size)];
  const { unknowns, nonzeros } = patches;
  return {
    size: matrix.nodes * matrix.blockSize,
    levels: [{ description: `vertex patches, ${storage}`, unknowns, nonzeros }, ...hats.levels],
    apply(residual, result) {
      copy(residual, result);
      projectOnFree(held, result);
      multiply(linear.restriction, result, 'set', restricted);
      hats.apply(restricted, correction);
      multiply(linear.interpolation, correction, 'set', result);
      projectOnFree(held, result);
      patches.addTo(residual, result);
    },
  };
}

/** No hat reaches the held directions. Scaling them by the diagonal keeps the sum definite. */
function withHeldDirections(hats: Preconditioner, { matrix, held }: LinearSystem): Preconditioner {
  const { blockSize: size, nodes, projectors } = held;
  const scales = withArena((scratch) => {
    const diagonal = diagonalBlocks(matrix, scratch);
    return Float64Array.from(nodes, (node) => 1 / diagonal[node * size * size]);
  });
  return {
    ...hats,
    apply(residual, result) {
      hats.apply(residual, result);
      for (let slot = 0; slot < nodes.length; slot++) {
        const first = nodes[slot] * size;
        for (let row = 0; row < size; row++) {
          let part = residual[first + row];
          for (let k = 0; k < size; k++) {
            part -= projectors[(slot * size + row) * size + k] * residual[first + k];
          }
          result[first + row] += scales[slot] * part;
        }
      }
    },
  };
}
