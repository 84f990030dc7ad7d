// The solve with crouzeix_raviart or reduced_p1. Taylor-Hood elements solve the same mesh beside
// it, one order better. The distance between the two, with the error of the better one, is the
// estimate, and likewise the error bar of each result.
import { elementOf } from '../../discretisation/mixed/formulation';
import { placeIn, type Model } from '../../discretisation/model';
import { relocate } from '../../elements/space';
import type { Estimator } from '../../estimators/estimator';
import { HIERARCHICAL } from '../../estimators/hierarchical';
import { withArena, type Arena } from '../../kernels/arena';
import { combine, sumOfEntries } from '../../linalg/vectors';
import type { Mesh } from '../../mesh/mesh';
import type { SolverEvent, Step } from '../../problem/events';
import type { Finding, SourceId } from '../../problem/findings';
import { formatPercent } from '../../problem/wording';
import type { KernelField } from '../../results/point-values';
import type { Reactions } from '../../results/reactions';
import type { Solution } from '../../results/solution';
import { withHeartbeat } from '../heartbeats';
import { LinearSolve, type SolveContext } from '../linear/linear-solve';
import type { SolvedMesh } from '../step/step';
import { CrouzeixRaviartProblem } from './crouzeix-raviart';
import type { LowOrderProblem } from './element';
import { ReducedProblem } from './reduced-p1';

/** The companion's iterations are not those that the user asked to see. */
export function* quietly(
  events: Generator<SolverEvent, void>,
  step: number,
): Generator<SolverEvent, void> {
  const heartbeat: SolverEvent = { kind: 'phase', step, phase: 'estimate' };
  for (const event of events) {
    if (event.kind !== 'iteration' || event.iteration % 10 === 0) yield heartbeat;
  }
}

function lowOrderProblem(model: Model, mesh: Mesh, arena: Arena): LowOrderProblem {
  const Chosen =
    elementOf(model.problem) === 'reduced_p1' ? ReducedProblem : CrouzeixRaviartProblem;
  return new Chosen(model, mesh, arena);
}

export class SolvedInLowOrder {
  readonly equations: LowOrderProblem;
  readonly linear: LinearSolve;
  /** For each cell of the companion's mesh, its squared error. */
  indicators: Float64Array = new Float64Array(0);
  energy = 0;
  private readonly solution: Float64Array;
  private knownReactions?: Pick<Reactions, 'total'>;

  constructor(
    private readonly companion: SolvedMesh,
    private readonly estimator: Estimator,
    private readonly context: Omit<SolveContext, 'placeOf'>,
  ) {
    const { model, space } = companion.discretisation;
    context.clock.enter('assemble');
    this.equations = lowOrderProblem(model, space.mesh, context.arena);
    this.solution = context.arena.reals(this.unknownCount);
    const placeOf = (point: ArrayLike<number>): string => placeIn(model, point);
    this.linear = new LinearSolve(this.equations.solvable, this.solution, { ...context, placeOf });
  }

  get unknownCount(): number {
    return this.equations.solvable.rightHandSide.length;
  }

  get field(): KernelField {
    return this.equations.field;
  }

  get estimate(): number {
    return this.companion.scale.relative(sumOfEntries(this.indicators));
  }

  reactions(): Pick<Reactions, 'total'> {
    return (this.knownReactions ??= this.equations.reactions());
  }

  *solveAndEstimate(): Generator<SolverEvent, void> {
    const { linear, equations, companion, estimator } = this;
    const { step, clock } = this.context;
    yield { kind: 'solver', solver: linear.choice };
    yield { kind: 'phase', step, phase: 'solve', unknowns: this.unknownCount };
    yield* linear.toTolerance();

    clock.enter('estimate');
    const heartbeat: SolverEvent = {
      kind: 'phase',
      step,
      phase: 'estimate',
      unknowns: this.unknownCount,
    };
    yield heartbeat;
    equations.show(this.solution);
    this.energy = sumOfEntries(equations.field.cellEnergies(equations.field.values, 'energy'));
    if (estimator === HIERARCHICAL) {
      this.indicators = this.distancesToCompanion();
    } else {
      const work = estimator.indicators({
        ...companion.estimatorInput,
        nonconforming: equations.nonconforming,
      });
      this.indicators = yield* withHeartbeat(heartbeat, work);
    }
    this.withoutBalls(this.indicators);
  }

  summary(): Step {
    const { linear, energy, estimate, equations } = this;
    const { field } = equations;
    return {
      unknowns: this.unknownCount,
      elements: this.indicators.length,
      ...linear.history(),
      energy,
      estimate,
      trueError: this.companion.scale.trueError(field, field.values),
    };
  }

  toSolution(): Solution {
    const { field, parentCells } = this.equations;
    const children = parentCells.length / this.indicators.length;
    const scale = this.estimate ** 2 / (sumOfEntries(this.indicators) * children) || 0;
    return {
      ...this.companion.toSolution(),
      mesh: field.space.mesh,
      space: relocate(field.space),
      values: field.values.slice(),
      indicators: Float64Array.from(parentCells, (parent) => scale * this.indicators[parent]),
    };
  }

  /** The residual estimators' constants are unknown, and a rough force can outweigh the residuals. */
  remarks(source: SourceId): Finding[] {
    if (this.estimator === HIERARCHICAL) return [];
    const residuals = this.equations.nonconforming?.residuals(
      this.estimator.name === 'anisotropic',
    );
    const total = sumOfEntries(this.indicators);
    const { energy } = this.companion;
    if (!residuals || total === 0 || energy === 0) return [];
    const measured = sumOfEntries(this.withoutBalls(this.distancesToCompanion()));
    const share = (squared: number): string => formatPercent(Math.sqrt(squared / energy));
    // Cells around singular points are left out of the total.
    const counted = total / (sumOfEntries(residuals.total) + sumOfEntries(residuals.data));
    const [eta, zeta] = [residuals.total, residuals.data].map((part) =>
      share(counted * sumOfEntries(part)),
    );
    const message =
      `Against the solution, the residuals η are ${eta} and the data term ζ is ${zeta}. They hold ` +
      `up to a factor that depends on the element: the measured error is ${share(measured)}.`;
    return [{ severity: 'information', code: 'estimate-parts', message, source }];
  }

  /** Clears the cells around points of infinite energy. */
  private withoutBalls(indicators: Float64Array): Float64Array {
    const { singularities, discretisation } = this.companion;
    for (const cell of singularities.cellsWithin(discretisation.space.mesh)) indicators[cell] = 0;
    return indicators;
  }

  private distancesToCompanion(): Float64Array {
    const { field, parentCells } = this.equations;
    const distances = this.companion.indicators.slice();
    withArena((arena) => {
      const difference = arena.reals(field.values.length);
      field.interpolate(this.companion.field, parentCells, difference);
      combine(-1, field.values, 1, difference);
      field
        .cellEnergies(difference, 'norm')
        .forEach((energy, cell) => (distances[parentCells[cell]] += Math.abs(energy)));
    });
    return distances;
  }
}
