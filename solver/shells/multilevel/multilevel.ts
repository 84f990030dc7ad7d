// Preconditioners on the levels of a shell's grid. The additive ones are those of M. Thess,
// Parallel Multilevel Preconditioners for Problems of Thin Smooth Shells, Chemnitz 1997.
import { withArena, type Arena } from '../../kernels/arena';
import { blockDiagonal } from '../../linalg/block-jacobi';
import { cholesky } from '../../linalg/cholesky/cholesky';
import { sumOf, through, transfersOf, type Transfers } from '../../linalg/combinators';
import { projectOnFree } from '../../linalg/held-nodes';
import type { Operator } from '../../linalg/operator';
import { diagonalBlocks } from '../../linalg/sparse-matrix';
import { twice, twoLevelCycle } from '../../preconditioners/multigrid/cycle';
import type { Preconditioner } from '../../preconditioners/preconditioner';
import { levelSummary, withLastSolved } from '../../preconditioners/summaries';
import { BFS, ordersOf } from '../assembly/elements';
import { ShellSpace } from '../assembly/space';
import { assembleLevel, type ShellLevel } from '../assembly/system';
import { interpolation } from './transfer';

/** A level, with its ties to the one above. */
type CoarseLevel = ShellLevel & Transfers;

/** Makes the solver of a level from that of the level below. Depth 0 is the finest. */
type Stage = (fine: ShellLevel, coarse: CoarseLevel, below: Operator, depth: number) => Operator;

/** The integrals of the squares of the Hermite cubics for a value and for a slope. */
const MASSES = [13 / 35, 1 / 105];

export function below(fine: ShellLevel, coarse: ShellLevel, arena: Arena): CoarseLevel {
  return { ...coarse, ...transfersOf(interpolation(coarse.space, fine.space, arena), arena) };
}

/** Multilevel diagonal scaling: each level above the coarse one divides by its own diagonal. */
export function mds(system: ShellLevel, coarseLevel: number, arena: Arena): Preconditioner {
  return throughLevels(system, coarseLevel, arena, (fine, coarse, solver) =>
    additive(fine, coarse, solver, diagonalOf(fine), arena),
  );
}

/**
 * Divides by the diagonal of the mass matrix, times 4 for each level in the tangential components
 * and 16 in the normal one. One constant for each component gives that the units of a stiffness.
 */
export function bpx(system: ShellLevel, coarseLevel: number, arena: Arena): Preconditioner {
  let scales: number[] | undefined;
  return throughLevels(system, coarseLevel, arena, (fine, coarse, solver, depth) => {
    const masses = massDiagonal(fine.space).map(
      (mass, at) => mass / (at % 3 < 2 ? 4 : 16) ** depth,
    );
    const known = (scales ??= [0, 1, 2].map((component) => {
      const [stiffness, mass] = [diagonalOf(fine), masses].map((all) =>
        sumOfValues(fine.space, all, component),
      );
      return stiffness / mass;
    }));
    return additive(
      fine,
      coarse,
      solver,
      masses.map((mass, at) => mass * known[at % 3]),
      arena,
    );
  });
}

export function multigrid(
  system: ShellLevel,
  coarseLevel: number,
  { sweeps, isW }: { sweeps: number; isW: boolean },
  arena: Arena,
): Preconditioner {
  let isExact = true;
  return throughLevels(system, coarseLevel, arena, (fine, coarse, solver) => {
    const correction = isW && !isExact ? twice(solver, coarse.matrix, arena) : solver;
    isExact = false;
    return twoLevelCycle(fine, coarse, correction, sweeps, arena);
  });
}

/** The stages are made from the coarsest upwards. Each level is assembled from its own cells. */
function throughLevels(
  system: ShellLevel,
  coarseLevel: number,
  arena: Arena,
  stage: Stage,
): Preconditioner {
  const { model, grid, element } = system.space;
  const finest = element === BFS ? system : assembleLevel(new ShellSpace(model, grid, BFS), arena);
  const levels = [finest];
  for (let level = grid.finestLevel - 1; level >= coarseLevel; level--) {
    levels.push(assembleLevel(new ShellSpace(model, grid.onLevel(level), BFS), arena));
  }
  let solver: Operator = cholesky(levels[levels.length - 1].matrix, arena);
  for (let depth = levels.length - 2; depth >= 0; depth--) {
    solver = stage(levels[depth], below(levels[depth], levels[depth + 1], arena), solver, depth);
  }
  const summaries = levels.map(({ space, matrix }) =>
    levelSummary(`${space.grid.counts.join(' × ')} cells`, matrix),
  );
  return {
    ...(element === BFS ? solver : withoutTwists(solver, system.space, finest.space, arena)),
    levels: withLastSolved(summaries),
  };
}

/** z = P B Pᵀ r + D⁻¹ r */
function additive(
  fine: ShellLevel,
  coarse: CoarseLevel,
  solver: Operator,
  diagonal: Float64Array,
  arena: Arena,
): Operator {
  const scaling = blockDiagonal(arena.copyOfReals(diagonal.map((entry) => 1 / entry)), 1);
  const sum = sumOf([scaling, through(coarse, solver, arena)], arena);
  return {
    size: sum.size,
    apply(residual, result) {
      sum.apply(residual, result);
      projectOnFree(fine.held, result);
    },
  };
}

/** Adini's spaces are not nested, so they borrow the BFS operator, less its mixed derivatives. */
function withoutTwists(
  solver: Operator,
  adini: ShellSpace,
  bfs: ShellSpace,
  arena: Arena,
): Operator {
  const [padded, image] = [arena.reals(solver.size), arena.reals(solver.size)];
  const { size } = adini;
  const slots = new Int32Array(size);
  for (const cell of adini.grid.allCells) {
    const counterparts = bfs.nodesOf(cell);
    adini.nodesOf(cell).forEach((node, local) => {
      for (const component of [0, 1, 2])
        slots[3 * node + component] = 3 * counterparts[local] + component;
    });
  }
  return {
    size,
    apply(residual, result) {
      for (let unknown = 0; unknown < size; unknown++) padded[slots[unknown]] = residual[unknown];
      solver.apply(padded, image);
      for (let unknown = 0; unknown < size; unknown++) result[unknown] = image[slots[unknown]];
    },
  };
}

export function diagonalOf({ matrix, space }: ShellLevel): Float64Array {
  return withArena((arena) => {
    const blocks = diagonalBlocks(matrix, arena);
    return new Float64Array(space.size).map((_, unknown) => blocks[3 * unknown + (unknown % 3)]);
  });
}

function massDiagonal(space: ShellSpace): Float64Array {
  const masses = new Float64Array(space.size);
  for (const cell of space.grid.allCells) {
    const widths = space.grid.widthsOf(cell);
    space.nodesOf(cell).forEach((node, local) => {
      const [first, second] = ordersOf(local >> 2).map(
        (order, axis) => MASSES[order] * widths[axis] ** (1 + 2 * order),
      );
      for (let component = 0; component < 3; component++)
        masses[3 * node + component] += first * second;
    });
  }
  return masses;
}

/** Over the nodes that are values. */
function sumOfValues(
  { grid, element }: ShellSpace,
  entries: Float64Array,
  component: number,
): number {
  return grid.corners.reduce(
    (sum, _, vertex) => sum + entries[3 * element.kinds * vertex + component],
    0,
  );
}
