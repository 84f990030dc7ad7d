// Two-level additive Schwarz with overlapping aggregations (Kohut 2018): B = Σ Rᵀ C⁻¹ R + P A₀⁻¹ Pᵀ.
import type { Arena } from '../../kernels/arena';
import { CG } from '../../krylov/conjugate-gradients';
import { onFreeDirections, sumOf, through } from '../../linalg/combinators';
import { indicesFrom } from '../../linalg/submatrix';
import { latticeOf, lexicographicOrder } from '../../mesh/lattice';
import { numberOf, type Setting, type Settings } from '../../problem/settings';
import { counted } from '../../problem/wording';
import { coarsestSolver } from '../multigrid/coarsest';
import type { CoarseLevel, Level } from '../multigrid/level';
import type { LinearSystem, PreconditionerMethod } from '../preconditioner';
import { levelSummary, withLastSolved } from '../summaries';
import { aggregateLevel, type Aggregation } from './aggregations';
import { COARSE_TOLERANCE, howSolved, innerAsymmetry, innerSolver } from './inner-solve';
import type { CoarsestSolver } from './inner-solve';
import { gridRefusal, nodeLattice } from './needs';
import { slabsOf, slabSum } from './slabs';

const DEFAULT_STEP = 4;
/** Without `subdomains`: so many layers of cells a slab, and at most so many slabs. */
const DEFAULT_SLABS = { layers: 4, most: 8 };

const OPTIONS: Setting[] = [
  {
    name: 'aggregation',
    type: {
      kind: 'choice',
      choices: [
        { name: 'none', help: 'No coarse space, for comparison.' },
        { name: 'constant', help: 'AG1: each node follows the nearest coarse node.' },
        { name: 'linear', help: 'AG2: linear in the numbers of the lines, on simplices.' },
        { name: 'multilinear', help: 'AG3: multilinear in the numbers of the lines.' },
        { name: 'distance', help: 'AG4: multilinear in true distances. The best on graded grids.' },
      ],
    },
    help: 'How the nodes follow the coarse ones.',
    default: 'distance',
  },
  {
    name: 'coarse_step',
    type: { kind: 'integer', range: { atLeast: 2 } },
    help: 'How many cells along each axis make a coarse cell.',
    default: String(DEFAULT_STEP),
  },
  COARSE_TOLERANCE,
];

export const SCHWARZ: PreconditionerMethod = {
  name: 'schwarz',
  help: 'Incomplete solves on overlapping slabs of a grid, side by side, plus a coarse solve. For voxel data and graded grids.',
  options: OPTIONS,
  offers: ['subdomains'],
  asymmetry: innerAsymmetry,

  refusal(traits, options, { subdomains = 1 }) {
    const { mesh, hasPressure } = traits;
    if (hasPressure) return 'schwarz cannot serve a problem with a pressure. Use multigrid.';
    if (options.aggregation?.choice === 'none' && (options.coarse_step ?? options.coarse_tolerance))
      return 'With aggregation = none there is no coarse level. Remove its options.';
    const refusal = gridRefusal('schwarz', traits);
    if (refusal || !mesh || subdomains === 1) return refusal;
    const layers = (latticeOf(mesh.coordinates, mesh.dimension)?.lines.at(-1)?.length ?? 1) - 1;
    if (subdomains <= layers) return undefined;
    return `The slabs of schwarz share out the ${counted(layers, 'layer')} of cells along ${'xyz'[mesh.dimension - 1]}. Ask for fewer subdomains.`;
  },

  build(system, options, arena, { subdomains } = {}) {
    const { matrix, order } = system;
    const lattice = nodeLattice('schwarz', system);
    const planes = lattice.lines[lattice.lines.length - 1].length;
    const layers = (planes - 1) / order;
    const count =
      subdomains ?? Math.min(DEFAULT_SLABS.most, Math.ceil(layers / DEFAULT_SLABS.layers));
    const slabs = slabsOf(count, layers, order, matrix.nodes / planes);
    const local = slabSum(matrix, lexicographicOrder(lattice), slabs, arena);
    const finest = levelSummary(`order ${order} in ${counted(count, 'slab')}`, matrix);

    const aggregation = (options.aggregation?.choice ?? 'distance') as Aggregation | 'none';
    const traffic = {
      subdomains: count,
      exchanges: Number(count > 1),
      numbers: (2 * (count - 1) * local.size) / planes,
      crossPointNumbers: 0,
      coarseSolves: Number(aggregation !== 'none'),
    };
    if (aggregation === 'none') return { ...local, levels: [finest], traffic };

    const step = order * (numberOf(options.coarse_step) ?? DEFAULT_STEP);
    const level = aggregateLevel(system, lattice, { aggregation, step }, arena);
    const solver = solverOn(level, system, options, arena);
    const coarse = levelSummary(`${aggregation} aggregates`, level.matrix);
    const correction = onFreeDirections(through(level, solver, arena), system.held, arena);
    return {
      ...sumOf([local, correction], arena),
      innerIterations: solver.innerIterations,
      levels: withLastSolved([finest, coarse], howSolved(solver)),
      traffic,
    };
  },
};

function solverOn(
  level: CoarseLevel,
  { matrix, held }: LinearSystem,
  options: Settings,
  arena: Arena,
): CoarsestSolver {
  const tolerance = numberOf(options.coarse_tolerance);
  if (tolerance === undefined) {
    const finest: Level = { kind: 'system', matrix, held, origins: indicesFrom(0, matrix.nodes) };
    return coarsestSolver({ finest, coarse: [level] }, arena);
  }
  const end = level.matrix.nodes;
  const factor = slabSum(level.matrix, indicesFrom(0, end), [{ first: 0, end }], arena);
  return innerSolver(level.matrix, CG, factor, tolerance);
}
