// Runs an iteration on one system, for as long as the caller's goal and the user's limits say.
import { withArena, type Arena } from '../../kernels/arena';
import { CG } from '../../krylov/conjugate-gradients';
import type { Iteration, Preconditioning } from '../../krylov/iteration';
import type { Operator } from '../../linalg/operator';
import { roundingFloor } from '../../linalg/sparse-matrix';
import { dot, norm } from '../../linalg/vectors';
import type { SolverChoice, SolverEvent, Step } from '../../problem/events';
import { counted } from '../../problem/wording';
import type { Clock } from '../clock';
import { SolveFailure } from '../failure';
import type { SolverPlan } from '../plan';
import { DEFAULT_TOLERANCE } from '../settings';
import type { BuiltSolver, Outlook } from './built-solver';
import {
  notConverged,
  SLOW_ITERATIONS,
  slowConvergence,
  worstPoint,
  type Progress,
} from './convergence';
import { startAtRandom } from './random-start';
import { isTimeToFactor, isTimeToReconsider, outlookOf } from './review';
import { operatorOf, type Solvable } from './solvable';
import type { SolverHistory } from './solver-choice';

export interface SolveContext {
  step: number;
  plan: SolverPlan;
  history: SolverHistory;
  clock: Clock;
  arena: Arena;
  placeOf: (point: ArrayLike<number>) => string;
}

/** Only below this relative residual is it worth a product to learn the rounding floor. */
const NEAR_FLOOR = 1e-11;
/** The floor is a bound, so the error may go on falling until the residual is this share of it. */
const BELOW_FLOOR = 1e-3;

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
    private readonly system: Solvable,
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
  private isAtFloor(margin = 1): boolean {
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
        this.isAtFloor(BELOW_FLOOR) ||
        this.algebraicError <= target,
    );
  }

  private get tolerance(): number {
    return this.context.plan.tolerance ?? DEFAULT_TOLERANCE;
  }

  private *iterate(isDone: () => boolean): Generator<SolverEvent, void> {
    const { plan, history, clock } = this.context;
    const { patience = 1 } = this.system;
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
      const isSlow = this.iterations - this.givenUp === patience * SLOW_ITERATIONS;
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
    return this.system.buildSolver(plan, history, arena);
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
    const { solver, system } = this;
    const { plan, history, clock } = this.context;
    if (solver.reconsider) {
      if (!isTimeToReconsider(this.iterations - this.givenUp)) return undefined;
      clock.enter('setup');
      const hasChanged = solver.reconsider(this.outlook());
      clock.enter('solve');
      return hasChanged ? solver : undefined;
    }
    if (this.choice.method === 'direct') return undefined;
    const outlook = this.outlook();
    if (!isTimeToFactor(system, plan, outlook)) return undefined;
    history.slowIterations = outlook.done + outlook.remaining;
    return this.build();
  }

  private outlook(): Outlook {
    const allowed = this.context.plan.maxIterations - this.iterations;
    return outlookOf(this.residuals.slice(this.givenUp), this.tolerance, allowed);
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
    const { system, solution, residuals, choice } = this;
    const { plan, history, placeOf } = this.context;
    this.iteration.fetch?.();
    const place = placeOf(worstPoint(system, solution));
    if (choice.method === 'direct') return { residuals, place, isDirect: true };
    const { done, remaining } = this.outlook();
    const trials = { ...history.trials, [choice.preconditioner]: done + remaining };
    const advice = system.advice?.(plan, choice.preconditioner, trials);
    return { residuals, place, isDirect: false, advice };
  }
}

/** √(r · B r) */
function preconditionedNorm(preconditioner: Operator, residual: Float64Array): number {
  return withArena((arena) => {
    const image = arena.reals(residual.length);
    preconditioner.apply(residual, image);
    return Math.sqrt(Math.abs(dot(residual, image)));
  });
}
