// The inner preconditioner of Axelsson and Padiy 1999. Each component gets a scalar Laplacian on
// the once refined mesh, and that an additive multilevel method: the new nodes of a level are solved
// for by themselves, and every other level below is iterated on. So it is not linear.
import { withArena, type Arena } from '../../kernels/arena';
import { FlexibleCg } from '../../krylov/flexible-cg';
import { cholesky } from '../../linalg/cholesky/cholesky';
import { sumOf, through, transfersTo } from '../../linalg/combinators';
import { componentwise } from '../../linalg/components';
import { holdInMatrix, projectOnFree, type HeldNodes } from '../../linalg/held-nodes';
import type { Operator } from '../../linalg/operator';
import { matrixOperator, type SparseMatrix } from '../../linalg/sparse-matrix';
import { indicesFrom, submatrix } from '../../linalg/submatrix';
import { clear } from '../../linalg/vectors';
import type { CoarseLevel, Level } from '../multigrid/level';
import { MeshLevels } from '../multigrid/mesh-levels';
import type { LinearSystem, Preconditioner } from '../preconditioner';
import { levelSummary } from '../summaries';
import { symmetricSweeps } from '../sweeps';

/** The iteration on a level ends at this share of its residual, or after so many steps. */
const REDUCTION = 0.1;
const MOST_STEPS = 6;
/** For the new nodes of a solid, whose factor would be as dear as that of the whole level. */
const SWEEPS = 2;

/** `laplacian` has the nodes of the system, and no supports. */
export function separateAmli(
  system: LinearSystem,
  laplacian: SparseMatrix,
  arena: Arena,
): Preconditioner {
  const { held, mesh } = system;
  const hierarchies = Array.from({ length: held.blockSize }, (_, component) =>
    scalarLevels(system, laplacian, heldAlong(held, component, arena), arena),
  );
  const whole = componentwise(
    hierarchies.map(({ finest, coarse }) => solverOn(finest, coarse, 0, mesh.dimension, arena)),
    arena,
  );
  const [{ finest, coarse }] = hierarchies;
  return {
    size: whole.size,
    isVariable: true,
    levels: [finest, ...coarse].map(({ kind, matrix }) => {
      const name = kind === 'system' ? 'order 1 on the refined mesh' : kind;
      return levelSummary(`${name}, for each component`, matrix);
    }),
    apply(load, result) {
      whole.apply(load, result);
      projectOnFree(held, result);
    },
  };
}

/** The nodes at which a component is not wholly free. */
function heldAlong(
  { blockSize: size, nodes, projectors }: HeldNodes,
  component: number,
  arena: Arena,
): HeldNodes {
  const taken = nodes.filter(
    (_, slot) => projectors[(slot * size + component) * size + component] < 1 - 1e-9,
  );
  return {
    blockSize: 1,
    nodes: arena.copyOfIntegers(taken),
    projectors: arena.reals(taken.length),
  };
}

function scalarLevels(
  system: LinearSystem,
  laplacian: SparseMatrix,
  held: HeldNodes,
  arena: Arena,
): { finest: Level; coarse: CoarseLevel[] } {
  const matrix = { ...laplacian, values: arena.copyOfReals(laplacian.values) };
  holdInMatrix(matrix, held);
  const finest: Level = { kind: 'system', matrix, held, origins: arena.sequence(matrix.nodes) };
  return withArena((scratch) => {
    const meshes = new MeshLevels({ ...system, matrix, held }, arena, scratch);
    const coarse: CoarseLevel[] = [];
    let level: CoarseLevel | undefined = meshes.firstOrder(finest);
    for (; level; level = meshes.coarserMesh(level)) coarse.push(level);
    return { finest, coarse };
  });
}

function solverOn(
  level: Level,
  [below, ...rest]: CoarseLevel[],
  depth: number,
  dimension: number,
  arena: Arena,
): Operator {
  if (!below) return cholesky(level.matrix, arena);
  const next = solverOn(below, rest, depth + 1, dimension, arena);
  const isRegular = depth % 2 === 1 && rest.length > 0;
  const coarseSolver = isRegular ? iterated(below.matrix, next, arena) : next;

  const old = new Set(below.origins);
  const fresh = indicesFrom(0, level.matrix.nodes).filter((node) => !old.has(level.origins[node]));

  const block = submatrix(level.matrix, fresh, arena);
  const freshSolver =
    dimension === 2 ? cholesky(block, arena) : symmetricSweeps(block, SWEEPS, arena);
  const onFresh = through(transfersTo(fresh, level.matrix.nodes, arena), freshSolver, arena);
  return sumOf([through(below, coarseSolver, arena), onFresh], arena);
}

function iterated(matrix: SparseMatrix, preconditioner: Operator, arena: Arena): Operator {
  const iteration = new FlexibleCg(matrixOperator(matrix), preconditioner, arena, MOST_STEPS);
  return {
    size: preconditioner.size,
    apply(load, result) {
      clear(result);
      const target = REDUCTION * iteration.start(load, result).residualNorm;
      for (let step = 0; step < MOST_STEPS && iteration.residualNorm > target; step++)
        iteration.step();
    },
  };
}
