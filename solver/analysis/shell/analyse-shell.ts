// Inspects a shell, then solves, estimates and refines it until every goal is met.
import type { Arena } from '../../kernels/arena';
import type { AnalysisRequest, Outcome, SolverEvent } from '../../problem/events';
import { ProblemError } from '../../problem/findings';
import { Grid } from '../../shells/surface/grid';
import { shellVtuGrid, type ShellSolution } from '../../shells/reading/solution';
import { ShellSpace, type ShellField } from '../../shells/assembly/space';
import type { ShellProblem } from '../../shells/surface/surface';
import type { Clock } from '../clock';
import { comparePreconditioners } from '../linear/compare';
import { writeFiles } from '../exports';
import { planOf, type Plan } from '../plan';
import type { Obstacle } from '../adaptive/refinement';
import { Corners } from './bars/corners';
import { faultsInShellData } from './checks/data';
import { firstSpace, inspectShell } from './checks/inspect';
import { ShellReading } from './reading';
import {
  missedShellGoal,
  refineGrid,
  RESOLVED,
  unmetShellGoals,
  type ShellGoal,
} from './refinement/refinement';
import { withChosenSolver } from './solvers';
import { SolvedGrid } from './step';

export interface ShellObserver {
  shellMeshed?(space: ShellSpace): void;
  shellSolved?(solution: ShellSolution): void;
}

type ShellRequest = Pick<AnalysisRequest, 'kind' | 'options'> & { problem: ShellProblem };

interface Run {
  request: ShellRequest;
  observer: ShellObserver;
  plan: Plan;
  clock: Clock;
}

/** The goals that are still open, and what keeps refinement from going on. */
interface Shortfall {
  goals: ShellGoal[];
  obstacle: Obstacle;
}

/** Both elements hold all cubics. */
const ORDER = 3;
/** Refinement has stagnated if so many steps did not bring the goals nearer by this factor. */
const PATIENCE = 8;
const LEAST_PROGRESS = 1.25;

const LAYOUT =
  'Each vertex has the value, the two slopes and for BFS the mixed derivative of the three ' +
  'covariant components, the components varying fastest. The jumps of slopes at interfaces follow.';

export function* analyseShell(
  request: ShellRequest,
  observer: ShellObserver,
  clock: Clock,
  arena: Arena,
): Generator<SolverEvent, Outcome> {
  const { kind, problem } = request;
  const plan = planOf(problem);
  yield { kind: 'phase', step: 0, phase: 'mesh' };
  clock.enter('mesh');
  const space = firstSpace(problem, plan);
  observer.shellMeshed?.(space);

  const findings = inspectShell(space, plan);
  const counts = { elements: space.grid.cellCount, unknowns: space.size };
  yield {
    kind: 'inspected',
    inspection: { ...counts, order: ORDER, accuracy: plan.adapt?.accuracy },
  };
  for (const finding of findings) yield { kind: 'finding', finding };
  if (findings.some(({ severity }) => severity === 'error')) return 'invalid';
  if (kind === 'inspect') return 'ok';
  if (problem.omitted.length > 0) return 'invalid';
  return yield* adaptiveLoop({ request, observer, plan, clock }, space, arena);
}

function* adaptiveLoop(run: Run, first: ShellSpace, arena: Arena): Generator<SolverEvent, Outcome> {
  const { request, observer, plan, clock } = run;
  const history = { smallestEigenvalue: 1 };
  const remainders: number[] = [];
  const corners = new Corners(first.model);
  let space = first;
  let start: Required<ShellField> | undefined;
  for (let step = 0; ; step++) {
    yield { kind: 'phase', step, phase: 'assemble', unknowns: space.size };
    clock.enter('assemble');
    const solved = new SolvedGrid(space, start, { step, plan: plan.solver, history, clock, arena });
    yield* solved.solveAndEstimate();
    const reading = new ShellReading(solved, corners);
    const next = nextGrid(run, reading, remainders);
    observer.shellSolved?.(solved.toSolution());
    yield { kind: 'step', step: solved.summary() };
    if (!(next instanceof Grid)) return yield* conclude(run, reading, step, next);

    if (!request.options.finalOnly)
      yield { kind: 'results', results: reading.provisional(), final: false };
    start = solved.field;
    arena.free();
    space = new ShellSpace(space.model, next, space.element);
    // A finer grid samples the data at new points.
    const [fault] = faultsInShellData(space);
    if (fault) throw new ProblemError(fault.code, fault.message, fault.source);
  }
}

/** Nothing if all goals are met. `remainders` has for each step how near they were. */
function nextGrid(
  { plan, clock }: Run,
  reading: ShellReading,
  remainders: number[],
): Grid | Shortfall | undefined {
  const goals = plan.adapt ? unmetShellGoals(reading, plan.adapt) : [];
  if (!plan.adapt || goals.length === 0) return undefined;
  // Until the grid resolves the shell the estimate stays high, and the reports have no bars.
  if (reading.solved.estimate <= RESOLVED) {
    const remainder = Math.min(...goals.map(({ reached, wanted }) => wanted / reached));
    if (remainder > 0) remainders.push(remainder);
  }
  const [earlier, recent] = [remainders.slice(0, -PATIENCE), remainders.slice(-PATIENCE)];
  if (Math.max(...recent) < LEAST_PROGRESS * Math.max(...earlier))
    return { goals, obstacle: 'stagnation' };
  clock.enter('mesh');
  const next = refineGrid(reading, goals, plan.adapt);
  return next instanceof Grid ? next : { goals, obstacle: next };
}

function* conclude(
  { request, plan, clock }: Run,
  reading: ShellReading,
  step: number,
  shortfall?: Shortfall,
): Generator<SolverEvent, Outcome> {
  const { solved, problem } = reading;
  const { system, space } = solved;
  const { adapt } = plan;
  clock.enter('estimate');
  const { results, findings } = reading.final(!shortfall);
  clock.enter();
  const missed =
    adapt &&
    shortfall?.goals.map((goal) => missedShellGoal(solved, adapt, goal, shortfall.obstacle));
  for (const finding of [...solved.pointForces.findings(), ...(missed ?? []), ...findings]) {
    yield { kind: 'finding', finding };
  }
  yield { kind: 'results', results, final: true };

  if (problem.compare) {
    const placeOf = (point: ArrayLike<number>): string => space.model.surface.placeOf(point);
    yield* comparePreconditioners(
      withChosenSolver(system),
      placeOf,
      problem.compare,
      plan.solver,
      step,
    );
  }
  if (shortfall) return 'inaccurate';
  const grid = (): ReturnType<typeof shellVtuGrid> => shellVtuGrid(solved.toSolution());
  writeFiles(request.options.exports ?? {}, {
    problem,
    grid,
    linear: () => ({ system, layout: LAYOUT }),
  });
  return 'ok';
}
