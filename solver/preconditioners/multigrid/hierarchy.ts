// Which levels a cycle runs through, and where it stops for a direct solve.
import { withArena, type Arena } from '../../kernels/arena';
import { freeBytes } from '../../kernels/heap';
import { planCholesky, type CholeskyPlan } from '../../linalg/cholesky/plan';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import type { LinearSystem, Medium } from '../preconditioner';
import { AggregateLevels } from './aggregation';
import type { CoarseLevel, Level } from './level';
import { MeshLevels } from './mesh-levels';
import { bearableStretch, cellStretch, metricMedium } from './stretch';

export interface Hierarchy {
  finest: Level;
  coarse: CoarseLevel[];
  /** For the last level, if one was made in deciding to stop there. */
  plan?: CholeskyPlan;
}

// Costs count in operations of a dense factorisation.
/** Of ordering a node and of the bookkeeping for it. */
const COST_PER_NODE = 20_000;
/** Of an entry of the factor, in all the substitutions of a solve. */
const COST_PER_FACTOR_ENTRY = 200;
/** Of an entry of the system's matrix, in all the iterations of a solve. */
const COST_PER_MATRIX_ENTRY = 600;

/** What a direct solve may cost: a share of all the iterations, plus what nobody would notice. */
interface Budget {
  share: number;
  extra: number;
}

const CHEAP: Budget = { share: 0.1, extra: 1e7 };
/** Aggregates have a set-up of their own and take more iterations, so it may cost more. */
const INSTEAD_OF_AGGREGATES: Budget = { share: 0.5, extra: 3e8 };
/** Stretched cells mostly make a thin body: dear for aggregates, and cheap to factor. */
const ON_STRETCHED_CELLS: Budget = { share: 2, extra: 3e8 };

/** Aggregates straight from the system take up to this many times its memory. */
const ROOM_FOR_AGGREGATES = 8;

/** Order 1, then the coarser meshes, then aggregates if the coarsest mesh is still large. */
export function meshHierarchy(system: LinearSystem, arena: Arena): Hierarchy {
  return withArena((scratch) => {
    const descent = new Descent(system, arena);
    const isStretched = hasStretchedCells(system) && needsAggregatesAtOnce(system);
    const aggregates = new AggregateLevels(system, isStretched, arena, scratch);
    if (!isStretched) {
      const meshes = new MeshLevels(system, arena, scratch);
      const first =
        system.order > 1 ? meshes.firstOrder(descent.last) : meshes.coarserMesh(descent.last);
      if (descent.add(first)) descent.goOn((level) => meshes.coarserMesh(level));
    }
    if (descent.coarse.length === 0) descent.add(aggregates.below(descent.last));
    const budget = isStretched ? ON_STRETCHED_CELLS : INSTEAD_OF_AGGREGATES;
    if (!descent.canStop(budget)) descent.goOn((level) => aggregates.below(level));
    return descent;
  });
}

/** Order 1, then aggregates. */
export function algebraicHierarchy(system: LinearSystem, arena: Arena): Hierarchy {
  return withArena((scratch) => {
    const descent = new Descent(system, arena);
    const isStretched = needsAggregatesAtOnce(system);
    if (system.order > 1 && !isStretched) {
      descent.add(new MeshLevels(system, arena, scratch).firstOrder(descent.last));
    }
    const aggregates = new AggregateLevels(system, isStretched, arena, scratch);
    if (descent.add(aggregates.below(descent.last)))
      descent.goOn((level) => aggregates.below(level));
    return descent;
  });
}

/**
 * On stretched cells a sweep smooths only across them. A coarser level must then keep all detail
 * along them, which neither a lower order nor a coarser mesh does. Anisotropy acts as a stretch.
 */
function needsAggregatesAtOnce(system: LinearSystem): boolean {
  const hasRoom = ROOM_FOR_AGGREGATES * system.matrix.values.byteLength < freeBytes();
  return hasRoom && hasStretchedCells(system, metricMedium(system));
}

function hasStretchedCells(system: LinearSystem, medium?: Medium): boolean {
  return cellStretch(system.mesh, medium) > bearableStretch(system);
}

class Descent implements Hierarchy {
  readonly finest: Level;
  readonly coarse: CoarseLevel[] = [];
  plan: CholeskyPlan | undefined;

  constructor(
    { matrix, held }: LinearSystem,
    private readonly arena: Arena,
  ) {
    this.finest = { kind: 'system', matrix, held, origins: arena.sequence(matrix.nodes) };
  }

  get last(): Level {
    return this.coarse.at(-1) ?? this.finest;
  }

  add(level: CoarseLevel | undefined): boolean {
    if (!level) return false;
    this.coarse.push(level);
    this.plan = undefined;
    return true;
  }

  /** Adds levels until one is cheap to solve directly, or `below` has no more. */
  goOn(below: (level: Level) => CoarseLevel | undefined): void {
    while (!this.canStop(CHEAP)) {
      if (!this.add(below(this.last))) return;
    }
  }

  /** Whether the last level can be solved directly. */
  canStop({ share, extra }: Budget): boolean {
    const budget = share * COST_PER_MATRIX_ENTRY * this.finest.matrix.values.length + extra;
    const { matrix } = this.last;
    // A plan that is turned down is wasted, so it is made only if it is cheap itself.
    if (3 * COST_PER_NODE * matrix.nodes > budget) return false;
    this.plan ??= planCholesky(matrix, this.arena);
    return directCost(matrix, this.plan) <= budget && this.plan.bytes < freeBytes() / 3;
  }
}

function directCost({ nodes }: SparseMatrix, { flops, nonzeros }: CholeskyPlan): number {
  return COST_PER_NODE * nodes + flops + COST_PER_FACTOR_ENTRY * nonzeros;
}
