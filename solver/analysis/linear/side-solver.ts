// Solves for the estimate and the error bars, which the user neither sets nor sees.
import { placeIn, type Model } from '../../discretisation/model';
import { Arena } from '../../kernels/arena';
import { clear } from '../../linalg/vectors';
import { Clock } from '../clock';
import { automaticPlan, type SolverPlan } from '../plan';
import type { HeldSystem } from '../step/system';
import type { BuiltSolver } from './built-solver';
import { LinearSolve } from './linear-solve';
import { nodePointsOf } from './solvable';
import { buildSolver, silentHistory } from './solver-choice';

/** Keeps its preconditioner from one right-hand side to the next. */
export class SideSolver {
  private readonly history = silentHistory();
  private built?: { solver: BuiltSolver; slowIterations?: number };

  constructor(
    private readonly model: Model,
    private readonly system: HeldSystem,
    private readonly arena: Arena,
  ) {}

  /** From zero to a relative residual. It yields after each iteration. */
  *solve(
    rightHandSide: Float64Array,
    solution: Float64Array,
    tolerance: number,
  ): Generator<undefined, void> {
    const { model, system, history } = this;
    const plan = { ...automaticPlan(model.problem.physics.source), tolerance };
    const solvable = {
      matrix: system.matrix,
      rightHandSide,
      pointOfNode: nodePointsOf(system),
      buildSolver: () => this.solverFor(plan),
    };
    const placeOf = (point: ArrayLike<number>): string => placeIn(model, point);
    const arena = new Arena();
    try {
      clear(solution);
      const context = { step: 0, plan, history, clock: new Clock(), arena, placeOf };
      const iterations = new LinearSolve(solvable, solution, context).toTolerance();
      while (!iterations.next().done) yield;
    } finally {
      arena.free();
    }
  }

  private solverFor(plan: SolverPlan): BuiltSolver {
    const { slowIterations } = this.history;
    if (!this.built || this.built.slowIterations !== slowIterations) {
      const solver = buildSolver(this.system, plan, this.history, this.arena);
      this.built = { solver, slowIterations };
    }
    return this.built.solver;
  }
}
