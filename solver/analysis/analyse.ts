// The solver's one entry: a request in, a stream of events out.
import { isLowOrder } from '../elements/settings';
import { Arena } from '../kernels/arena';
import { expectToUse } from '../kernels/heap';
import { useThreads } from '../kernels/pool';
import { cellCount } from '../mesh/mesh';
import type { Body } from '../meshing/body';
import type { AnalysisRequest, Outcome, SolverEvent } from '../problem/events';
import type { Solution } from '../results/solution';
import { AdaptiveLoop } from './adaptive/adaptive-loop';
import { firstMesh } from './checks/first-mesh';
import { inspect } from './checks/inspect';
import { Clock } from './clock';
import { isExact, requireExactSettings } from './exact/refusals';
import { solveExactly } from './exact/solve-exactly';
import { writeExports } from './exports';
import { explainFailure } from './failure';
import { requirePetscSettings } from './petsc/refusals';
import { planOf } from './plan';
import { analyseShell, type ShellObserver } from './shell/analyse-shell';

/** The share of the predicted memory that every solve uses. */
const SURELY_NEEDED = 0.5;

/** For whoever wants more than events can carry. An event follows each call. */
export interface Observer extends ShellObserver {
  meshed?(body: Body): void;
  solved?(solution: Solution): void;
}

/**
 * Yields after each phase and iteration, so that the caller can cancel, by `return()`. It never
 * throws, and its last event is `done`.
 */
export function* analyse(
  request: AnalysisRequest,
  observer: Observer = {},
): Generator<SolverEvent> {
  const clock = new Clock();
  const arena = new Arena();
  let outcome: Outcome;
  try {
    outcome = yield* inspectAndSolve(request, observer, clock, arena);
  } catch (error) {
    const failure = explainFailure(error, request.problem);
    outcome = failure.outcome;
    yield { kind: 'finding', finding: failure.finding };
  } finally {
    arena.free();
  }
  yield { kind: 'done', outcome, seconds: clock.read() };
}

function* inspectAndSolve(
  { kind, problem, options }: AnalysisRequest,
  observer: Observer,
  clock: Clock,
  outerArena: Arena,
): Generator<SolverEvent, Outcome> {
  useThreads(options.threads);
  const { shell } = problem;
  if (shell)
    return yield* analyseShell(
      { kind, options, problem: { ...problem, shell } },
      observer,
      clock,
      outerArena,
    );
  if (isExact(problem)) requireExactSettings(problem);
  requirePetscSettings(problem);
  const plan = planOf(problem, options);
  yield { kind: 'phase', step: 0, phase: 'mesh' };
  clock.enter('mesh');
  const body = firstMesh(problem, plan, {
    gmsh: options.gmsh,
    arena: observer.meshed || observer.solved ? undefined : outerArena,
    onSize: kind === 'solve' ? (bytes) => expectToUse(SURELY_NEEDED * bytes) : undefined,
  });
  observer.meshed?.(body);

  clock.enter('assemble');
  const arena = outerArena.child();
  const { findings, unknowns, discretisation } = inspect(problem, plan, body, arena);
  const { adapt } = plan;
  const order = isLowOrder(problem) ? 1 : plan.order;
  const elements = cellCount(body.mesh);
  yield {
    kind: 'inspected',
    inspection: { elements, unknowns, order, accuracy: adapt?.accuracy, groups: body.groups },
  };
  for (const finding of findings) yield { kind: 'finding', finding };
  if (findings.some(({ severity }) => severity === 'error')) return 'invalid';
  if (kind === 'inspect') return 'ok';
  if (!discretisation || problem.omitted.length > 0) return 'invalid';

  const context = { plan, clock, options, solved: observer.solved?.bind(observer) };
  if (isExact(problem)) return yield* solveExactly(discretisation, context);
  try {
    return yield* new AdaptiveLoop(discretisation, arena, {
      ...context,
      succeeded: (solved) => writeExports(options.exports ?? {}, solved),
    }).run();
  } finally {
    plan.solver.ranks?.close();
  }
}
