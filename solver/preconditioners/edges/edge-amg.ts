// Algebraic multigrid for elasticity by edge matrices (Karer and Kraus 2010). Its interpolation
// carries the rigid motions without being given them.
import { withArena, type Arena } from '../../kernels/arena';
import { asBlockMatrix, asSparseMatrix, multiply } from '../../linalg/block-matrix';
import type { Operator } from '../../linalg/operator';
import { matrixOperator, type SparseMatrix } from '../../linalg/sparse-matrix';
import { extractRows, placesIn } from '../../linalg/submatrix';
import { combine } from '../../linalg/vectors';
import { numberOf, type Setting, type Settings } from '../../problem/settings';
import { coarsestSolver } from '../multigrid/coarsest';
import { twice, twoLevelCycle } from '../multigrid/cycle';
import { GaussSeidel } from '../multigrid/gauss-seidel';
import type { Hierarchy } from '../multigrid/hierarchy';
import { nodePoints, type CoarseLevel, type Level } from '../multigrid/level';
import { MeshLevels } from '../multigrid/mesh-levels';
import { elementsOf, type LinearSystem, type PreconditionerMethod } from '../preconditioner';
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

  refusal({ blockSize, hasPressure, isPeriodic, hasHangingNodes }) {
    if (blockSize === 1) return 'edge_amg needs an elastic body. For a scalar problem use amg.';
    if (hasPressure) {
      return 'edge_amg needs a compressible solid, and this problem has a pressure. Use multigrid.';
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
      solver = symmetricCycle(level.matrix, below, solver, arena);
    }
    const summaries = levels.map(({ kind, matrix }) => ({
      description: kind === 'system' ? `order ${system.order}` : kind,
      unknowns: matrix.nodes * matrix.blockSize,
      nonzeros: matrix.values.length,
    }));
    summaries[coarse.length].description += ', solved directly';
    return { ...solver, levels: summaries, isCycle: true };
  },
};

/** Order 1, then trusses. */
export function trussHierarchy(system: LinearSystem, options: Settings, arena: Arena): Hierarchy {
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
  const { matrix, vertexNodes } = elementsOf(system).linearOn(system.mesh, arena);
  const vertexOf = placesIn(system.vertexNodes, system.matrix.nodes);
  const rows = origins.map((node) => vertexNodes[vertexOf[node]]);
  const places = placesIn(rows, matrix.nodes);
  const columnOf = (column: number): number => places[column];
  return asSparseMatrix(extractRows(asBlockMatrix(matrix), rows, rows.length, columnOf, arena));
}

/** A sweep up and one down, both before the coarse correction and after it. */
function symmetricCycle(
  matrix: SparseMatrix,
  { restriction, interpolation }: CoarseLevel,
  coarseSolver: Operator,
  arena: Arena,
): Operator {
  const product = matrixOperator(matrix);
  const smoother = new GaussSeidel(matrix, 1, arena);
  const [residual, change] = [arena.reals(product.size), arena.reals(product.size)];
  const [load, correction] = [arena.reals(coarseSolver.size), arena.reals(coarseSolver.size)];
  const smooth = (b: Float64Array, x: Float64Array): void => {
    smoother.start(b, x);
    smoother.finish(b, x);
  };
  const residualOf = (b: Float64Array, x: Float64Array): Float64Array => {
    product.apply(x, residual);
    combine(1, b, -1, residual);
    return residual;
  };
  return {
    size: product.size,
    apply(b, x) {
      smooth(b, x);
      multiply(restriction, residualOf(b, x), 'set', load);
      coarseSolver.apply(load, correction);
      multiply(interpolation, correction, 'add', x);
      smooth(residualOf(b, x), change);
      combine(1, change, 1, x);
    },
  };
}
