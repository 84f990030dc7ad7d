// Runs an iteration on one system, for as long as the caller's goal and the user's limits say.
import type { Arena } from '../../kernels/arena';
import { withArena } from '../../kernels/arena';
import { CG } from '../../krylov/conjugate-gradients';
import type { Iteration, Preconditioning } from '../../krylov/iteration';
import type { Operator } from '../../linalg/operator';
import { matrixOperator, roundingFloor } from '../../linalg/sparse-matrix';
import { combine, dot, norm } from '../../linalg/vectors';
import type { SolverChoice, SolverEvent, Step } from '../../problem/events';
import { counted } from '../../problem/wording';
import { SolveFailure } from '../failure';
import { adviceOn, type Advice } from '../auto/advice';
import type { BuiltSolver, Outlook } from './built-solver';
import type { Clock } from '../clock';
import {
  FEWEST_FOR_A_RATE,
  notConverged,
  recentRate,
  SLOW_ITERATIONS,
  slowConvergence,
} from './convergence';
import {
  buildMixedSolver,
  isPenaltyFaster,
  MIXED_PATIENCE,
  type SaddleSystem,
} from '../mixed/solvers';
import { petscSolver } from '../petsc/petsc-solver';
import type { SolverPlan } from '../plan';
import { startAtRandom } from './random-start';
import { DEFAULT_TOLERANCE } from '../settings';
import { buildSolver, isDirectFaster, isLeftToUs, type SolverHistory } from './solver-choice';
import type { AssembledSystem } from '../step/system';

/** A system without Lagrange nodes, which knows the solvers that suit it. */
export interface SelfSolvingSystem extends Pick<AssembledSystem, 'matrix' | 'rightHandSide'> {
  pointOfNode(node: number): ArrayLike<number>;
  buildSolver: (plan: SolverPlan, history: SolverHistory, arena: Arena) => BuiltSolver;
}

export type SolvableSystem = AssembledSystem | SaddleSystem | SelfSolvingSystem;

export interface Progress {
  residuals: number[];
  /** Where the residual is largest. */
  place: string;
  /** Absent for a system that `auto` does not survey. */
  advice?: Advice;
}

export interface SolveContext {
  step: number;
  plan: SolverPlan;
  history: SolverHistory & { hasWarned?: boolean };
  clock: Clock;
  arena: Arena;
  placeOf(point: ArrayLike<number>): string;
}

/** A solver that can turn into another is asked to after each so many iterations. */
const REVIEW_PERIOD = 4;
/** For the others `auto` thinks of a factor after this many iterations, and at each doubling. */
const FIRST_REVIEW = 40;
/** Only below this relative residual is it worth a product to learn the rounding floor. */
const NEAR_FLOOR = 1e-11;

export class LinearSolve {
  readonly residuals: number[] = [];
  /** The solution is zero, whatever the iteration leaves of a random start. */
  readonly isUnloaded: boolean;
  private solver: BuiltSolver;
  private iteration: Iteration;
  private reference: number;
  private floor?: number;
  /** The iterations of the solvers that were given up. */
  private givenUp = 0;
  /** What residuals are relative to: the right-hand side, or the residual of a random start. */
  private readonly yardstick: Float64Array;

  /** `solution` holds the start. */
  constructor(
    private readonly system: SolvableSystem,
    private readonly solution: Float64Array,
    private readonly context: SolveContext,
  ) {
    this.isUnloaded = norm(system.rightHandSide) === 0;
    if (this.isUnloaded) solution.fill(0);
    const { randomStart } = context.plan;
    this.yardstick = randomStart
      ? startAtRandom(system, randomStart.seed, solution, context.arena)
      : system.rightHandSide;
    [this.solver, this.iteration, this.reference] = this.start(this.build());
  }

  get choice(): SolverChoice {
    return this.solver.choice;
  }

  get preconditioner(): Preconditioning {
    return this.solver.preconditioner;
  }

  /** Only plain CG is known to answer all questions about itself from then on without its arrays. */
  get isFinished(): boolean {
    const { plan } = this.context;
    const isPlain = !this.solver.iteration && !plan.iteration && !plan.fullMultigrid;
    return isPlain && this.relativeResidual() <= this.tolerance;
  }

  get iterations(): number {
    return this.residuals.length - 1;
  }

  /** What a step tells of its iteration. */
  history(): Pick<Step, 'iterations' | 'innerIterations' | 'residuals'> {
    const { innerIterations } = this.iteration;
    return {
      iterations: this.iterations,
      ...(innerIterations ? { innerIterations } : {}),
      residuals: [...this.residuals],
    };
  }

