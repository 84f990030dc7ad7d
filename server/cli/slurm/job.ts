// The folder of a job array: what is to be solved, and the events of each case that has ended.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import v8 from 'node:v8';
import { version } from '../../../package.json';
import type { RunOptions, SolverEvent } from '../../../solver/problem/events';
import { CallError, writeWhole } from '../../runs/files';
import { Source } from '../source';

/** It has the problem's text, so the file may be edited while the job waits in the queue. */
interface ArrayJob {
  version: string;
  file: string;
  text: string;
  overrides?: Record<string, string>;
  /** Of the files that the text names. */
  inputsHash: string;
  options: RunOptions;
}

const JOB_FILE = 'job.json';

/** Only in a folder without results, which would pass for those of this job. */
export function saveJob(
  folder: string,
  source: Source,
  given: Pick<ArrayJob, 'overrides' | 'options'>,
): void {
  let isEmpty: boolean;
  try {
    fs.mkdirSync(folder, { recursive: true });
    isEmpty = fs.readdirSync(folder).length === 0;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new CallError('unwritable-file', `Cannot make the folder ${folder} (${code}).`);
  }
  if (!isEmpty)
    throw new CallError('unwritable-file', `${folder} is not empty. Name a new folder.`);
  const { file, text } = source;
  const inputsHash = hashOfInputs(source);
  const job: ArrayJob = { version, file: path.resolve(file), text, inputsHash, ...given };
  writeWhole(path.join(folder, JOB_FILE), `${JSON.stringify(job, undefined, 2)}\n`);
}

export function loadJob(folder: string): ArrayJob & { source: Source } {
  const job = readJob(folder);
  const source = new Source(job.file, job.overrides, job.text);
  const isSame = job.version === version && job.inputsHash === hashOfInputs(source);
  if (isSame && source.compilation.isSolvable) return { ...job, source };
  const message = `Lamella or a file that ${job.file} names has changed since the job was written. Write it anew.`;
  throw new CallError('unreadable-file', message);
}

/** Cases count from 1, like the tasks. Unlike JSON, the format keeps NaN and infinities. */
export function saveCase(folder: string, number: number, events: SolverEvent[]): void {
  writeWhole(caseFile(folder, number), v8.serialize(events));
}

export function loadCase(folder: string, number: number): SolverEvent[] | undefined {
  try {
    return v8.deserialize(fs.readFileSync(caseFile(folder, number))) as SolverEvent[];
  } catch {
    return undefined;
  }
}

function caseFile(folder: string, number: number): string {
  return path.join(folder, `case-${number}.result`);
}

function readJob(folder: string): ArrayJob {
  try {
    const job = JSON.parse(fs.readFileSync(path.join(folder, JOB_FILE), 'utf8')) as ArrayJob;
    if (typeof job.file === 'string' && typeof job.text === 'string') return job;
  } catch {
    // It is missing or damaged, and the mend is the same.
  }
  const message = `${folder} holds no job. Write one with \`lamella slurm write\`.`;
  throw new CallError('unreadable-file', message);
}

function hashOfInputs({ compilation }: Source): string {
  const hash = createHash('sha256');
  for (const file of compilation.files) if (fs.existsSync(file)) hash.update(fs.readFileSync(file));
  return hash.digest('hex');
}
