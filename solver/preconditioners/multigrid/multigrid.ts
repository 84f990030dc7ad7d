import { withArena, type Arena } from '../../kernels/arena';
import { cholesky, NotPositiveDefinite } from '../../linalg/cholesky/cholesky';
import type { Operator } from '../../linalg/operator';
import type { LevelSummary } from '../../problem/events';
import { numberOf, type Setting, type Settings } from '../../problem/settings';
import type { LinearSystem, Preconditioner, PreconditionerMethod } from '../preconditioner';
import { twice, twoLevelCycle } from './cycle';
import type { CoarseLevel, Level } from './level';
import { MeshLevels } from './mesh-levels';

const OPTIONS: Setting[] = [
  {
    name: 'cycle',
    type: {
      kind: 'choice',
      choices: [
        { name: 'V', help: 'Visit each coarser level once.' },
        { name: 'W', help: 'Visit each coarser level twice: fewer iterations, but dearer ones.' },
      ],
    },
    help: 'The path through the levels.',
    default: 'V',
  },
  {
    name: 'sweeps',
    type: { kind: 'integer', range: { atLeast: 1, atMost: 100 } },
    help: 'Gauss-Seidel sweeps on each level before the coarse correction, and again after it.',
    default: '2',
  },
];

export const MULTIGRID: PreconditionerMethod = {
  name: 'multigrid',
  help: 'A cycle through order 1 and the coarser meshes, down to a direct solve.',
  options: OPTIONS,
  build,
};

function build(system: LinearSystem, options: Settings, arena: Arena): Preconditioner {
  const { matrix, held, order } = system;
  const origins = arena.integers(matrix.nodes);
  for (let node = 0; node < matrix.nodes; node++) origins[node] = node;
  const finest: Level = { description: `order ${order}`, matrix, held, origins };
  const coarse: CoarseLevel[] = [];
  withArena((scratch) => {
    const meshLevels = new MeshLevels(system, arena, scratch);
    let level = order > 1 ? meshLevels.firstOrder(finest) : meshLevels.coarserMesh(finest);
    while (level) {
      coarse.push(level);
      level = level.matrix.nodes > 200 ? meshLevels.coarserMesh(level) : undefined;
    }
  });

  const levels = [finest, ...coarse];
  let solver = directSolver(levels[coarse.length], arena);
  for (let depth = coarse.length - 1; depth >= 0; depth--) {
    const repeats = options.cycle?.choice === 'W' && depth < coarse.length - 1;
    if (repeats) solver = twice(solver, coarse[depth].matrix, arena);
    solver = twoLevelCycle(
      levels[depth],
      coarse[depth],
      solver,
      numberOf(options.sweeps) ?? 2,
      arena,
    );
  }
  return { ...solver, levels: levels.map(summary) };
}

function directSolver({ matrix, origins }: Level, arena: Arena): Operator {
  try {
    return cholesky(matrix, arena);
  } catch (error) {
    throw error instanceof NotPositiveDefinite
      ? new NotPositiveDefinite(origins[error.node])
      : error;
  }
}

function summary({ description, matrix }: Level): LevelSummary {
  return { description, unknowns: matrix.nodes * matrix.blockSize, nonzeros: matrix.values.length };
}
