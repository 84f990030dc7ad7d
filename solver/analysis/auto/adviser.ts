// Ranks the solvers for one system, from its survey and from what earlier tries have shown.
import type { Arena } from '../../kernels/arena';
import { freeBytes } from '../../kernels/heap';
import { planCholesky, type CholeskyPlan } from '../../linalg/cholesky/plan';
import type { LinearSystem } from '../../preconditioners/preconditioner';
import { FEWEST_FOR_A_RATE } from '../linear/convergence';
import { nodeBox, predictFactor, type FactorSize } from './factor-cost';
import { directCost, forecasts, totalOf, type Cycle, type Forecast } from './forecast';
import type { Survey } from './survey';

export type Candidate = Cycle | 'direct';

/** The iterations that each cycle was heading for when it was given up. */
export type Trials = Partial<Record<Cycle, number>>;

/** A solver is given up only for one that costs at most so many times what it has used. */
export const STAKE = 4;
/** A prediction may be too high by this factor, and that of a factor's bytes by its root. */
const DOUBT = 2;
/** Of the free memory. */
const ROOM_FOR_FACTOR = 0.7;

export class Adviser {
  readonly box: number[];
  /** Made only once the prediction says that a factor may win. */
  plan?: CholeskyPlan;
  private readonly predicted: FactorSize;
  private readonly forecasts: Map<Cycle, Forecast>;
  private readonly excluded = new Set<Candidate>();

  constructor(
    private readonly system: LinearSystem,
    found: Survey,
    private readonly trials: Trials,
    private readonly arena: Arena,
  ) {
    this.box = nodeBox(system);
    this.predicted = predictFactor(this.box, system.matrix.blockSize);
    this.forecasts = forecasts(system, found, this.predicted);
  }

  get factorFits(): boolean {
    const bytes = this.plan?.bytes ?? this.predicted.bytes / Math.sqrt(DOUBT);
    return !this.excluded.has('direct') && bytes < ROOM_FOR_FACTOR * freeBytes();
  }

  exclude(candidate: Candidate): void {
    this.excluded.add(candidate);
  }

  /** With its set-up. */
  costOf(cycle: Cycle, iterations = this.trials[cycle]): number {
    const forecast = this.forecasts.get(cycle);
    if (!forecast) return Infinity;
    return totalOf({ ...forecast, iterations: iterations ?? forecast.iterations });
  }

  /** The cheapest that costs less than `limit`, if any does. */
  best(limit = Infinity, apartFrom?: Cycle): Candidate | undefined {
    const best = [...this.forecasts.keys()]
      .filter((cycle) => cycle !== apartFrom && !this.excluded.has(cycle))
      .sort((a, b) => this.costOf(a) - this.costOf(b))
      .find((cycle) => this.costOf(cycle) < limit);
    return this.isFactorCheaper(best ? this.toBeat(best) : limit) ? 'direct' : best;
  }

  /** A cycle can be given up and a factor cannot, so an untried cycle has the benefit of the doubt. */
  private toBeat(cycle: Cycle): number {
    const cost = this.costOf(cycle);
    if (this.trials[cycle] !== undefined) return cost;
    return Math.max(cost / DOUBT, Math.min(cost, STAKE * this.costOf(cycle, FEWEST_FOR_A_RATE)));
  }

  private isFactorCheaper(limit: number): boolean {
    const { system, predicted } = this;
    const hoped = { ...predicted, flops: predicted.flops / DOUBT };
    if (!this.factorFits || directCost(system, this.plan ?? hoped) >= limit) return false;
    this.plan ??= planCholesky(system.matrix, this.arena);
    return this.factorFits && directCost(system, this.plan) < limit;
  }
}
