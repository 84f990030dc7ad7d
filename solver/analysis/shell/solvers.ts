// Picks the solver for a shell, and says why. Iterations grow as a shell gets thinner, unless a
// level that resolves its bending is solved directly.
import type { Arena } from '../../kernels/arena';
import { freeBytes } from '../../kernels/heap';
import { blockDiagonal } from '../../linalg/block-jacobi';
import { copy } from '../../linalg/vectors';
import { twoLevelCycle } from '../../preconditioners/multigrid/cycle';
import type { Preconditioner } from '../../preconditioners/preconditioner';
import { numberOf, type Settings } from '../../problem/settings';
import { AXES } from '../../shells/surface/chart';
import { BFS } from '../../shells/assembly/elements';
import type { Grid } from '../../shells/surface/grid';
import { below, bpx, diagonalOf, mds, multigrid } from '../../shells/multilevel/multilevel';
import { ShellSpace } from '../../shells/assembly/space';
import { assembleLevel, type ShellLevel, type ShellSystem } from '../../shells/assembly/system';
import type { LinearSolve } from '../linear/linear-solve';
import type { Solvable } from '../linear/solvable';
import { direct, type BuiltSolver } from '../linear/built-solver';

/** A factorisation of up to this many operations is cheaper than the iterations it saves. */
const CHEAP_FLOPS = 2e10;
/** The same where the grid below is factorised already. */
const CHEAP_CHECK_FLOPS = 3e9;
/** Sweeps smooth badly on cells that are longer than this against their width. */
const BEARABLE_STRETCH = 6;
const SWEEPS = 2;

const AS_ASKED = 'As the solver block asks.';
const THIN = 'A thin shell slows every iteration down';

type Builder = (system: ShellLevel, options: Settings, arena: Arena) => Preconditioner;

const BUILDERS: Record<string, Builder> = {
  none: ({ space }) => ({ size: space.size, apply: copy, levels: [] }),
  jacobi: (system, _options, arena) => {
    const inverses = diagonalOf(system).map((entry) => 1 / entry);
    return { ...blockDiagonal(arena.copyOfReals(inverses), 1), levels: [] };
  },
  mds: (system, options, arena) => mds(system, numberOf(options.coarse_level) ?? 0, arena),
  bpx: (system, options, arena) => bpx(system, numberOf(options.coarse_level) ?? 0, arena),
  multigrid: (system, options, arena) => {
    const { grid } = system.space;
    const level = numberOf(options.coarse_level) ?? cheapLevel(grid, grid.finestLevel - 1);
    const sweeps = numberOf(options.sweeps) ?? SWEEPS;
    return multigrid(system, level, { sweeps, isW: options.cycle?.choice === 'W' }, arena);
  },
};

export function withChosenSolver(system: ShellSystem): Solvable {
  return solvable(system, (plan, { slowIterations }, arena) => {
    if (plan.method === 'direct') return direct(system, AS_ASKED, arena);
    if (plan.preconditioner) {
      const { name, options } = plan.preconditioner;
      return iterating(name, BUILDERS[name](system, options, arena), AS_ASKED);
    }
    const reason = plan.method === 'auto' && whyDirect(system, CHEAP_FLOPS, slowIterations);
    if (reason) return direct(system, reason, arena);
    const cycle = BUILDERS.multigrid(system, {}, arena);
    const coarsest = cycle.levels[cycle.levels.length - 1].description;
    return iterating('multigrid', cycle, `${THIN}, so the cycle stops at ${coarsest}.`);
  });
}

/** For the grid that checks a solution. It builds on the solver of that solution, if it can. */
export function withCheckSolver(
  system: ShellSystem,
  coarse: ShellLevel,
  solved: LinearSolve,
): Solvable {
  return solvable(system, (_plan, { slowIterations }, arena) => {
    const reason = whyDirect(system, CHEAP_CHECK_FLOPS, slowIterations);
    if (reason) return direct(system, reason, arena);
    const { model, grid, element } = coarse.space;
    const level = element === BFS ? coarse : assembleLevel(new ShellSpace(model, grid, BFS), arena);
    const solver =
      level === coarse && solved.choice.method === 'direct'
        ? solved.preconditioner
        : multigrid(
            level,
            cheapLevel(grid, grid.finestLevel),
            { sweeps: SWEEPS, isW: false },
            arena,
          );
    const cycle = twoLevelCycle(system, below(system, level, arena), solver, SWEEPS, arena);
    return iterating('multigrid', { ...cycle, levels: [] }, THIN);
  });
}

function solvable(system: ShellSystem, buildSolver: Solvable['buildSolver']): Solvable {
  const { matrix, rightHandSide, space } = system;
  const { grid } = space;
  const pointOfNode = (node: number): number[] =>
    grid.pointAt(grid.siteOfVertex(space.vertexOf(node)));
  return { matrix, rightHandSide, pointOfNode, buildSolver };
}

function iterating(name: string, preconditioner: Preconditioner, reason: string): BuiltSolver {
  const { levels } = preconditioner;
  return { preconditioner, choice: { method: 'cg', preconditioner: name, reason, levels } };
}

function whyDirect(
  { space }: ShellLevel,
  cheapFlops: number,
  slowIterations?: number,
): string | undefined {
  if (slowIterations !== undefined) {
    return `Multigrid was heading for ${Math.round(slowIterations)} iterations on this shell.`;
  }
  const { flops, bytes } = factorCost(space.grid, space.grid.counts);
  if (flops <= cheapFlops) return `${THIN}, and this grid is cheap to factorise.`;
  if (bytes > freeBytes() / 2 || stretchOf(space) <= BEARABLE_STRETCH) return undefined;
  return 'Multigrid would be slow on these stretched cells.';
}

/** The finest level up to `most` that is cheap to factorise, or else the coarsest. */
function cheapLevel(grid: Grid, most: number): number {
  for (let level = most; level > 0; level--) {
    const counts = grid.lines.map((lines) => lines.filter((line) => line.level <= level).length);
    if (factorCost(grid, counts).flops <= CHEAP_FLOPS) return level;
  }
  return 0;
}

/** By nested dissection, with twelve unknowns a vertex. A seam doubles the first separator. */
function factorCost({ domain }: Grid, counts: number[]): { flops: number; bytes: number } {
  const vertices = counts[0] * counts[1];
  const separator = Math.min(
    ...AXES.map((axis) => counts[axis] * (domain.isClosed[1 - axis] ? 2 : 1)),
  );
  return {
    flops: 20 * 12 ** 3 * vertices * separator,
    bytes: 8 * 12 ** 2 * vertices * 6 * Math.log2(separator + 1),
  };
}

function stretchOf({ grid, model }: ShellSpace): number {
  const [first, second] = AXES.map((axis) =>
    grid.lines[axis]
      .slice(1)
      .map(({ at }, index) => (at - grid.lines[axis][index].at) * model.surface.speeds[axis]),
  );
  return Math.max(
    Math.max(...first) / Math.min(...second),
    Math.max(...second) / Math.min(...first),
  );
}
