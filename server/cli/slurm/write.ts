// `lamella slurm write`: a job array with a task for each case of a sweep.
import path from 'node:path';
import { counted } from '../../../solver/problem/wording';
import { CallError, writeWhole } from '../../runs/files';
import { EXIT, type RunFlags } from '../call';
import { printMessages } from '../output';
import { Source } from '../source';
import { saveJob } from './job';

export function writeJob(file: string, folder: string, flags: RunFlags): number {
  const source = new Source(file, flags.set);
  const { isSolvable, sweep } = source.compilation;
  printMessages(source.messages());
  if (!isSolvable) return EXIT.wrongInput;
  if (!sweep)
    throw new CallError('usage', `${file} has no sweep, so there are no cases to share out.`);

  // The tasks may start in another folder.
  const { threads, launcher, workFolder } = flags;
  const [gmsh, python] = [flags.gmsh, flags.python].map((program) =>
    path.basename(program) === program ? program : path.resolve(program),
  );
  const cluster = { launcher, python, folder: workFolder && path.resolve(workFolder) };
  saveJob(folder, source, { overrides: flags.set, options: { threads, gmsh, cluster } });

  const script = path.join(folder, 'job.sh');
  writeWhole(script, scriptOf(path.resolve(folder), sweep.cases.length, threads));
  process.stdout.write(
    `Wrote an array of ${counted(sweep.cases.length, 'task')}. Submit it, and later collect the results:\n` +
      `  sbatch ${quoted(script)}\n  lamella slurm collect ${quoted(folder)}\n`,
  );
  return EXIT.done;
}

/** Of the user's text only paths get into the script, and never into a directive. */
function scriptOf(folder: string, cases: number, threads = 1): string {
  const command = [process.execPath, path.join(BUILD_FOLDER, 'cli.js')].map(quoted).join(' ');
  return [
    '#!/bin/bash',
    '#SBATCH --job-name=lamella',
    `#SBATCH --array=1-${cases}`,
    `#SBATCH --cpus-per-task=${threads}`,
    `exec ${command} slurm task ${quoted(folder)} "\${SLURM_ARRAY_TASK_ID:?Submit this script with sbatch.}"`,
    '',
  ].join('\n');
}

/** Within single quotes a shell takes every character as it is, but for the quote itself. */
function quoted(text: string): string {
  return `'${text.replaceAll("'", String.raw`'\''`)}'`;
}
