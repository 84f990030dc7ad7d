// Picks the method and the preconditioner for a system with a pressure.
import { withArena, type Arena } from '../../kernels/arena';
import { MinimalResiduals, MINRES } from '../../krylov/minres';
import { SCHUR_CG } from '../../krylov/schur-cg';
import type { Cholesky } from '../../linalg/cholesky/cholesky';
import type { Operator } from '../../linalg/operator';
import type { SaddlePoint } from '../../linalg/saddle-point';
import { clear } from '../../linalg/vectors';
import { MULTIGRID } from '../../preconditioners/multigrid/multigrid';
import type { LinearSystem, Preconditioner } from '../../preconditioners/preconditioner';
import { augmentedFactor, PENALTY } from '../../preconditioners/saddle/augmented';
import { blockDiagonalOf, pressureSweep } from '../../preconditioners/saddle/block-diagonal';
import type { BuiltSolver } from '../linear/built-solver';
import { nodePointsOf, type Solvable } from '../linear/solvable';
import { isDirectFaster, type SolverHistory } from '../linear/solver-choice';
import { demandsOf, type SolverPlan } from '../plan';
import { DEFAULT_MAX_ITERATIONS } from '../settings';
import { buildSchurSolver, factoredMotion } from './schur';
import type { MixedSystem } from './system';

export interface SaddleSystem
  extends LinearSystem, Pick<MixedSystem, 'saddle' | 'rightHandSide' | 'refinedLaplacian'> {
  /** A⁻¹, for an element that has no multigrid. */
  factor?: (arena: Arena) => Cholesky;
}

/** MINRES takes about this many times the iterations that CG would take on the block A. */
const PATIENCE = 4;
/** The penalty couples all nodes around a vertex, which widens the factor. MINRES costs more too. */
const PENALTY_COST = { widening: 3, flopsPerEntry: 50 };

export function saddleSolvable(system: SaddleSystem): Solvable {
  const { matrix, saddle, rightHandSide, held } = system;
  return {
    matrix,
    operator: saddle,
    rightHandSide,
    held,
    pointOfNode: nodePointsOf(system),
    buildSolver: (plan, history, arena) => buildMixedSolver(system, plan, history, arena),
    patience: PATIENCE,
    isDirectFaster: (iterations) => isPenaltyFaster(saddle, iterations),
  };
}

function buildMixedSolver(
  system: SaddleSystem,
  plan: SolverPlan,
  { slowIterations }: SolverHistory,
  arena: Arena,
): BuiltSolver {
  const { saddle } = system;
  if (plan.method === 'direct') return direct(saddle, 'As the solver block asks.', arena);
  if (slowIterations !== undefined && isPenaltyFaster(saddle, slowIterations)) {
    const reason =
      `MINRES was heading for ${Math.round(slowIterations)} iterations, as it does in long and ` +
      'narrow bodies, so the direct solver is faster.';
    return direct(saddle, reason, arena);
  }

  const isFactored = system.factor !== undefined && !plan.preconditioner;
  if (plan.iteration?.method === SCHUR_CG)
    return buildSchurSolver(system, plan, 'As the solver block asks.', arena);
  if (isFactored && !plan.iteration) {
    const reason =
      'A factor of the viscous block does not mind stretched cells, and leaves few iterations for the pressure.';
    return buildSchurSolver(system, plan, reason, arena);
  }

  const { method = MULTIGRID, options = {} } = plan.preconditioner ?? {};
  const ofMotion: Preconditioner = isFactored
    ? factoredMotion(system, arena)
    : method.build(system, options, arena, demandsOf(plan));
  const { mass } = saddle.blocks;
  const levels = [
    ...ofMotion.levels,
    { description: 'pressure, one sweep', unknowns: mass.nodes, nonzeros: mass.values.length },
  ];
  const { traffic } = ofMotion;
  const reason =
    (plan.preconditioner ?? plan.iteration ?? plan.subdomains)
      ? 'As the solver block asks.'
      : 'The pressure makes the system indefinite. Multigrid for the motion and the mass matrix ' +
        'for the pressure keep the iterations free of the mesh and of the compressibility.';
  return {
    preconditioner: blockDiagonalOf(ofMotion, pressureSweep(saddle.blocks, arena)),
    iteration: { method: MINRES },
    choice: {
      method: MINRES.name,
      preconditioner: isFactored ? 'cholesky' : method.name,
      reason,
      levels,
      traffic,
    },
  };
}

function isPenaltyFaster({ blocks }: SaddlePoint, iterations: number): boolean {
  return isDirectFaster(blocks.stiffness, iterations, PENALTY_COST);
}

function direct(saddle: SaddlePoint, reason: string, arena: Arena): BuiltSolver {
  const preconditioner = augmentedFactor(saddle, arena);
  return {
    preconditioner,
    iteration: { method: MINRES },
    // Its norm weighs the pressure by the penalty alone.
    errorFactor: 1 / Math.sqrt(PENALTY),
    choice: { method: 'direct', preconditioner: 'none', reason, levels: preconditioner.levels },
  };
}

/** From zero, until the residual has fallen by this factor in the norm of the preconditioner. */
export function solveByMinres(
  operator: Operator,
  preconditioner: Operator,
  rightHandSide: Float64Array,
  solution: Float64Array,
  reduction: number,
  most = DEFAULT_MAX_ITERATIONS,
): void {
  withArena((arena) => {
    clear(solution);
    const iteration = new MinimalResiduals(
      operator,
      preconditioner,
      rightHandSide,
      solution,
      arena,
    );
    const target = reduction * iteration.preconditionedNorm;
    for (let step = 0; step < most && iteration.preconditionedNorm > target; step++)
      iteration.step();
  });
}
