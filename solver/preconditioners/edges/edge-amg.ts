// Algebraic multigrid for elasticity by edge matrices (Karer and Kraus 2010). Its interpolation
// carries the rigid motions without being given them.
import { withArena, type Arena } from '../../kernels/arena';
import { inTurn, through } from '../../linalg/combinators';
import type { Operator } from '../../linalg/operator';
import { matrixOperator, type SparseMatrix } from '../../linalg/sparse-matrix';
import { placesIn, submatrix } from '../../linalg/submatrix';
import { numberOf, type Setting, type Settings } from '../../problem/settings';
import { coarsestSolver } from '../multigrid/coarsest';
import { twice, twoLevelCycle } from '../multigrid/cycle';
import type { Hierarchy } from '../multigrid/hierarchy';
import { nodePoints, type CoarseLevel, type Level } from '../multigrid/level';
import { MeshLevels } from '../multigrid/mesh-levels';
import { elementsOf, type LinearSystem, type PreconditionerMethod } from '../preconditioner';
import { levelSummary, withLastSolved } from '../summaries';
import { symmetricSweeps } from '../sweeps';
import { graphOf, neighbours } from './truss';
import { trussLevels } from './truss-levels';

const WEAK_SHARE = 0.08;

const OPTIONS: Setting[] = [
  {
    name: 'cycle',
    type: {
      kind: 'choice',
      choices: [
        { name: 'V', help: 'Visit each coarser level once. The iterations grow with the mesh.' },
        { name: 'W', help: 'Visit each coarser level twice.' },
      ],
    },
    help: 'The path through the levels.',
    default: 'W',
  },
  {
    name: 'weak_share',
    type: { kind: 'scalar', unit: '1', range: { atLeast: 0, atMost: 0.5 }, varies: false },
    help: 'The share of the edges of each level, the weakest, that the coarsening ignores.',
    default: String(WEAK_SHARE),
  },
  {
    name: 'bars',
    type: {
      kind: 'choice',
      choices: [
        { name: 'free', help: 'From the stiffness before any support.' },
        {
          name: 'supported',
          help: 'From the system itself, which spares a product on each level.',
        },
      ],
    },
    help: 'Where the stiffness of the edges is taken from.',
    default: 'free',
  },
];

export const EDGE_AMG: PreconditionerMethod = {
  name: 'edge_amg',
  help: 'Algebraic multigrid for elasticity that coarsens the mesh as a truss. For jumps of the stiffness and orthotropic materials.',
  options: OPTIONS,

  refusal({ blockSize, hasPressure, isPeriodic, hasHangingNodes, reducedIntegration }, { bars }) {
    if (blockSize === 1) return 'edge_amg needs an elastic body. For a scalar problem use amg.';
    if (hasPressure) {
      return 'edge_amg needs a compressible solid, and this problem has a pressure. Use multigrid.';
    }
    if (reducedIntegration && bars?.choice !== 'supported') {
      return 'With reduced_p1, edge_amg has no stiffness before the supports. Set bars = supported.';
    }
    if (isPeriodic) return 'edge_amg cannot serve periodic faces. Use amg.';
    if (!hasHangingNodes) return undefined;
    return 'edge_amg cannot serve hanging nodes. Choose another refinement, or use amg.';
  },

  build(system, options, arena) {
    const hierarchy = trussHierarchy(system, options, arena);
    const { finest, coarse } = hierarchy;
    const levels = [finest, ...coarse];
    let solver = coarsestSolver(hierarchy, arena);
    for (let depth = coarse.length - 1; depth >= 0; depth--) {
      const [level, below] = [levels[depth], coarse[depth]];
      if (below.kind === 'order 1') {
        solver = twoLevelCycle(level, below, solver, system.order, arena);
        continue;
      }
      const isExact = depth === coarse.length - 1;
      if (!isExact && options.cycle?.choice !== 'V') solver = twice(solver, below.matrix, arena);
      solver = symmetricCycle(level, below, solver, arena);
    }
    const summaries = levels.map(({ kind, matrix }) =>
      levelSummary(kind === 'system' ? `order ${system.order}` : kind, matrix),
    );
    return { ...solver, levels: withLastSolved(summaries), isCycle: true };
  },
};

/** Order 1, then trusses. */
function trussHierarchy(system: LinearSystem, options: Settings, arena: Arena): Hierarchy {
  return withArena((scratch) => {
    const { matrix, held } = system;
    const finest: Level = { kind: 'system', matrix, held, origins: arena.sequence(matrix.nodes) };
    const linear =
      system.order > 1 ? [new MeshLevels(system, arena, scratch).firstOrder(finest)] : [];
    const top = linear.at(0) ?? finest;
    const free =
      options.bars?.choice === 'supported' ? undefined : freeStiffness(system, top, scratch);
    const graph = graphOf(top.matrix.nodes, (node) => neighbours(free ?? top.matrix, node));
    const frame = { graph, points: nodePoints(system, top, scratch), free };
    const weakShare = numberOf(options.weak_share) ?? WEAK_SHARE;
    return { finest, coarse: [...linear, ...trussLevels(top, frame, weakShare, arena)] };
  });
}

/** At order 1 and before any support, with the nodes numbered as on the level. */
function freeStiffness(system: LinearSystem, { origins }: Level, arena: Arena): SparseMatrix {
  const { matrix, vertexNodes } = elementsOf(system, 'edge_amg').linearOn(system.mesh, arena);
  const vertexOf = placesIn(system.vertexNodes, system.matrix.nodes);
  const rows = origins.map((node) => vertexNodes[vertexOf[node]]);
  return submatrix(matrix, rows, arena);
}

/** A sweep up and one down, both before the coarse correction and after it. */
function symmetricCycle(
  { matrix }: Level,
  { restriction, interpolation }: CoarseLevel,
  coarseSolver: Operator,
  arena: Arena,
): Operator {
  const smoother = symmetricSweeps(matrix, 1, arena);
  const correction = through({ restriction, interpolation }, coarseSolver, arena);
  return inTurn(matrixOperator(matrix), [smoother, correction, smoother], arena);
}
