// Solve, estimate, mark, refine: until every goal is met, or once on a fixed mesh.
import { Discretisation } from '../../discretisation/discretisation';
import { placeIn, type Model } from '../../discretisation/model';
import { isLowOrder } from '../../elements/settings';
import { relocate } from '../../elements/space';
import { HIERARCHICAL } from '../../estimators/hierarchical';
import { Arena } from '../../kernels/arena';
import type { Refinement } from '../../mesh/mesh';
import type { Outcome, RunOptions, SolverEvent } from '../../problem/events';
import { ProblemError } from '../../problem/findings';
import type { Solution } from '../../results/solution';
import { silentHistory } from '../linear/solver-choice';
import { heldBackVertex, missedGoal, nonLocalRefinement } from '../reports/accuracy';
import type { GrowthMemory } from '../singular/growth';
import { faultsInData } from '../checks/data';
import type { Clock } from '../clock';
import { comparePreconditioners } from '../linear/compare';
import type { ExponentMemory } from '../corners/strong-corners';
import { demandOf, remainderOf, unmetGoals, type Goal } from '../reports/goals';
import { quietly, SolvedInLowOrder } from '../low-order/solved';
import { solveNonlinear } from '../newton/nested';
import { linearPlanOf } from '../newton/newton';
import { exceededLaws } from '../newton/validity';
import { automaticPlan, type Plan } from '../plan';
import { Reading } from '../reports/reading';
import { refineMesh, strategyFor, type Obstacle } from './refinement';
import { SolvedMesh } from '../step/step';
import type { Start } from '../step/equations';

export interface LoopContext {
  plan: Plan;
  clock: Clock;
  options: RunOptions;
  /** Called after each step. */
  solved?(solution: Solution): void;
  /** Called once, while the last mesh is still in memory, if the solve succeeded. */
  succeeded(solved: SolvedMesh): void;
}

/** The goals that are still open, and what keeps refinement from going on. */
interface Shortfall {
  goals: Goal[];
  obstacle: Obstacle;
}

/** Refinement has stagnated if this many steps did not bring the goals a fifth nearer. */
const PATIENCE = 12;

export class AdaptiveLoop {
  private step = 0;
  private readonly history = { smallestEigenvalue: 1 };
  private readonly companionHistory = silentHistory();
  private readonly blowups: GrowthMemory = new Map();
  private readonly exponents: ExponentMemory = new Map();
  /** For each step, the factor by which the error still had to fall. */
  private readonly remainders: number[] = [];
  private hasWarnedOfGeometry = false;

  /** Takes over the arena that the first discretisation lives in. */
  constructor(
    private discretisation: Discretisation,
    private arena: Arena,
    private readonly context: LoopContext,
  ) {}

  *run(): Generator<SolverEvent, Outcome> {
    try {
      for (let start: Start | undefined; ; this.step++) {
        const solved = yield* this.solve(start);
        const reading = yield* this.read(solved);
        const next = this.nextMesh(reading);
        if (!next || 'obstacle' in next) return yield* this.conclude(reading, next);

        yield* this.announce(reading);
        if (!this.context.options.finalOnly)
          yield { kind: 'results', results: reading.provisional(), final: false };
        yield* this.remarkOn(next);
        start = this.moveOn(solved, next);
      }
    } finally {
      this.arena.free();
    }
  }

  private *solve(start: Start | undefined): Generator<SolverEvent, SolvedMesh> {
    const { step, history, arena, discretisation, exponents } = this;
    const { plan, clock } = this.context;
    yield { kind: 'phase', step, phase: 'assemble', unknowns: discretisation.unknownCount };
    clock.enter('assemble');
    const { solver, keepsSystem } = plan;
    const context = { step, plan: solver, history, clock, arena, exponents, keepsSystem };
    if (isLowOrder(discretisation.model.problem)) {
      // The solver block speaks of the element that the user chose.
      const aside = {
        ...context,
        plan: automaticPlan(solver.source),
        history: this.companionHistory,
      };
      const companion = new SolvedMesh(discretisation, HIERARCHICAL, start, aside);
      yield* quietly(companion.solveAndEstimate(), step);
      companion.lowOrder = new SolvedInLowOrder(companion, plan.estimator, context);
      yield* companion.lowOrder.solveAndEstimate();
      return companion;
    }
    const newton = discretisation.model.isNonlinear
      ? yield* solveNonlinear(discretisation, start, { ...context, options: this.context.options })
      : undefined;
    if (newton) context.plan = linearPlanOf(solver);
    const solved = new SolvedMesh(discretisation, plan.estimator, start, context, newton);
    yield* solved.solveAndEstimate();
    return solved;
  }

