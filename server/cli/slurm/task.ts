// `lamella slurm task`: solves one case of a job array.
import type { Outcome, SolverEvent } from '../../../solver/problem/events';
import { CallError } from '../../runs/files';
import type { SolverPool } from '../../runs/pool';
import { EXIT } from '../call';
import { loadJob, saveCase } from './job';

export async function solveTask(pool: SolverPool, folder: string, number: number): Promise<number> {
  const { source, options } = loadJob(folder);
  const cases = source.compilation.sweep?.cases ?? [];
  if (number > cases.length) {
    throw new CallError('usage', `The sweep has no case ${number}: the last is ${cases.length}.`);
  }
  const { problem, label } = cases[number - 1];
  const threads = options.threads ?? (Number(process.env.SLURM_CPUS_PER_TASK) || undefined);
  const own = { ...options, threads, finalOnly: true };

  const events: SolverEvent[] = [];
  const outcome = await new Promise<Outcome>((resolve) => {
    pool.submit({ kind: 'solve', problem, options: own }, false, (event) => {
      events.push(event);
      if (event.kind === 'done') resolve(event.outcome);
    });
  });
  if (outcome !== 'cancelled') saveCase(folder, number, events);
  process.stdout.write(`Case ${number}, with ${label}: ${outcome}\n`);
  return outcome === 'ok' ? EXIT.done : EXIT.failed;
}
