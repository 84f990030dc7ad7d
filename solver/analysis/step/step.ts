// The solve on one mesh, with its error estimate.
import type { Discretisation } from '../../discretisation/discretisation';
import { placeIn } from '../../discretisation/model';
import { relocate } from '../../elements/space';
import type { Estimator, EstimatorInput } from '../../estimators/estimator';
import { findSurplus, type Surplus } from '../../estimators/surplus';
import type { Arena } from '../../kernels/arena';
import { cellCount } from '../../mesh/mesh';
import type { Phase, SolverEvent, Step } from '../../problem/events';
import { readsReaction } from '../../problem/problem';
import type { KernelField } from '../../results/point-values';
import { Reactions } from '../../results/reactions';
import type { Solution } from '../../results/solution';
import { adjointAt, type Adjoint } from '../bars/adjoint';
import { Layers } from '../convection/layers';
import { stepsForCorners, type ExponentMemory } from '../corners/strong-corners';
import { withHeartbeat } from '../heartbeats';
import { LinearSolve, type SolveContext } from '../linear/linear-solve';
import type { SolvedInLowOrder } from '../low-order/solved';
import { MixedEquations } from '../mixed/equations';
import { lastStepOf, type NewtonResult } from '../newton/nested';
import { Singularities } from '../reports/singularities';
import { cellErrors, type CellErrors } from './cell-errors';
import type { Equations, Measures, Start } from './equations';
import { ErrorScale } from './error-scale';
import { FIRST_AIM, mayStopEarly, NEGLIGIBLE, showsInEstimate } from './stopping';
import { assembleSystem } from './system';
import { findTangentSurplus } from './tangent-surplus';
import { NodalEquations } from './unknowns';

/** Of solving further and estimating again. */
const MOST_ROUNDS = 4;

export interface StepContext extends Omit<SolveContext, 'placeOf'> {
  exponents: ExponentMemory;
  keepsSystem: boolean;
}

export class SolvedMesh {
  readonly values: Float64Array;
  readonly linear: LinearSolve;
  singularities!: Singularities;
  /** Present if there is a flow. */
  layers?: Layers;
  /** If present, this solve only serves to measure its error. */
  lowOrder?: SolvedInLowOrder;
  private errors!: CellErrors;
  private measures: Measures = { energy: 0, noise: 0, roundingError: 0 };
  private knownReactions?: Reactions;
  private knownSurplus?: Surplus;
  private readonly surplusArena: Arena;
  /** Has the system and all that solves it. */
  private readonly systemArena: Arena;
  private keptEquations?: Equations;
  private knownAdjoint?: Adjoint;

  constructor(
    readonly discretisation: Discretisation,
    private readonly estimator: Estimator,
    private readonly start: Start | undefined,
    private readonly context: StepContext,
    /** With a nonlinear form, the linear solve is one more step from where these have ended. */
    private readonly newton?: NewtonResult,
  ) {
    this.values = context.arena.reals(discretisation.size);
    this.surplusArena = context.arena.child();
    const arena = (this.systemArena = context.arena.child());
    const equations = (this.keptEquations = this.assemble(arena));
    if (start && !newton && !context.plan.startsFromZero) equations.startFrom(start);
    const placeOf = (point: ArrayLike<number>): string => placeIn(discretisation.model, point);
    const own = { ...context, arena, placeOf };
    this.linear = new LinearSolve(equations.solvable, equations.free, own);
  }

  /** After the solve, only if the plan says to keep them. */
  get equations(): Equations {
    if (!this.keptEquations) throw new Error('The system has been freed.');
    return this.keptEquations;
  }

  get indicators(): Float64Array {
    return this.errors.indicators;
  }

  get unseen(): CellErrors['unseen'] {
    return this.errors.unseen;
  }

  get field(): KernelField {
    const { model, space, integrator } = this.discretisation;
    return { model, space, integrator, values: this.values };
  }

  get energy(): number {
    return this.measures.energy;
  }

  /** In the energy norm, with the error of the linear solve. */
  get error(): number {
    return Math.sqrt(this.errors.squaredError + this.algebraicError ** 2);
  }

  /** The error relative to the norm of the solution. */
  get estimate(): number {
    return this.scale.relative(this.error ** 2);
  }

  /** The solution that the user asked for. */
  get shown(): SolvedMesh | SolvedInLowOrder {
    return this.lowOrder ?? this;
  }

  get estimatorInput(): EstimatorInput {
    const { discretisation, values } = this;
    return { discretisation, values, surplus: () => this.findSurplus() };
  }

  get scale(): ErrorScale {
    return new ErrorScale(this.errors.variation, this.measures.noise);
  }

  private get algebraicError(): number {
    // With a flow the next order is solved in full, which shows this error too.
    if (this.discretisation.model.hasFlow) return 0;
    return this.measures.roundingError || this.linear.algebraicError;
  }

  reactions(): Reactions {
    const { discretisation, values, keptEquations, surplusArena } = this;
    this.knownReactions ??= new Reactions(
      discretisation,
      values,
      keptEquations?.system.load ?? discretisation.assembleLoad(surplusArena),
    );
    return this.knownReactions;
  }

  /** For the dual problems of a nonsymmetric or nonlinear form. */
  get adjoint(): Adjoint {
    return (this.knownAdjoint ??= adjointAt(this.discretisation, this.values, this.context.arena));
  }