  /** Results that may be the last are read from a sharper solution than marking needs. */
  private *read(solved: SolvedMesh): Generator<SolverEvent, Reading> {
    const { plan, clock } = this.context;
    const { problem } = solved.discretisation.model;
    const isSteered = problem.reports.some(({ within }) => within !== undefined);
    if (isSteered || solved.shown.estimate <= (plan.adapt?.accuracy ?? Infinity)) {
      yield* solved.lowOrder ? quietly(solved.sharpen(), this.step) : solved.sharpen();
      if (readsResults(solved.discretisation.model)) yield* solved.prepareBars();
    }
    clock.enter('estimate');
    return new Reading(solved, this.blowups);
  }

  /** Nothing if all goals are met. */
  private nextMesh(reading: Reading): Refinement | Shortfall | undefined {
    const { adapt } = this.context.plan;
    const goals = adapt ? unmetGoals(reading, adapt) : [];
    if (!adapt || goals.length === 0) return undefined;

    const { remainders } = this;
    const remainder = Math.min(...goals.map(remainderOf));
    // A bar that is still infinite says nothing of progress.
    // Nor does the estimate, while a layer is thinner than the cells.
    if (remainder > 0 && !reading.solved.layers?.areOpen) remainders.push(remainder);
    const [earlier, recent] = [remainders.slice(0, -PATIENCE), remainders.slice(-PATIENCE)];
    if (Math.max(...recent) < 1.25 * Math.max(...earlier)) return { goals, obstacle: 'stagnation' };
    this.context.clock.enter('mesh');
    const demand = { ...demandOf(goals), lowOrderUnknowns: reading.solved.lowOrder?.unknownCount };
    const next = refineMesh(this.discretisation, demand, adapt, this.exponents);
    return typeof next === 'string' ? { goals, obstacle: next } : next;
  }

  private *announce({ solved, step }: Reading): Generator<SolverEvent, void> {
    this.context.clock.enter();
    this.context.solved?.(solved.shown.toSolution());
    yield { kind: 'step', step };
  }

  private *remarkOn(next: Refinement): Generator<SolverEvent, void> {
    const { discretisation } = this;
    const { adapt } = this.context.plan;
    const source = adapt?.source ?? 0;
    const strategy = adapt ? strategyFor(discretisation, adapt) : 'local';
    if (this.step === 0 && strategy !== 'local' && adapt?.refinement !== 'uniform') {
      yield { kind: 'finding', finding: nonLocalRefinement(strategy, source) };
    }
    if (next.heldBack?.length && !this.hasWarnedOfGeometry) {
      this.hasWarnedOfGeometry = true;
      yield { kind: 'finding', finding: heldBackVertex(discretisation.model, next, source) };
    }
  }

  private moveOn({ values, error }: SolvedMesh, { mesh, parentCells }: Refinement): Start {
    this.context.clock.enter('assemble');
    const { space, model } = this.discretisation;
    const start = { space: relocate(space), values: values.slice(), parentCells, error };
    this.arena.free();
    this.arena = new Arena();
    this.discretisation = new Discretisation(model, mesh, space.order, this.arena);
    // A finer mesh samples the data at new points.
    const [fault] = faultsInData(model, this.discretisation.integrator);
    if (fault) throw new ProblemError(fault.code, fault.message, fault.source);
    return start;
  }

  private *conclude(reading: Reading, shortfall?: Shortfall): Generator<SolverEvent, Outcome> {
    const { plan, clock } = this.context;
    const { solved, problem } = reading;
    yield* this.announce(reading);
    if (readsResults(solved.discretisation.model)) yield* solved.prepareBars();
    clock.enter('estimate');
    const { results, findings } = reading.final(!shortfall);
    clock.enter();

    const remarks = [
      ...solved.singularities.findings(),
      ...(solved.layers?.findings() ?? []),
      ...exceededLaws(solved.field),
      ...(solved.lowOrder?.remarks(problem.adapt?.settings.estimator?.source ?? 0) ?? []),
      ...(shortfall?.goals.map((goal) => missedGoal(solved, plan, goal, shortfall.obstacle)) ?? []),
    ];
    for (const finding of [...remarks, ...findings]) yield { kind: 'finding', finding };
    yield { kind: 'results', results, final: true };

    const { compare } = problem;
    const placeOf = (point: ArrayLike<number>): string =>
      placeIn(solved.discretisation.model, point);
    if (compare)
      yield* comparePreconditioners(
        solved.shown.equations.solvable,
        placeOf,
        compare,
        plan.solver,
        this.step,
      );
    if (shortfall) return 'inaccurate';
    this.context.succeeded(solved);
    return 'ok';
  }
}

function readsResults({ problem }: Model): boolean {
  return problem.queries.length > 0;
}