  get condition(): number {
    const { smallest, largest } = this.iteration.spectrum();
    return largest / smallest;
  }

  /** In the energy norm: at most √(r · B r / λ), with λ the smallest eigenvalue of B A. */
  get algebraicError(): number {
    return this.isUnloaded ? 0 : this.errorFactor * this.iteration.preconditionedNorm;
  }

  /** The error over the preconditioned residual, at most. */
  get errorFactor(): number {
    const { history } = this.context;
    if (this.choice.method === 'direct') return this.solver.errorFactor ?? 1;
    const { smallest } = this.iteration.spectrum();
    history.smallestEigenvalue = Math.min(history.smallestEigenvalue, smallest);
    return history.smallestEigenvalue ** (this.iteration.isIndefinite ? -1 : -0.5);
  }

  /**
   * The multiple of the solution with the least error. Its residual is orthogonal to it, so the
   * algebraic error enters its energy only squared.
   */
  get bestMultiple(): number {
    const work = dot(this.system.rightHandSide, this.solution);
    const energy = work - dot(this.iteration.residual, this.solution);
    return energy > 0 ? work / energy : 1;
  }

  /** The residual is no larger than what rounding leaves, times `margin`. */
  isAtFloor(margin = 1): boolean {
    const isLastChance = this.iterations >= this.context.plan.maxIterations;
    if (this.relativeResidual() > NEAR_FLOOR && !isLastChance) return false;
    if (this.floor === undefined) this.iteration.fetch?.();
    this.floor ??= roundingFloor(this.system.matrix, this.solution);
    return this.iteration.residualNorm <= margin * this.floor;
  }

  /** Goes on until the tolerance is met, or before that until `isEnough`. */
  toTolerance(isEnough = (): boolean => false): Generator<SolverEvent, void> {
    return this.iterate(
      () => this.relativeResidual() <= this.tolerance || this.isAtFloor() || isEnough(),
    );
  }

  /** Goes on, beyond the tolerance too, until the algebraic error is this small. */
  toError(target: number): Generator<SolverEvent, void> {
    return this.iterate(
      () =>
        this.iterations >= this.context.plan.maxIterations ||
        this.isAtFloor(1e-3) ||
        this.algebraicError <= target,
    );
  }

  private get tolerance(): number {
    return this.context.plan.tolerance ?? DEFAULT_TOLERANCE;
  }

  private get patience(): number {
    return 'saddle' in this.system ? MIXED_PATIENCE : 1;
  }

  private *iterate(isDone: () => boolean): Generator<SolverEvent, void> {
    const { plan, history, clock } = this.context;
    clock.enter('solve');
    if (this.residuals.length === 0) yield this.record();
    while (!isDone()) {
      if (this.iterations >= plan.maxIterations) {
        throw new SolveFailure(notConverged(plan, this.progress(), this.tolerance));
      }
      const next = this.nextSolver();
      if (next) {
        this.givenUp = this.iterations;
        [this.solver, this.iteration, this.reference] = this.start(next);
        yield { kind: 'solver', solver: this.choice };
      }
      this.iteration.step();
      yield this.record();
      const isSlow = this.iterations - this.givenUp === this.patience * SLOW_ITERATIONS;
      if (isSlow && !history.hasWarned) {
        history.hasWarned = true;
        yield { kind: 'finding', finding: slowConvergence(plan, this.progress()) };
      }
    }
    this.iteration.fetch?.();
    const inner = this.preconditioner.innerIterations?.();
    if (!inner) return;
    const reason = `${this.choice.reason} The coarsest level took ${counted(inner, 'inner iteration')} in all.`;
    yield { kind: 'solver', solver: { ...this.choice, reason } };
  }

  private build(): BuiltSolver {
    const { plan, history, clock, arena } = this.context;
    clock.enter('setup');
    return solverFor(this.system, plan, history, arena);
  }

  private start(solver: BuiltSolver): [BuiltSolver, Iteration, number] {
    const { plan, clock, arena } = this.context;
    const { rightHandSide } = this.system;
    clock.enter('solve');
    const { method = CG, options = {} } = solver.iteration ?? plan.iteration ?? {};
    const { preconditioner } = solver;
    if (preconditioner.firstGuess && norm(rightHandSide) > 0)
      preconditioner.firstGuess(rightHandSide, this.solution);
    const operator = operatorOf(this.system);
    const input = { operator, preconditioner, rightHandSide, solution: this.solution, options };
    const iteration = method.start(input, arena);
    const reference =
      iteration.references?.[plan.norm] ??
      (plan.norm === 'residual'
        ? norm(this.yardstick)
        : preconditionedNorm(preconditioner, this.yardstick));
    return [solver, iteration, reference];
  }

