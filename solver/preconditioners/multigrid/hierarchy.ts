// Which levels a cycle runs through, and where it stops for a direct solve.
import { withArena, type Arena } from '../../kernels/arena';
import { freeBytes } from '../../kernels/heap';
import { planCholesky, type CholeskyPlan } from '../../linalg/cholesky/plan';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import type { LinearSystem } from '../preconditioner';
import { AggregateLevels } from './aggregation';
import type { CoarseLevel, Level } from './level';
import { MeshLevels } from './mesh-levels';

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
/** A level is solved directly if that costs this share of the iterations, or next to nothing. */
const SMALL_SHARE = 0.1;
const NEGLIGIBLE_COST = 1e7;
/** Aggregates take more iterations than a direct solve, above all in bending, so it may cost more. */
const SHARE_INSTEAD_OF_AGGREGATES = { scalar: 0.5, vector: 1.5 };
const UNNOTICED_COST = 3e8;

/** Order 1, then the coarser meshes, then aggregates if the coarsest mesh is still large. */
export function meshHierarchy(system: LinearSystem, arena: Arena): Hierarchy {
  return withArena((scratch) => {
    const descent = new Descent(system, arena);
    const meshes = new MeshLevels(system, arena, scratch);
    descent.add(
      system.order > 1 ? meshes.firstOrder(descent.last) : meshes.coarserMesh(descent.last),
    );
    if (descent.coarse.length > 0) descent.goOn((level) => meshes.coarserMesh(level));

    const share = SHARE_INSTEAD_OF_AGGREGATES[system.matrix.blockSize > 1 ? 'vector' : 'scalar'];
    const aggregates = new AggregateLevels(system, arena, scratch);
    if (!descent.canStop(share, UNNOTICED_COST)) descent.goOn((level) => aggregates.below(level));
    return descent;
  });
}

/** Order 1, then aggregates. */
export function algebraicHierarchy(system: LinearSystem, arena: Arena): Hierarchy {
  return withArena((scratch) => {
    const descent = new Descent(system, arena);
    if (system.order > 1)
      descent.add(new MeshLevels(system, arena, scratch).firstOrder(descent.last));
    const aggregates = new AggregateLevels(system, arena, scratch);
    if (descent.add(aggregates.below(descent.last)))
      descent.goOn((level) => aggregates.below(level));
    return descent;
  });
}

class Descent implements Hierarchy {
  readonly finest: Level;
  readonly coarse: CoarseLevel[] = [];
  plan: CholeskyPlan | undefined;

  constructor(
    { matrix, held }: LinearSystem,
    private readonly arena: Arena,
  ) {
    const origins = arena.integers(matrix.nodes);
    for (let node = 0; node < origins.length; node++) origins[node] = node;
    this.finest = { kind: 'system', matrix, held, origins };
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
    while (!this.canStop(SMALL_SHARE, NEGLIGIBLE_COST)) {
      if (!this.add(below(this.last))) return;
    }
  }

  /** Whether a direct solve of the last level costs at most `share` of the iterations, plus `extra`. */
  canStop(share: number, extra: number): boolean {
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
