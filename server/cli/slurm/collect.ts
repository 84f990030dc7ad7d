// `lamella slurm collect`: plays the tasks' events back, so that they show as one sweep.
import { noSeconds, type SolverEvent } from '../../../solver/problem/events';
import type { Problem } from '../../../solver/problem/problem';
import { counted } from '../../../solver/problem/wording';
import { checkWritable } from '../../runs/files';
import { Job } from '../../runs/job';
import type { SolverPool } from '../../runs/pool';
import { Run } from '../../runs/run';
import type { SolveFlags } from '../call';
import { resultsJson } from '../json';
import { printJson } from '../output';
import { exitCodeOf, printResults, writeResults } from '../solve';
import { loadCase, loadJob } from './job';

export async function collect(
  folder: string,
  flags: Pick<SolveFlags, 'json' | 'csv'>,
): Promise<number> {
  const { source } = loadJob(folder);
  const { compilation } = source;
  if (flags.csv !== undefined) checkWritable(flags.csv, [source.file, ...compilation.files]);
  const run = new Run(playBack(folder), { kind: 'solve', compilation, options: {} });
  await run.finished;

  const faults = writeResults(run, flags);
  const messages = [...source.messages(run), ...faults];
  if (flags.json) printJson(messages, resultsJson(run, source));
  else printResults(run, messages, `Collected ${counted(run.cases.length, 'case')}`);
  return exitCodeOf(run, faults);
}

/** A run submits its cases in their order. */
function playBack(folder: string): Pick<SolverPool, 'submit'> {
  let number = 0;
  return {
    submit(request, isBackground, onEvent) {
      const events = loadCase(folder, ++number) ?? missingCase(request.problem, number);
      queueMicrotask(() => events.forEach((event) => onEvent(event)));
      return new Job({ ...request, id: number }, isBackground, onEvent, () => undefined);
    },
  };
}

function missingCase({ physics }: Problem, number: number): SolverEvent[] {
  const message = `Task ${number} has left no result. Wait for it, or submit it again with sbatch --array=${number}.`;
  return [
    {
      kind: 'finding',
      finding: { severity: 'error', code: 'missing-case', message, source: physics.source },
    },
    { kind: 'done', outcome: 'failed', seconds: noSeconds() },
  ];
}
