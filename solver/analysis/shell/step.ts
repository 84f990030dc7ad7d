// The solve on one grid, and the one on the grid with every cell halved that tells its error.
import { withArena, type Arena } from '../../kernels/arena';
import { projectOnFree } from '../../linalg/held-nodes';
import { combine, sumOfEntries } from '../../linalg/vectors';
import { diagonalEnergy } from '../../linalg/sparse-matrix';
import type { SolverEvent, Step } from '../../problem/events';
import { BFS } from '../../shells/assembly/elements';
import { Grid, halved } from '../../shells/surface/grid';
import { squaredDifferences } from '../../shells/reading/indicators';
import type { ShellSolution } from '../../shells/reading/solution';
import { ShellSpace, type ShellField } from '../../shells/assembly/space';
import { cellEnergies } from '../../shells/assembly/stiffness';
import {
  assembleShellSystem,
  fieldOf,
  type LoadedField,
  type ShellSystem,
} from '../../shells/assembly/system';
import { transferred } from '../../shells/multilevel/transfer';
import { slopesToJumps } from '../../shells/assembly/twins';
import { Clock } from '../clock';
import { LinearSolve, type SolveContext } from '../linear/linear-solve';
import { PointForces } from './point-forces';
import { correctShellRounding } from './rounding';
import { withCheckSolver, withChosenSolver } from './solvers';

export type StepContext = Omit<SolveContext, 'placeOf'>;

/** The finer solution has an error too: from a quarter of the coarser one's to, at a slit, 0.7. */
const SATURATION = 1.12;
/** The check is solved until its own error is this share of the difference that it finds. */
const CHECK_AIM = 0.01;
const MOST_CHECK_ITERATIONS = 500;
/** Against the sum of a_ii u_i², a smaller energy is rounding noise. */
const NOISE = 1e-22;

export class SolvedGrid {
  readonly system: ShellSystem;
  readonly linear: LinearSolve;
  field!: LoadedField;
  /** On the finer grid. */
  check!: LoadedField;
  pointForces!: PointForces;
  /** Each cell's share of the squared relative error. */
  indicators!: Float64Array;
  energy = 0;
  estimate = 0;
  /** The relative error, in the energy norm, that rounding leaves in the two solutions. */
  rounding = 0;
  /** Whether the finer grid was solved well enough for its changes to stand for errors. */
  isChecked = true;
  private roundingError = 0;
  private readonly free: Float64Array;

  constructor(
    readonly space: ShellSpace,
    start: Required<ShellField> | undefined,
    private readonly context: StepContext,
  ) {
    const { arena, plan } = context;
    this.system = assembleShellSystem(space, arena);
    this.free = startOf(this.system, plan.startsFromZero ? undefined : start, arena);
    this.linear = new LinearSolve(
      withChosenSolver(this.system),
      this.free,
      this.inContext(context),
    );
  }

  *solveAndEstimate(): Generator<SolverEvent, void> {
    const { linear, space, context } = this;
    const phase = { kind: 'phase', step: context.step, unknowns: space.size } as const;
    yield { kind: 'solver', solver: linear.choice };
    yield { ...phase, phase: 'solve' };
    yield* linear.toTolerance();
    this.energy = sumOfEntries(cellEnergies(fieldOf(this.system, this.free)));
    this.correctRounding(this.system, linear, this.free);
    this.field = fieldOf(this.system, this.free);

    context.clock.enter('estimate');
    const heartbeat: SolverEvent = { ...phase, phase: 'estimate' };
    yield heartbeat;
    const arena = context.arena.child();
    const leftOver = yield* this.solveCheck(heartbeat, arena);
    arena.free();
    yield heartbeat;
    this.measureError(leftOver);
  }

  summary(): Step {
    const { space, linear, energy, estimate } = this;
    const { iterations } = linear;
    const counts = { unknowns: space.size, elements: space.grid.cellCount, iterations };
    return { ...counts, residuals: [...linear.residuals], energy, estimate };
  }

  toSolution(): ShellSolution {
    return { space: this.space, values: this.field.values, indicators: this.indicators };
  }

  private inContext(context: StepContext): SolveContext {
    return { ...context, placeOf: (point) => this.space.model.surface.placeOf(point) };
  }

  /** Returns the algebraic error that it leaves. */
  private *solveCheck(heartbeat: SolverEvent, arena: Arena): Generator<SolverEvent, number> {
    const { model, grid } = this.space;
    const finer = new Grid(
      grid.domain,
      grid.lines.map((lines) => halved(lines)),
    );
    const system = assembleShellSystem(new ShellSpace(model, finer, BFS), arena);
    yield heartbeat;
    const free = startOf(system, this.field, arena);
    const { step, plan } = this.context;
    const linear = new LinearSolve(
      withCheckSolver(system, this.system, this.linear),
      free,
      this.inContext({
        step,
        arena,
        clock: new Clock(),
        history: { smallestEigenvalue: 1, hasWarned: true },
        plan: {
          method: 'auto',
          norm: 'residual',
          maxIterations: MOST_CHECK_ITERATIONS,
          startsFromZero: false,
          source: plan.source,
        },
      }),
    );
    // An Adini solution is a poor start, whose first error says little of the difference.
    const aim = this.space.element === BFS ? CHECK_AIM : CHECK_AIM / 30;
    const iterations = linear.toError(aim * linear.algebraicError);
    while (!iterations.next().done) yield heartbeat;
    const leftOver = this.correctRounding(system, linear, free);
    this.check = fieldOf(system, free);
    return leftOver;
  }

  /** Returns the algebraic error that is left. */
  private correctRounding(system: ShellSystem, linear: LinearSolve, free: Float64Array): number {
    const { algebraic, rounding } = correctShellRounding(system, linear, free, this.energy);
    this.roundingError += rounding;
    return algebraic;
  }

  private measureError(leftOver: number): void {
    const { field, check, system } = this;
    const energies = cellEnergies(field);
    const squares = squaredDifferences(field, check).map((square) => SATURATION ** 2 * square);
    this.energy = sumOfEntries(energies);
    this.pointForces = new PointForces(system, field, check);
    for (const cell of this.pointForces.cellsLeftOut) energies[cell] = squares[cell] = 0;

    const squaredError = sumOfEntries(squares) + (leftOver + this.roundingError) ** 2;
    const scale = sumOfEntries(energies) + squaredError;
    const diagonal = withArena((arena) =>
      diagonalEnergy(system.matrix, arena.copyOfReals(field.values)),
    );
    const isNoise = scale <= NOISE * diagonal;
    this.estimate = isNoise ? 0 : Math.sqrt(squaredError / scale);
    this.isChecked = leftOver ** 2 <= 0.01 * sumOfEntries(squares) + 1e-14 * scale || isNoise;
    this.indicators = squares.map((square) => (isNoise ? 0 : square / scale));
    this.rounding = isNoise ? 0 : this.roundingError / Math.sqrt(scale);
  }
}

function startOf(
  system: ShellSystem,
  start: Required<ShellField> | undefined,
  arena: Arena,
): Float64Array {
  if (!start) return arena.reals(system.space.size);
  const free = arena.copyOfReals(
    slopesToJumps(system.space.twins, transferred(start, system.space)),
  );
  combine(-1, system.base, 1, free);
  projectOnFree(system.held, free);
  return free;
}
