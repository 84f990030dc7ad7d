// Two ways to find levels, and one cycle through them.
import type { Arena } from '../../kernels/arena';
import type { LevelSummary } from '../../problem/events';
import type { Settings } from '../../problem/settings';
import { textbookMultigrid } from '../multilevel/textbook';
import { asymmetryOf, isTextbook, TEXTBOOK_OPTIONS } from '../multilevel/textbook-options';
import { textbookRefusal, withMoreCycles } from '../multilevel/textbook-options';
import type { Preconditioner, PreconditionerMethod } from '../preconditioner';
import { coarsestSolver } from './coarsest';
import { twice, twoLevelCycle } from './cycle';
import { algebraicHierarchy, meshHierarchy, type Hierarchy } from './hierarchy';
import type { Level } from './level';
import { CYCLE_OPTIONS, isVisitedTwice, sweepsOn } from './options';

export const MULTIGRID: PreconditionerMethod = {
  name: 'multigrid',
  help: 'A cycle through order 1 and the coarser meshes, then through aggregates if need be.',
  options: [...withMoreCycles(CYCLE_OPTIONS), ...TEXTBOOK_OPTIONS],
  offers: ['subdomains', 'full_multigrid'],
  refusal: (traits, options, demands) =>
    isTextbook(options, demands) ? textbookRefusal(traits, options, demands) : undefined,
  asymmetry: asymmetryOf,
  build: (system, options, arena, demands = {}) =>
    isTextbook(options, demands)
      ? textbookMultigrid(system, options, demands, arena)
      : cycleThrough(meshHierarchy(system, arena), system.order, options, arena),
};

export const AMG: PreconditionerMethod = {
  name: 'amg',
  help: 'A cycle through order 1 and smoothed aggregates of nodes. It needs no coarser meshes.',
  options: CYCLE_OPTIONS,
  build: (system, options, arena) =>
    cycleThrough(algebraicHierarchy(system, arena), system.order, options, arena),
};

function cycleThrough(
  hierarchy: Hierarchy,
  order: number,
  options: Settings,
  arena: Arena,
): Preconditioner {
  const { finest, coarse } = hierarchy;
  const levels = [finest, ...coarse];
  let solver = coarsestSolver(hierarchy, arena);
  for (let depth = coarse.length - 1; depth >= 0; depth--) {
    const [level, below] = [levels[depth], coarse[depth]];
    const isExact = depth === coarse.length - 1;
    if (!isExact && isVisitedTwice(below, level, options))
      solver = twice(solver, below.matrix, arena);
    solver = twoLevelCycle(level, below, solver, sweepsOn(level, finest, order, options), arena);
  }
  const summaries = levels.map((level) => summary(level, order));
  summaries[coarse.length].description += ', solved directly';
  return { ...solver, levels: summaries, isCycle: true };
}

function summary({ kind, matrix }: Level, order: number): LevelSummary {
  return {
    description: kind === 'system' ? `order ${order}` : kind,
    unknowns: matrix.nodes * matrix.blockSize,
    nonzeros: matrix.values.length,
  };
}
