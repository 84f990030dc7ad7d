// R C Rᵀ, where R gives each free node the value at a nearby node of a dyadic grid, and C is BPX or
// the hierarchical basis on that grid (Globisch and Nepomnyaschikh 1997). A locally modified mesh
// brings the grid that it was made from (Jung, Matsokin, Nepomnyaschikh and Tkachov 2005).
import { withArena, type Arena } from '../../kernels/arena';
import { blockDiagonal } from '../../linalg/block-jacobi';
import { sumOf, through } from '../../linalg/combinators';
import type { Operator } from '../../linalg/operator';
import { diagonalBlocks } from '../../linalg/sparse-matrix';
import { TRIANGLE } from '../../mesh/cell-shapes';
import { type Mesh } from '../../mesh/mesh';
import { numberOf, type Setting } from '../../problem/settings';
import { heldFlags } from '../held-directions';
import type { PreconditionerMethod } from '../preconditioner';
import { fathersOf, gridLevels, type GridLevel } from './grid-levels';
import { MOST_DEPTH, overlayOf, type Overlay } from './overlay';
import { weightsOf, type WeightRule } from './weights';

const OPTIONS: Setting[] = [
  {
    name: 'basis',
    type: {
      kind: 'choice',
      choices: [
        { name: 'bpx', help: 'The hats of all nodes of each level. The iterations stay bounded.' },
        { name: 'hierarchical', help: 'Only those of the new nodes. They grow with the depth.' },
      ],
    },
    help: 'Which hat functions of the grid are summed.',
    default: 'bpx',
  },
  {
    name: 'weights',
    type: {
      kind: 'choice',
      choices: [
        { name: 'inner', help: "By the matrix's diagonal at the centre of each hat." },
        { name: 'outer', help: 'Alike, with the diagonal around the sum. For high contrasts.' },
        {
          name: 'energy',
          help: 'By the energy of each hat: a dearer set-up, but fewer iterations.',
        },
        { name: 'support', help: 'Alike, and only for hats that keep clear of all supports.' },
      ],
    },
    help: 'How the hat functions are scaled.',
    default: 'energy on a locally modified grid, else inner',
  },
  {
    name: 'depth',
    type: { kind: 'integer', range: { atLeast: 1, atMost: MOST_DEPTH } },
    help: 'The grid has 2^depth squares along each side.',
    default: 'enough to give each node a square of its own',
  },
];

export const FICTITIOUS_SPACE: PreconditionerMethod = {
  name: 'fictitious_space',
  help: 'BPX on a grid laid over the mesh. For an even mesh of triangles that has no coarser ones.',
  options: OPTIONS,

  refusal({ dimension, blockSize, mesh, isPeriodic }) {
    const need = (what: string): string => `fictitious_space needs ${what}. Use amg.`;
    if (dimension !== 2 || blockSize > 1) return need('a plane problem with one unknown a node');
    if (mesh?.blocks.some(({ shape }) => shape !== TRIANGLE)) return need('triangles');
    if (isPeriodic) return need('a body without periodic faces');
    if (mesh && hasDoubledVertices(mesh)) {
      return need('a body without slits, since no grid tells their two sides apart');
    }
    return undefined;
  },

  build(system, options, arena) {
    const { matrix, mesh } = system;
    const rule = (options.weights?.choice ?? (mesh.source ? 'energy' : 'inner')) as WeightRule;
    const diagonal = withArena((scratch) => diagonalBlocks(matrix, scratch).slice());
    const isHeld = heldFlags(system);

    const overlay = overlayOf(system, numberOf(options.depth));
    const scales = rule === 'outer' ? diagonal.map((entry) => entry ** -0.5) : undefined;
    const factors = diagonal.map((_, node) => (isHeld[node] ? 0 : (scales?.[node] ?? 1)));
    const levels = isHeld.includes(0) ? gridLevels(overlay, factors, arena) : [];
    const weights = weightsOf(rule, { system, overlay, levels, diagonal, isHeld });
    if (options.basis?.choice === 'hierarchical') keepNewNodes(overlay, levels, weights);

    const own = ownWeights(overlay, diagonal, isHeld);
    return {
      ...sumOver([own, ...weights], levels, arena),
      levels: levels.map(({ keys, step }) => ({
        description: `grid of depth ${overlay.depth - Math.log2(step)}`,
        unknowns: keys.length,
        nonzeros: 0,
      })),
    };
  },
};

function keepNewNodes({ width }: Overlay, levels: GridLevel[], weights: Float64Array[]): void {
  levels.slice(0, -1).forEach(({ keys, step }, level) => {
    keys.forEach((key, hat) => {
      if (fathersOf(key, step, width).length === 1) weights[level][hat] = 0;
    });
  });
}

/** No hat reaches a held node, or parts nodes that share an image. Their own diagonal does. */
function ownWeights({ images }: Overlay, diagonal: Float64Array, isHeld: Uint8Array): Float64Array {
  const sharers = new Map<number, number>();
  images.forEach((image, node) => {
    if (!isHeld[node]) sharers.set(image, (sharers.get(image) ?? 0) + 1);
  });
  return diagonal.map((entry, node) =>
    isHeld[node] || sharers.get(images[node]) !== 1 ? 1 / entry : 0,
  );
}

/** y = m v + P (the same on the next level, for Pᵀ v) */
function sumOver(
  [weights, ...others]: Float64Array[],
  levels: GridLevel[],
  arena: Arena,
): Operator {
  const scaling = blockDiagonal(arena.copyOfReals(weights), 1);
  if (levels.length === 0) return scaling;
  const below = sumOver(others, levels.slice(1), arena);
  return sumOf([scaling, through(levels[0], below, arena)], arena);
}

function hasDoubledVertices({ coordinates, blocks: [{ vertices, patches }] }: Mesh): boolean {
  const vertexAt = new Map<string, number>();
  return patches.slots.some((slot) => {
    const vertex = vertices[slot % 3 === 2 ? slot - 2 : slot + 1];
    const place = coordinates.subarray(2 * vertex, 2 * vertex + 2).join();
    const known = vertexAt.get(place) ?? vertex;
    vertexAt.set(place, vertex);
    return known !== vertex;
  });
}
