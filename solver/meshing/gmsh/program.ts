// Runs the user's Gmsh, without a shell and in a folder of its own.
import { spawnSync, type SpawnSyncReturns } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { ProblemError, type SourceId } from '../../problem/findings';

export interface GmshJob {
  script: string;
  /** Files that the script reads, by name. */
  inputs: Record<string, Uint8Array | string>;
  /** The name of the file that the script writes. */
  output: string;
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
const MOST_OUTPUT_BYTES = 64 << 20;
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

function runInFolder(gmsh: Gmsh, { script, inputs, output }: GmshJob): Buffer {
  const { program, need, seconds, source } = gmsh;
  if (program === undefined) {
    const message = `${need}, but no program is run in an untrusted workspace. Trust the workspace.`;
    throw new ProblemError('gmsh-missing', message, source);
  }
  removeAbandonedFolders();
  const folder = fs.mkdtempSync(path.join(tmpdir(), `${FOLDER_PREFIX}${process.pid}-`));
  try {
    for (const [name, content] of Object.entries({ ...inputs, 'model.geo': script })) {
      fs.writeFileSync(path.join(folder, name), content);
    }
    const command = path.basename(program) === program ? program : path.resolve(program);
    const run = spawnSync(command, ['model.geo', '-v', ERRORS_AND_WARNINGS, '-'], {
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
    const result = path.join(folder, output);
    if (run.error || run.status !== 0 || firstError(run) || !fs.existsSync(result)) {
      throw failure(gmsh, run);
    }
    return fs.readFileSync(result);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

function firstError({ stdout, stderr }: SpawnSyncReturns<string>): string | undefined {
  return /^Error\s*: (?:'[^']*', line \d+ *: *)?(.{1,200})/m.exec(`${stderr}\n${stdout}`)?.[1];
}

function failure(gmsh: Gmsh, run: SpawnSyncReturns<string>): ProblemError {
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
  const ending = run.signal ? `it crashed with ${run.signal}` : 'it ended without a result';
  const cause = (firstError(run) ?? ending).trim().replace(/\.$/, '');
  const message =
    `Gmsh could not mesh this body: ${cause}. Try another mesh size, and let shapes overlap ` +
    'where they now only touch.';
  return new ProblemError('gmsh-failed', message, source);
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

function isRunning(id: number): boolean {
  try {
    return process.kill(id, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}
