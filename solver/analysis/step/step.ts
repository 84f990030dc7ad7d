// The solve on one mesh, with its error estimate.
import type { Discretisation } from '../../discretisation/discretisation';
import { placeIn } from '../../discretisation/model';
import { relocate } from '../../elements/space';
import type { Estimator, EstimatorInput } from '../../estimators/estimator';
import { findSurplus, type Surplus } from '../../estimators/surplus';
import { trueError } from '../../estimators/true-error';
import type { Arena } from '../../kernels/arena';
import { cellCount } from '../../mesh/mesh';
import type { Phase, SolverEvent, Step } from '../../problem/events';
import type { KernelField } from '../../results/point-values';
import { Reactions } from '../../results/reactions';
import type { Solution } from '../../results/solution';
import { adjointAt, type Adjoint } from '../bars/adjoint';
import { Layers } from '../convection/layers';
import { stepsForCorners, unseenFactors, type ExponentMemory } from '../corners/strong-corners';
import { LinearSolve, type SolveContext } from '../linear/linear-solve';
import type { SolvedInLowOrder } from '../low-order/solved';
import { assembleMixedSystem } from '../mixed/system';
import { lastStepOf, type NewtonResult } from '../newton/nested';
import { isPointLike, Singularities } from '../reports/singularities';
import { assembleSystem, type AssembledSystem } from './system';
import { findTangentSurplus } from './tangent-surplus';
import { startFrom, updateValues, type Measures, type Start, type Unknowns } from './unknowns';

/** A first solve aims at this share of the previous mesh's error. */
const FIRST_AIM = 0.01;
/** The algebraic error may be this share of the estimate. */
const ALGEBRAIC_SHARE = 0.1;
/** Against the energy, a smaller squared algebraic error is not worth an iteration. */
const NEGLIGIBLE = 1e-14;

export interface StepContext extends Omit<SolveContext, 'placeOf'> {
  exponents: ExponentMemory;
  keepsSystem: boolean;
}

export class SolvedMesh {
  readonly values: Float64Array;
  readonly linear: LinearSolve;
  /** Each cell's squared error, absolute, and 0 in the balls around singularities. */
  indicators: Float64Array = new Float64Array(0);
  /** For cells at strong corners, the factor by which their indicators were raised. */
  unseen = new Map<number, number>();
  singularities!: Singularities;
  /** Present if there is a flow. */
  layers?: Layers;
  /** If present, this solve only serves to measure its error. */
  lowOrder?: SolvedInLowOrder;
  /** The energy that relative errors refer to. */
  private variation = 0;
  private measures: Measures = { energy: 0, noise: 0, roundingError: 0 };
  private squaredError = 0;
  private readonly free: Float64Array;
  private knownReactions?: Reactions;
  private knownSurplus?: Surplus;
  private readonly surplusArena: Arena;
  /** Has the system and all that solves it. */
  private readonly systemArena: Arena;
  private keptSystem?: AssembledSystem;
  private knownAdjoint?: Adjoint;

  constructor(
    readonly discretisation: Discretisation,
    private readonly estimator: Estimator,
    private readonly start: Start | undefined,
    private readonly context: StepContext,
    /** With a nonlinear form, the linear solve is one more step from where these have ended. */
    private readonly newton?: NewtonResult,
  ) {
    const { plan } = context;
    const { pressure } = discretisation;
    this.values = context.arena.reals(discretisation.size);
    this.surplusArena = context.arena.child();
    const arena = (this.systemArena = context.arena.child());
    if (pressure) this.keptSystem = assembleMixedSystem(discretisation, pressure, arena);
    else if (newton) this.keptSystem = lastStepOf(newton, arena);
    else this.keptSystem = assembleSystem(discretisation, arena);
    this.free = arena.reals(this.system.rightHandSide.length);
    if (start && !newton && !plan.startsFromZero) startFrom(start, this.unknowns);
    const placeOf = (point: ArrayLike<number>): string => placeIn(discretisation.model, point);
    this.linear = new LinearSolve(this.system, this.free, { ...context, arena, placeOf });
  }

  /** After the solve, only if the plan says to keep it. */
  get system(): AssembledSystem {
    if (!this.keptSystem) throw new Error('The system has been freed.');
    return this.keptSystem;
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
    return Math.sqrt(this.squaredError + this.algebraicError ** 2);
  }

  /** The error relative to the norm of the solution. */
  get estimate(): number {
    return this.relativeError(this.error ** 2);
  }

  /** The solution that the user asked for. */
  get shown(): SolvedMesh | SolvedInLowOrder {
    return this.lowOrder ?? this;
  }

  get estimatorInput(): EstimatorInput {
    const { discretisation, values } = this;
    return { discretisation, values, surplus: () => this.findSurplus() };
  }

  relativeError(squaredError: number): number {
    return this.relative(squaredError, this.variation + squaredError);
  }

  private get algebraicError(): number {
    // With a flow the next order is solved in full, which shows this error too.
    if (this.discretisation.model.hasFlow) return 0;
    return this.measures.roundingError || this.linear.algebraicError;
  }

