// Additive multilevel preconditioners, which differ in what they do on a level.
import { withArena, type Arena } from '../../kernels/arena';
import { projectOnFree } from '../../linalg/held-nodes';
import { diagonalBlocks } from '../../linalg/sparse-matrix';
import { heldAmong } from '../../linalg/submatrix';
import { clear, combine } from '../../linalg/vectors';
import type { Setting, Settings } from '../../problem/settings';
import type {
  Demands,
  LinearSystem,
  Preconditioner,
  PreconditionerMethod,
} from '../preconditioner';
import { LevelSum, type Term } from './level-sum';
import { directSolver } from './levels/direct';
import type { Hierarchy } from './levels/hierarchy';
import type { Level } from './levels/level';
import { Selection, type NodeKind } from './levels/selection';
import { hierarchyOf, MAX_LEVELS, oneOf, withoutLevels } from './options';
import { smootherOf, systemFor } from './smoothers/choice';
import { diagonalScaling } from './smoothers/jacobi';
import { BACKWARD, FORWARD, sweepsFromZero, type Direction } from './smoothers/smoother';

export const BPX: PreconditionerMethod = {
  name: 'bpx',
  help: 'The sum of all levels, with one factor for each. For uniform cells of one material; else take mds.',
  options: [MAX_LEVELS],
  offers: ['subdomains', 'parts'],
  refusal: (traits) => withoutLevels('bpx', traits),
  build: (system, options, arena, demands = {}) =>
    sumOfLevels(hierarchyOf(system, options, demands, arena), 'scaled as a whole', scaledByLevel),
};

export const HIERARCHICAL_BASIS: PreconditionerMethod = {
  name: 'hierarchical_basis',
  help: 'Scales each node on the level where it is new. Cheap, but each level adds iterations, most in a solid.',
  options: [MAX_LEVELS],
  offers: ['subdomains', 'parts'],
  refusal: (traits) => withoutLevels('hierarchical_basis', traits),
  build: (system, options, arena, demands = {}) =>
    sumOfLevels(hierarchyOf(system, options, demands, arena), 'new nodes scaled', (level) =>
      scaledByDiagonal(level, 'new'),
    ),
};

export const LEVEL_SMOOTHER: Setting = {
  name: 'smoother',
  type: oneOf({
    diagonal: 'Divide by the diagonal.',
    jacobi: 'Two damped Jacobi steps.',
    gauss_seidel: 'A backward and a forward sweep. It about halves the iterations.',
    incomplete_cholesky: 'One solve with a factorisation without fill.',
  }),
  help: 'What is done on each level, with a level for each refinement and no patches.',
};

/** `mds` with all nodes of each level, which lets it smooth, or be dealt out to subdomains. */
export function smoothedLevels(
  system: LinearSystem,
  options: Settings,
  demands: Demands,
  arena: Arena,
): Preconditioner {
  const name = options.smoother?.choice ?? 'diagonal';
  const steps: Direction[] = name === 'incomplete_cholesky' ? [FORWARD] : [BACKWARD, FORWARD];
  const termOn = (level: Level): Term => {
    if (name === 'diagonal') return scaledByDiagonal(level, 'all');
    return {
      operator: sweepsFromZero(level, smootherOf(new Selection(level, 'all'), name), steps),
    };
  };
  const hierarchy = hierarchyOf(systemFor(name, system, arena), options, demands, arena);
  const isDirect = options.coarse
    ? options.coarse.choice === 'direct'
    : Boolean(options.max_levels);
  return sumOfLevels(hierarchy, name, termOn, isDirect);
}

export function scaledByDiagonal(level: Level, kind: NodeKind): Term {
  const selection = new Selection(level, kind);
  return { operator: diagonalScaling(selection), adding: selection };
}

function sumOfLevels(
  hierarchy: Hierarchy,
  remark: string,
  termOn: (level: Level) => Term,
  solvesCoarsest = true,
): Preconditioner {
  const isSolved = (level: Level): boolean => solvesCoarsest && !level.below;
  const sum = new LevelSum(hierarchy.finest, (level) =>
    isSolved(level) ? { operator: directSolver(level) } : termOn(level),
  );
  const whole = hierarchy.preconditioner(sum, (level) =>
    isSolved(level) ? 'solved directly' : remark,
  );
  return { ...whole, parts: sum.parts.map((part) => hierarchy.onSystem(part)) };
}

/** The mean diagonal entry is the p h^(d-2) + q h^d of -div(p grad u) + q u, in the user's units. */
function scaledByLevel(level: Level): Term {
  const factor = 1 / meanDiagonal(level);
  const apply = (b: Float64Array, x: Float64Array): void => {
    clear(x);
    combine(factor, b, 1, x);
  };
  return { operator: { size: level.size, apply }, adding: new Selection(level, 'all') };
}

/** Over the free directions, or 1 if there are none. */
function meanDiagonal({ assembled, nodes, layout }: Level): number {
  return withArena((scratch) => {
    const size = assembled.blockSize;
    const blocks = diagonalBlocks(assembled, scratch);
    const free = scratch.reals(size * nodes.length).fill(1);
    projectOnFree(heldAmong(layout.held, nodes, scratch), free);
    let [sum, count] = [0, 0];
    free.forEach((share, index) => {
      sum += share ** 2 * blocks[size * index + (index % size)];
      count += share ** 2;
    });
    return count > 0 ? sum / count : 1;
  });
}
