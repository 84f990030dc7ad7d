// Runs the user's Gmsh, without a shell and in a folder of its own.
import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { FileFault } from '../../formats/faults';
import { readPlainFile } from '../../formats/plain-file';
import { ProblemError, type SourceId } from '../../problem/findings';
import { isRunning } from '../../problem/whole-file';
import { formatBytes } from '../../problem/wording';

export interface GmshJob {
  script: string;
  /** Files that the script reads, by name. */
  inputs: Record<string, Uint8Array | string>;
  /** The name of the file that the script writes. */
  output: string;
  /** What to try if Gmsh fails, where that is not another mesh size. */
  mend?: string;
}

export interface Gmsh {
  /** Absent if no program may be run. */
  program: string | undefined;
  /** Why the problem needs it, as the start of a sentence. */
  need: string;
  seconds: number;
  source: SourceId;
}

const FOLDER_PREFIX = 'lamella-gmsh-';
const ERRORS_AND_WARNINGS = '2';
const SCRIPT_NAME = 'model.geo';
const USUAL_MEND = 'Try another mesh size, and let shapes overlap where they now only touch.';
const MOST_OUTPUT_BYTES = 64e6;
const REMEMBERED_JOBS = 6;

/** The outputs of the last jobs, oldest first. An edit of a load or a material needs no new mesh. */
const outputs = new Map<string, Buffer>();

/** The bytes of the job's output. */
export function runGmsh(gmsh: Gmsh, job: GmshJob): Buffer {
  const hash = createHash('sha256').update(JSON.stringify([gmsh.program, job.script]));
  for (const content of Object.values(job.inputs)) hash.update(content);
  const key = hash.digest('hex');
  const output = outputs.get(key) ?? runInFolder(gmsh, job);
  outputs.delete(key);
  outputs.set(key, output);
  const [oldest] = outputs.keys();
  if (outputs.size > REMEMBERED_JOBS) outputs.delete(oldest);
  return output;
}

function runInFolder(gmsh: Gmsh, job: GmshJob): Buffer {
  const { program, need, seconds, source } = gmsh;
  if (program === undefined) {
    const message = `${need}, but no program is run in an untrusted workspace. Trust the workspace.`;
    throw new ProblemError('gmsh-missing', message, source);
  }
  return withFolder(job, source, (folder) => {
    const command = path.basename(program) === program ? program : path.resolve(program);
    const run = spawnSync(command, [SCRIPT_NAME, '-v', ERRORS_AND_WARNINGS, '-'], {
      cwd: folder,
      // The options that the user has saved in Gmsh must not change the mesh.
      env: { ...process.env, GMSH_HOME: folder },
      stdio: ['ignore', 'pipe', 'pipe'],
      encoding: 'utf8',
      maxBuffer: MOST_OUTPUT_BYTES,
      timeout: 1000 * seconds,
      killSignal: 'SIGKILL',
      windowsHide: true,
    });
    const result = path.join(folder, job.output);
    if (run.error || run.status !== 0 || firstError(run) || !fs.existsSync(result)) {
      throw failure(gmsh, run, job.mend);
    }
    return readResult(result, source);
  });
}

/** A temporary folder that holds the job's script and inputs. */
function withFolder(job: GmshJob, source: SourceId, work: (folder: string) => Buffer): Buffer {
  let folder: string | undefined;
  try {
    removeAbandonedFolders();
    folder = fs.mkdtempSync(path.join(tmpdir(), `${FOLDER_PREFIX}${process.pid}-`));
    for (const [name, content] of Object.entries({ ...job.inputs, [SCRIPT_NAME]: job.script })) {
      fs.writeFileSync(path.join(folder, name), content);
    }
    return work(folder);
  } catch (error) {
    const { syscall, code } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    const message = `The files for Gmsh cannot be written in ${tmpdir()} (${code}). Check that folder and its free space.`;
    throw new ProblemError('gmsh-failed', message, source);
  } finally {
    if (folder) fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

function readResult(file: string, source: SourceId): Buffer {
  try {
    return readPlainFile(file);
  } catch (error) {
    if (!(error instanceof FileFault)) throw error;
    const message = `Gmsh's result cannot be used: ${error.reason}. Give a larger mesh size.`;
    throw new ProblemError('gmsh-failed', message, source);
  }
}

function firstError({ stdout, stderr }: SpawnSyncReturns<string>): string | undefined {
  const text = stripVTControlCharacters(`${stderr}\n${stdout}`);
  const error = /^Error\s*: (?:'[^']*', line \d+ *: *)?(.{1,200})/m.exec(text)?.[1];
  return error?.replace(/\p{Cc}/gu, ' ').trim();
}

function failure(gmsh: Gmsh, run: SpawnSyncReturns<string>, mend = USUAL_MEND): ProblemError {
  const { program, need, seconds, source } = gmsh;
  const code = run.error && 'code' in run.error ? run.error.code : undefined;
  if (code === 'ETIMEDOUT') {
    const message =
      `Gmsh was stopped after ${seconds} s. Give a larger mesh size, or make the mesh in Gmsh ` +
      'yourself and name it with file("part.msh").';
    return new ProblemError('gmsh-failed', message, source);
  }
  if (run.error && code !== 'ENOBUFS') {
    const message =
      `${need}, but "${program}" ${code === 'ENOENT' ? 'was not found' : 'cannot be run'}. ` +
      'Install Gmsh (apt install gmsh, brew install gmsh, or from gmsh.info) and put it on the ' +
      'PATH, or name it in the setting lamella.gmsh.path or with --gmsh.';
    return new ProblemError('gmsh-missing', message, source);
  }
  const cause = (firstError(run) ?? endingOf(run)).replace(/\.$/, '');
  return new ProblemError(
    'gmsh-failed',
    `Gmsh could not mesh this body: ${cause}. ${mend}`,
    source,
  );
}

/** The only `error` that is left at this point is a flood of output. */
function endingOf({ error, signal, status }: SpawnSyncReturns<string>): string {
  if (error) return `it was stopped after ${formatBytes(MOST_OUTPUT_BYTES)} of messages`;
  if (signal) return `it crashed with ${signal}`;
  return status === 0 ? 'it ended without a result' : `it ended with status ${status}`;
}

/** A solver that is killed while Gmsh runs cannot tidy up, so the next one does. */
function removeAbandonedFolders(): void {
  const pattern = new RegExp(`^${FOLDER_PREFIX}(\\d+)-\\w{6}$`);
  for (const name of fs.readdirSync(tmpdir())) {
    const owner = pattern.exec(name)?.[1];
    if (!owner || isRunning(Number(owner))) continue;
    try {
      fs.rmSync(path.join(tmpdir(), name), { recursive: true, force: true });
    } catch {
      // It is another user's.
    }
  }
}
