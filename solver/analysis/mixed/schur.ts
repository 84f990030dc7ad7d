// The inner solver and the pressure's preconditioner for `schur_cg`.
import type { Arena } from '../../kernels/arena';
import { FlexibleCg } from '../../krylov/flexible-cg';
import { SCHUR_CG, type SchurParts } from '../../krylov/schur-cg';
import { blockDiagonal } from '../../linalg/block-jacobi';
import { cholesky } from '../../linalg/cholesky/cholesky';
import type { Operator } from '../../linalg/operator';
import { centre, type SaddlePoint } from '../../linalg/saddle-point';
import { matrixOperator, roundingFloor, type SparseMatrix } from '../../linalg/sparse-matrix';
import { clear } from '../../linalg/vectors';
import { MULTIGRID } from '../../preconditioners/multigrid/multigrid';
import { blockDiagonalOf, pressureSweep } from '../../preconditioners/saddle/block-diagonal';
import { separateAmli } from '../../preconditioners/saddle/separate-amli';
import type { LevelSummary } from '../../problem/events';
import { formatCount } from '../../problem/wording';
import { SolveFailure } from '../failure';
import type { BuiltSolver } from '../linear/built-solver';
import { demandsOf, type SolverPlan } from '../plan';
import { DEFAULT_MAX_ITERATIONS, DEFAULT_TOLERANCE } from '../settings';
import type { SaddleSystem } from './solvers';

/** The flexible iteration on A keeps this many directions. */
const DIRECTIONS = 10;

interface InnerSolver {
  name: string;
  levels: LevelSummary[];
  solver: SchurParts['inner'];
  /** A linear preconditioner for A, if the solver has one. */
  linear?: Operator;
}

export function buildSchurSolver(
  system: SaddleSystem,
  plan: SolverPlan,
  reason: string,
  arena: Arena,
): BuiltSolver {
  const { saddle } = system;
  const { weight } = plan.iteration?.options ?? {};
  const inner = innerSolver(system, plan, arena);
  const schur = {
    inner: inner.solver,
    outer: lumpedMass(saddle, weight?.choice === 'combined', arena),
  };

  // The dual problems of error bars are solved by MINRES, if there are any.
  let whole: Operator | undefined;
  const apply: Operator['apply'] = (load, result) => {
    whole ??= blockDiagonalOf(
      inner.linear ?? MULTIGRID.build(system, {}, arena),
      pressureSweep(saddle.blocks, arena),
    );
    whole.apply(load, result);
  };
  const { nodes } = saddle.blocks.mass;
  const levels = [
    { description: 'pressure, diagonal mass matrix', unknowns: nodes, nonzeros: nodes },
    ...inner.levels,
  ];
  return {
    preconditioner: Object.assign({ size: saddle.size, apply }, { schur }),
    iteration: { method: SCHUR_CG },
    choice: { method: SCHUR_CG.name, preconditioner: inner.name, reason, levels },
  };
}

export function factoredMotion(
  system: SaddleSystem,
  arena: Arena,
): Operator & { levels: LevelSummary[] } {
  const factor = system.factor?.(arena) ?? cholesky(system.matrix, arena);
  return {
    ...factor,
    levels: [
      {
        description: 'Cholesky factor of the motion',
        unknowns: factor.size,
        nonzeros: factor.nonzeros,
      },
    ],
  };
}

function innerSolver(system: SaddleSystem, plan: SolverPlan, arena: Arena): InnerSolver {
  const isNamed = (plan.preconditioner ?? plan.subdomains) !== undefined;
  const choice = plan.iteration?.options.inner?.choice;
  if (!isNamed && (choice === 'direct' || system.factor)) {
    const factor = factoredMotion(system, arena);
    return { name: 'cholesky', levels: factor.levels, solver: factor, linear: factor };
  }
  if (!isNamed && system.refinedLaplacian) {
    const amli = separateAmli(system, system.refinedLaplacian(arena), arena);
    return {
      name: 'multilevel',
      levels: amli.levels,
      solver: iterating(system.matrix, amli, plan, arena),
    };
  }
  const { method = MULTIGRID, options = {} } = plan.preconditioner ?? {};
  const linear = method.build(system, options, arena, demandsOf(plan));
  return {
    name: method.name,
    levels: linear.levels,
    solver: iterating(system.matrix, linear, plan, arena),
    linear,
  };
}

/** Each solve starts from zero and is as accurate as the outer iteration is to be. */
function iterating(
  matrix: SparseMatrix,
  preconditioner: Operator,
  plan: SolverPlan,
  arena: Arena,
): SchurParts['inner'] {
  const tolerance = Math.min(plan.tolerance ?? DEFAULT_TOLERANCE, 1e-6);
  const iteration = new FlexibleCg(matrixOperator(matrix), preconditioner, arena, DIRECTIONS);
  const counts: number[] = [];
  return {
    size: preconditioner.size,
    meanIterations: () =>
      Math.round(counts.reduce((sum, count) => sum + count, 0) / counts.length) || 0,
    apply(load, result) {
      clear(result);
      const target = tolerance * iteration.start(load, result).residualNorm;
      for (let step = 1; iteration.residualNorm > target; step++) {
        iteration.step();
        if (step % 100 === 0 && iteration.residualNorm <= roundingFloor(matrix, result)) break;
        if (step === DEFAULT_MAX_ITERATIONS) throw innerFailure(plan);
      }
      if (target > 0) counts.push(iteration.iterations);
    },
  };
}

function innerFailure({ source }: SolverPlan): SolveFailure {
  const message =
    `An inner solve of schur_cg did not converge in ${formatCount(DEFAULT_MAX_ITERATIONS)} ` +
    'iterations, so there are no results. Use schur_cg { inner = direct }, or method = auto.';
  return new SolveFailure({ severity: 'error', code: 'not-converged', message, source });
}

/** For linear pressures the diagonal is a multiple of the row sums, and it is positive for all. */
function lumpedMass(saddle: SaddlePoint, isCombined: boolean, arena: Arena): Operator {
  const { mass, compliance } = saddle.pressureDiagonals(arena);
  const inverses = mass.map((entry, at) => 1 / (entry + (isCombined ? compliance[at] : 0)));
  const diagonal = blockDiagonal(arena.copyOfReals(inverses), 1);
  return {
    size: diagonal.size,
    apply(load, pressure) {
      diagonal.apply(load, pressure);
      centre(saddle.blocks.levels, pressure);
    },
  };
}