  /** Call `prepareBars` first. */
  get surplus(): Surplus {
    if (!this.knownSurplus) throw new Error('The surplus has not been found.');
    return this.knownSurplus;
  }

  /** Solves until the algebraic error hides behind the estimate, unless a tolerance is given. */
  *solveAndEstimate(): Generator<SolverEvent, void> {
    const { linear, start } = this;
    yield { kind: 'solver', solver: linear.choice };
    yield this.phase('solve');
    yield* linear.toTolerance(this.stopAt(FIRST_AIM * (start?.error ?? 0)));
    yield* this.estimateError();

    const isTied = this.context.plan.tolerance === undefined;
    for (let round = 0; round < MOST_ROUNDS && isTied && this.isAlgebraic(); round++) {
      const before = linear.iterations;
      yield* linear.toError(FIRST_AIM * Math.sqrt(this.errors.squaredError));
      if (linear.iterations === before) break;
      yield* this.estimateError();
    }
  }

  /**
   * A result may be as good as the square of the estimate, so the algebraic error must hide behind
   * that. Reactions get the full tolerance, so that they balance.
   */
  *sharpen(): Generator<SolverEvent, void> {
    const { linear, discretisation } = this;
    const isFull = readsReaction(discretisation.model.problem);
    const before = linear.iterations;
    yield* linear.toTolerance(this.stopAt(isFull ? 0 : FIRST_AIM * this.estimate * this.error));
    if (linear.iterations > before) this.updateValues();
  }

  *prepareBars(): Generator<SolverEvent, void> {
    if (!this.knownSurplus) yield* this.estimating(this.findSurplus());
  }

  summary(): Step {
    const { discretisation, linear, energy, estimate } = this;
    const newton = this.newton?.progress;
    return {
      unknowns: discretisation.unknownCount,
      elements: cellCount(discretisation.space.mesh),
      ...linear.history(),
      iterations: newton?.iterations.reduce((all, more) => all + more, 0) ?? linear.iterations,
      newton,
      energy,
      estimate,
      trueError: this.scale.trueError(discretisation, this.values),
    };
  }

  /** A copy that outlives the arena. */
  toSolution(): Solution {
    const { model, space } = this.discretisation;
    return {
      model,
      problem: model.problem,
      body: model.body,
      mesh: space.mesh,
      order: space.order,
      space: relocate(space),
      values: this.values.slice(),
      indicators: this.scale.shares(this.indicators, this.error ** 2),
    };
  }

  private assemble(arena: Arena): Equations {
    const { discretisation, values, newton } = this;
    const { pressure } = discretisation;
    if (pressure) return new MixedEquations(discretisation, pressure, values, arena);
    const system = newton ? lastStepOf(newton, arena) : assembleSystem(discretisation, arena);
    return new NodalEquations(discretisation, system, values, arena);
  }

  private stopAt(target: number): (() => boolean) | undefined {
    const { start, context, discretisation, linear } = this;
    const mayStop = start && target > 0 && mayStopEarly(context.plan, discretisation.model);
    return mayStop ? () => linear.algebraicError <= target : undefined;
  }

  private isAlgebraic(): boolean {
    const isSolvable = this.keptEquations !== undefined && this.estimate > 0;
    return isSolvable && showsInEstimate(this.algebraicError, this.errors);
  }

  /** If nothing is left to solve, the estimator can have the system's memory. */
  private freeSystemIfDone(): void {
    if (this.context.keepsSystem || !this.linear.isFinished) return;
    if (this.algebraicError ** 2 > NEGLIGIBLE * this.energy) return;
    this.systemArena.free();
    this.keptEquations = undefined;
  }

  private *findSurplus(): Generator<undefined, Surplus> {
    const { discretisation, values, surplusArena: arena, context } = this;
    const { hasFlow, isNonlinear } = discretisation.model;
    this.knownSurplus ??= yield* hasFlow || isNonlinear
      ? findTangentSurplus(discretisation, values, arena)
      : findSurplus(discretisation, values, arena, stepsForCorners(context.exponents));
    return this.knownSurplus;
  }

  private *estimating<Result>(work: Generator<undefined, Result>): Generator<SolverEvent, Result> {
    const phase = this.phase('estimate');
    yield phase;
    return yield* withHeartbeat(phase, work);
  }

  private *estimateError(): Generator<SolverEvent, void> {
    this.context.clock.enter('estimate');
    this.updateValues();
    this.freeSystemIfDone();
    this.surplusArena.free();
    this.knownSurplus = undefined;
    const { discretisation, values } = this;
    const indicators = yield* this.estimating(this.estimator.indicators(this.estimatorInput));
    this.singularities = new Singularities(discretisation, () => this.reactions());
    if (discretisation.model.hasFlow)
      this.layers = new Layers(discretisation, values, this.surplus);
    this.errors = cellErrors(this, indicators, this.context.exponents);
  }

  private updateValues(): void {
    this.measures = this.equations.updateValues(this.linear);
    this.knownReactions = undefined;
  }

  private phase(phase: Phase): SolverEvent {
    this.context.clock.enter(phase);
    const unknowns = this.discretisation.unknownCount;
    return { kind: 'phase', step: this.context.step, phase, unknowns };
  }
}