  /** The solver to go on with, if the current one is given up. */
  private nextSolver(): BuiltSolver | undefined {
    const { solver } = this;
    if (!solver.reconsider) return this.shouldGoDirect() ? this.build() : undefined;
    const done = this.iterations - this.givenUp;
    if (done < FEWEST_FOR_A_RATE || done % REVIEW_PERIOD !== 0) return undefined;
    const { clock } = this.context;
    clock.enter('setup');
    const hasChanged = solver.reconsider(this.outlook());
    clock.enter('solve');
    return hasChanged ? solver : undefined;
  }

  private outlook(): Outlook {
    const rate = Math.min(recentRate(this.residuals.slice(this.givenUp)), 0.999);
    return {
      done: this.iterations - this.givenUp,
      remaining: Math.log(this.tolerance / this.relativeResidual()) / Math.log(rate),
      allowed: this.context.plan.maxIterations - this.iterations,
    };
  }

  private shouldGoDirect(): boolean {
    const { plan, history } = this.context;
    const isAuto = plan.method === 'auto' && isLeftToUs(plan);
    const firstReview = this.patience * FIRST_REVIEW;
    const isReview =
      this.iterations > 0 && Number.isInteger(Math.log2(this.iterations / firstReview));
    if (!isAuto || !isReview || this.iterations < firstReview) return false;
    if (this.choice.method === 'direct') return false;

    const { remaining } = this.outlook();
    if (remaining < firstReview / 2) return false;
    const { system } = this;
    const pays =
      'saddle' in system
        ? isPenaltyFaster(system.saddle, remaining)
        : isDirectFaster(system.matrix, remaining);
    if (!pays) return false;
    history.slowIterations = this.iterations + remaining;
    return true;
  }

  private relativeResidual(): number {
    if (this.reference === 0) return 0;
    const { iteration } = this;
    const isEuclidean = this.context.plan.norm === 'residual';
    return (isEuclidean ? iteration.residualNorm : iteration.preconditionedNorm) / this.reference;
  }

  private record(): SolverEvent {
    const residual = this.relativeResidual();
    this.residuals.push(residual);
    return { kind: 'iteration', step: this.context.step, iteration: this.iterations, residual };
  }

  private progress(): Progress {
    const { matrix, rightHandSide } = this.system;
    this.iteration.fetch?.();
    const worst = withArena((arena) => {
      const residual = arena.reals(rightHandSide.length);
      operatorOf(this.system).apply(this.solution, residual);
      combine(1, rightHandSide, -1, residual);
      return residual
        .subarray(0, matrix.nodes * matrix.blockSize)
        .reduce((at, x, index) => (Math.abs(x) > Math.abs(residual[at]) ? index : at), 0);
    });
    const point = pointOfNode(this.system, Math.floor(worst / matrix.blockSize));
    return { residuals: this.residuals, place: this.context.placeOf(point), advice: this.advice() };
  }

  private advice(): Advice | undefined {
    const { system, choice } = this;
    if ('buildSolver' in system || 'saddle' in system || system.flow) return undefined;
    if (choice.method === 'direct' || this.context.plan.ranks) return undefined;
    const { done, remaining } = this.outlook();
    const { plan, history } = this.context;
    const name = choice.preconditioner;
    return adviceOn(system, plan, name, { ...history.trials, [name]: done + remaining });
  }
}

function operatorOf(system: SolvableSystem): Operator {
  return 'saddle' in system ? system.saddle : matrixOperator(system.matrix);
}

function solverFor(
  system: SolvableSystem,
  plan: SolverPlan,
  history: SolverHistory,
  arena: Arena,
): BuiltSolver {
  if ('buildSolver' in system) return system.buildSolver(plan, history, arena);
  if ('saddle' in system) return buildMixedSolver(system, plan, history, arena);
  if (plan.ranks) return petscSolver(system, plan.ranks);
  return buildSolver(system, plan, history, arena);
}

function pointOfNode(system: SolvableSystem, node: number): ArrayLike<number> {
  if ('pointOfNode' in system) return system.pointOfNode(node);
  const { dimension } = system.mesh;
  return system.nodeCoordinates().subarray(node * dimension, (node + 1) * dimension);
}

/** √(r · B r) */
export function preconditionedNorm(preconditioner: Operator, residual: Float64Array): number {
  return withArena((arena) => {
    const image = arena.reals(residual.length);
    preconditioner.apply(residual, image);
    return Math.sqrt(Math.abs(dot(residual, image)));
  });
}
