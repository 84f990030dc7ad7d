// Runs the candidates of a `compare` on the last system, each from zero or the same random start.
import { Arena } from '../../kernels/arena';
import type { SolverEvent } from '../../problem/events';
import type { Problem } from '../../problem/problem';
import { numberOf, type SettingValue } from '../../problem/settings';
import { Clock } from '../clock';
import { SolveFailure } from '../failure';
import { candidatePlan, type SolverPlan } from '../plan';
import { LinearSolve, type SolveContext } from './linear-solve';
import type { Solvable } from './solvable';
import { silentHistory } from './solver-choice';

export function* comparePreconditioners(
  system: Solvable,
  placeOf: SolveContext['placeOf'],
  { candidates }: NonNullable<Problem['compare']>,
  given: SolverPlan,
  step: number,
): Generator<SolverEvent, void> {
  const heartbeat: SolverEvent = {
    kind: 'phase',
    step,
    phase: 'solve',
    unknowns: system.rightHandSide.length,
  };
  for (const [candidate, settings] of candidates.entries()) {
    const arena = new Arena();
    try {
      const clock = new Clock();
      const linear = new LinearSolve(system, arena.reals(system.rightHandSide.length), {
        step,
        plan: candidatePlan(given, settings),
        history: silentHistory(),
        clock,
        arena,
        placeOf,
      });
      const converged = yield* runSilently(linear, heartbeat);
      const { setup, solve } = clock.read();
      const { iterations, residuals } = linear;
      const { method, traffic } = linear.choice;
      const isSwitched = !settings.method && !given.iteration && linear.preconditioner.isVariable;
      const name =
        labelOf(settings.method ?? settings.preconditioner) + (isSwitched ? ` in ${method}` : '');
      const innerIterations = linear.preconditioner.innerIterations?.();
      const costs = { innerIterations, setupSeconds: setup, solveSeconds: solve };
      yield {
        kind: 'compared',
        comparison: { candidate, name, converged, iterations, residuals, traffic, ...costs },
      };
    } finally {
      arena.free();
    }
  }
}

/** Says whether it converged. The heartbeats leave room to cancel. */
function* runSilently(
  linear: LinearSolve,
  heartbeat: SolverEvent,
): Generator<SolverEvent, boolean> {
  try {
    const iterations = linear.toTolerance();
    while (!iterations.next().done) if (linear.iterations % 10 === 0) yield heartbeat;
    return true;
  } catch (error) {
    if (error instanceof SolveFailure) return false;
    throw error;
  }
}

function labelOf(value: SettingValue | undefined): string {
  const options = Object.entries(value?.options ?? {}).map(
    ([name, option]) => `${name} = ${option?.choice ?? numberOf(option)}`,
  );
  return `${value?.choice}${options.length > 0 ? ` { ${options.join('; ')} }` : ''}`;
}