  reactions(): Reactions {
    const { discretisation, values, keptSystem, surplusArena } = this;
    this.knownReactions ??= new Reactions(
      discretisation,
      values,
      keptSystem?.load ?? discretisation.assembleLoad(surplusArena),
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
    for (let round = 0; round < 4 && isTied && this.isAlgebraic(); round++) {
      const before = linear.iterations;
      yield* linear.toError(FIRST_AIM * Math.sqrt(this.squaredError));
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
    const readsReaction = discretisation.model.problem.queries.some(
      ({ kind }) => kind === 'reaction',
    );
    const before = linear.iterations;
    yield* linear.toTolerance(
      this.stopAt(readsReaction ? 0 : FIRST_AIM * this.estimate * this.error),
    );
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
      trueError:
        discretisation.model.problem.exact.length > 0
          ? this.relativeTrueError(trueError(discretisation, this.values))
          : undefined,
    };
  }

  /** A copy that outlives the arena. */
  toSolution(): Solution {
    const { model, space } = this.discretisation;
    const scale = this.variation + this.error ** 2;
    return {
      model,
      problem: model.problem,
      body: model.body,
      mesh: space.mesh,
      order: space.order,
      space: relocate(space),
      values: this.values.slice(),
      indicators: this.indicators.map((indicator) =>
        scale > this.measures.noise ? indicator / scale : 0,
      ),
    };
  }

  private get unknowns(): Unknowns {
    const { discretisation, system, free, values } = this;
    return { discretisation, system, free, values };
  }

  /** Ends the iteration at this algebraic error, where that can be told after a few iterations. */
  private stopAt(target: number): (() => boolean) | undefined {
    const { tolerance, preconditioner, ranks } = this.context.plan;
    if (ranks) return undefined;
    const isIdleSupportKnown = !this.discretisation.model.supports.some(isPointLike);
    const mayStop = tolerance === undefined && !preconditioner && isIdleSupportKnown && target > 0;
    const isErrorKnown = !this.discretisation.model.hasFlow;
    return mayStop && isErrorKnown && this.start
      ? () => this.linear.algebraicError <= target
      : undefined;
  }

  private isAlgebraic(): boolean {
    const matters = Math.max(ALGEBRAIC_SHARE ** 2 * this.squaredError, NEGLIGIBLE * this.variation);
    return this.algebraicError ** 2 > matters && this.estimate > 0 && this.keptSystem !== undefined;
  }

  /** If nothing is left to solve, the estimator can have the system's memory. */
  private freeSystemIfDone(): void {
    if (this.context.keepsSystem || !this.linear.isFinished) return;
    if (this.algebraicError ** 2 > NEGLIGIBLE * this.energy) return;
    this.systemArena.free();
    this.keptSystem = undefined;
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
    let next = work.next();
    for (; !next.done; next = work.next()) yield phase;
    return next.value;
  }

  private *estimateError(): Generator<SolverEvent, void> {
    this.context.clock.enter('estimate');
    this.updateValues();
    this.freeSystemIfDone();
    this.surplusArena.free();
    this.knownSurplus = undefined;
    const { discretisation, values } = this;
    this.indicators = yield* this.estimating(this.estimator.indicators(this.estimatorInput));

    this.singularities = new Singularities(discretisation, () => this.reactions());
    const { model, space } = discretisation;
    if (model.hasFlow) this.layers = new Layers(discretisation, values, this.surplus);
    // A flow would carry the error out of a ball, so there the cells must first get small enough.
    const inBalls = this.singularities.cellsWithin(space.mesh);
    const leftOut = inBalls.filter((cell) => !this.layers?.isSwept(cell));
    const hasAmbient = model.isThermal && model.faces.some(({ spring }) => spring);
    if (leftOut.length > 0 || hasAmbient || discretisation.pressure) {
      const energies = discretisation.cellEnergies(values, 'variation');
      for (const cell of leftOut) this.indicators[cell] = energies[cell] = 0;
      this.variation = sumOf(energies);
    } else {
      this.variation = this.energy;
    }
    for (const cell of this.layers?.cellsInStrips() ?? []) this.indicators[cell] = 0;
    this.unseen = unseenFactors(discretisation, values, this.indicators, this.context.exponents);
    this.unseen.forEach((factor, cell) => (this.indicators[cell] *= factor));
    this.squaredError = sumOf(this.indicators);
  }

  private updateValues(): void {
    this.measures = updateValues(this.unknowns, this.linear);
    this.knownReactions = undefined;
  }

  relativeTrueError({ squaredError, exactEnergy }: ReturnType<typeof trueError>): number {
    return this.relative(
      squaredError,
      exactEnergy > this.measures.noise ? exactEnergy : squaredError,
    );
  }

  /** A constant or a rigid motion has no energy, and is exact if its error is rounding noise. */
  private relative(squaredError: number, energy: number): number {
    return energy <= this.measures.noise ? 0 : Math.sqrt(squaredError / energy);
  }

  private phase(phase: Phase): SolverEvent {
    this.context.clock.enter(phase);
    return {
      kind: 'phase',
      step: this.context.step,
      phase,
      unknowns: this.discretisation.unknownCount,
    };
  }
}

function sumOf(values: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index];
  return sum;
}
