// `lamella solve`: one problem, from its file to its results.
import path from 'node:path';
import { resultsCsv } from '../runs/csv';
import { CallError, checkWritable, writeWhole } from '../runs/files';
import { hasSucceeded } from '../runs/findings';
import type { SolverPool } from '../runs/pool';
import { Run } from '../runs/run';
import { summaryOf, verdictOf } from '../runs/summary';
import { EXIT, type SolveFlags } from './call';
import { inspect } from './check';
import { resultsJson } from './json';
import { messageOf, painterFor, printJson, printMessages, type Message } from './output';
import { lookOf, writePictures } from './pictures';
import { Source } from './source';

export async function solve(pool: SolverPool, file: string, flags: SolveFlags): Promise<number> {
  const source = new Source(file, flags.set);
  if (!source.compilation.isSolvable) {
    const { messages } = await inspect(pool, source, flags);
    if (flags.json) printJson(messages, { outcome: 'invalid' });
    else printMessages(messages);
    return EXIT.wrongInput;
  }
  for (const target of [flags.vtu, flags.matrix, flags.csv, flags.png, flags.html]) {
    if (target !== undefined) checkWritable(target, [file, ...source.compilation.files]);
  }
  const look = lookOf(flags, source.compilation.problem);

  const run = await runToEnd(pool, source, flags);
  const faults = writeResults(run, flags);
  if (look && run.status !== 'cancelled') {
    faults.push(
      ...(await writePictures(run, source, flags, look)).map((fault) => messageOf(fault)),
    );
  }
  const messages = [...source.messages(run), ...faults, ...missingExports(run, flags)];
  if (flags.json) printJson(messages, resultsJson(run, source));
  else printResults(run, messages);
  return exitCodeOf(run, faults);
}

export function exitCodeOf(run: Run, faults: Message[]): number {
  if (run.status === 'invalid') return EXIT.wrongInput;
  return hasSucceeded(run) && faults.length === 0 ? EXIT.done : EXIT.failed;
}

async function runToEnd(pool: SolverPool, source: Source, flags: SolveFlags): Promise<Run> {
  const { threads, gmsh, vtu, matrix } = flags;
  const exports = { vtu: vtu && path.resolve(vtu), matrix: matrix && path.resolve(matrix) };
  const progress = process.stderr.isTTY ? await import('./progress-bar') : undefined;
  const { compilation } = source;
  const record = flags.png !== undefined || flags.html !== undefined;
  const cluster = { launcher: flags.launcher, python: flags.python, folder: flags.workFolder };
  const options = { threads, gmsh, cluster, finalOnly: true, exports, record };
  const run = new Run(pool, { kind: 'solve', compilation, options });
  progress?.showProgress(run);
  await run.finished;
  return run;
}

/** Returns what went wrong, so that the results are printed all the same. */
export function writeResults(run: Run, flags: Pick<SolveFlags, 'csv'>): Message[] {
  if (run.status === 'cancelled' || !run.hasResults) return [];
  try {
    if (flags.csv !== undefined) writeWhole(flags.csv, resultsCsv(run));
    return [];
  } catch (error) {
    if (error instanceof CallError) return [messageOf(error)];
    throw error;
  }
}

/** The solver writes its files only for a case that succeeds. */
function missingExports({ cases }: Run, { vtu, matrix }: SolveFlags): Message[] {
  const options = [vtu && '--vtu', matrix && '--matrix'].filter(Boolean).join(' and ');
  if (!options || !cases.some(({ status }) => status === 'inaccurate')) return [];
  const message = `A solve that misses its accuracy writes nothing for ${options}.`;
  return [{ severity: 'warning', code: 'not-exported', message }];
}

export function printResults(run: Run, messages: Message[], success?: string): void {
  const paint = painterFor(process.stdout);
  for (const lines of summaryOf(run, paint)) process.stdout.write(`${lines.join('\n')}\n\n`);
  printMessages(messages);
  const { tone, text } = verdictOf(run, success);
  process.stdout.write(`${paint(tone, `${text}.`)}\n`);
}
