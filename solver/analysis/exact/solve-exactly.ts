// The solve with `element = exact`. No mesh is refined: only the quadrature is, if a goal needs it.
import type { Discretisation } from '../../discretisation/discretisation';
import { withArena } from '../../kernels/arena';
import type { Outcome, RunOptions, SolverChoice, SolverEvent } from '../../problem/events';
import { ProblemError, type Finding } from '../../problem/findings';
import type { Problem } from '../../problem/problem';
import type { Solution } from '../../results/solution';
import { vtuGrid } from '../../results/vtu-grid';
import type { Clock } from '../clock';
import { writeFiles } from '../exports';
import type { Plan } from '../plan';
import { ExactLine } from './exact-line';
import { solutionOf, systemOf } from './picture';
import { ExactReading } from './reading';

export interface ExactContext {
  plan: Plan;
  clock: Clock;
  options: RunOptions;
  solved?(solution: Solution): void;
}

const FEWEST_PIECES = 256;
const MOST_PIECES = 16_384;
/** The golden section, so that the second solution shares no inner node with the first. */
const EXTRA_NODE = (3 - Math.sqrt(5)) / 2;

const SOLVER: SolverChoice = {
  method: 'direct',
  preconditioner: 'none',
  reason: 'The exact element gives a tridiagonal system, which is solved without any subtraction.',
  levels: [],
};

export function* solveExactly(
  discretisation: Discretisation,
  context: ExactContext,
): Generator<SolverEvent, Outcome> {
  const { plan, clock } = context;
  const { problem } = discretisation.model;
  yield { kind: 'solver', solver: SOLVER };
  for (let pieces = FEWEST_PIECES; ; pieces *= 4) {
    yield { kind: 'phase', step: 0, phase: 'solve', unknowns: discretisation.size };
    clock.enter('solve');
    const line = new ExactLine(discretisation, { pieces, extraNodes: [] });
    clock.enter('estimate');
    const second = new ExactLine(discretisation, { pieces: 2 * pieces, extraNodes: [EXTRA_NODE] });
    const reading = new ExactReading(line, second);
    const misses = missedGoals(problem, plan, reading);
    if (misses.length > 0 && pieces < MOST_PIECES) continue;

    const { results, findings } = reading.final(misses.length === 0);
    clock.enter();
    context.solved?.(solutionOf(line));
    yield { kind: 'step', step: reading.step };
    for (const finding of [...misses, ...findings]) yield { kind: 'finding', finding };
    yield { kind: 'results', results, final: true };
    if (misses.length > 0) return 'inaccurate';
    withArena((arena) =>
      writeFiles(context.options.exports ?? {}, {
        problem,
        grid: () => vtuGrid(solutionOf(line)),
        linear: () => ({
          system: systemOf(line, arena),
          layout: 'The nodes run from left to right.',
        }),
      }),
    );
    return 'ok';
  }
}

function missedGoals({ reports }: Problem, { adapt }: Plan, reading: ExactReading): Finding[] {
  const open = reports.filter((report) => {
    const { within, name, source } = report;
    if (within === undefined) return false;
    if (!Number.isNaN(reading.errorOf(report))) return !reading.hasSettled(report, within);
    const message = `No honest error bar is known for ${name}, so within cannot be met.`;
    throw new ProblemError('no-error-bar', message, source);
  });
  const lacksAccuracy = adapt && reading.step.estimate > (adapt.accuracy ?? Infinity);
  const message =
    'This accuracy is out of reach of the quadrature of the source, or of rounding. Smooth the ' +
    'source, or ask for less.';
  return [...open, ...(lacksAccuracy ? [adapt] : [])].map(({ source }) => ({
    severity: 'error',
    code: 'accuracy-missed',
    message,
    source,
  }));
}
