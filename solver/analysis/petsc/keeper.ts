// The program that owns the ranks and their folder. It is outside the solver's process group, so
// it can end the ranks and remove the files even when the solver is killed.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { HEARTBEAT_MILLISECONDS, MARK, type Launch } from './messages';

const DRIVER = 'petsc-driver.py';
/** Idle ranks end by themselves. A launcher ends busy ones when it is asked to terminate. */
const TERMINATE_AFTER_MILLISECONDS = 1000;
const KILL_AFTER_MILLISECONDS = 10_000;
const KEPT_ERROR_CHARACTERS = 4000;

const ENVIRONMENT = {
  // Ranks that wait for the next mesh leave their cores to the assembly.
  OMPI_MCA_mpi_yield_when_idle: '1',
  OMP_NUM_THREADS: '1',
  ...process.env,
  ELECTRON_RUN_AS_NODE: undefined,
};

function print(line: string): void {
  try {
    fs.writeSync(1, `${line}\n`);
  } catch {
    // With a full disk the solver hears nothing and gives up. The tidying must still be done.
  }
}

function say(kind: string, values: object): void {
  print(MARK + JSON.stringify({ kind, ...values }));
}

function keep([program, ...rest]: string[], folder: string): void {
  const command = path.basename(program) === program ? program : path.resolve(program);
  const launcher = spawn(command, [...rest, path.join(folder, DRIVER)], {
    cwd: folder,
    env: ENVIRONMENT,
    windowsHide: true,
  });
  let errorOutput = '';
  launcher.stderr.setEncoding('utf8').on('data', (text: string) => {
    errorOutput = (errorOutput + text).slice(0, KEPT_ERROR_CHARACTERS);
  });
  createInterface(launcher.stdout).on('line', (line) => line.includes(MARK) && print(line));
  launcher.stdin.on('error', () => undefined);
  launcher.on('error', ({ code }: NodeJS.ErrnoException) => say('no-program', { cause: code }));
  launcher.on('close', (code, signal) => {
    const ending = signal ? `it was ended by ${signal}` : `it ended with exit code ${code}`;
    say('exited', { cause: errorOutput.trim() || ending });
  });
  const hasEnded = new Promise((resolve) => launcher.on('exit', resolve).on('error', resolve));

  const end = (): void => {
    launcher.stdin.end();
    setTimeout(() => launcher.kill('SIGTERM'), TERMINATE_AFTER_MILLISECONDS);
    setTimeout(() => launcher.kill('SIGKILL'), KILL_AFTER_MILLISECONDS);
    void hasEnded.then(() => process.exit());
  };
  createInterface(process.stdin)
    .on('line', (line) => (line === 'end' ? end() : launcher.stdin.write(`${line}\n`)))
    .on('close', end);
  process.on('SIGTERM', end);
  setInterval(() => print(''), HEARTBEAT_MILLISECONDS);
}

function makeFolder(parent: string): string | undefined {
  try {
    const folder = fs.mkdtempSync(path.join(parent, 'lamella-petsc-'));
    process.prependListener('exit', () =>
      fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 }),
    );
    // Other nodes need not see where Lamella is installed.
    fs.copyFileSync(path.join(BUILD_FOLDER, DRIVER), path.join(folder, DRIVER));
    say('folder', { folder });
    return folder;
  } catch (error) {
    say('no-folder', { cause: (error as NodeJS.ErrnoException).code });
    return undefined;
  }
}

process.on('exit', () => say('gone', {}));
const { words, parent } = JSON.parse(process.argv[2]) as Launch;
const folder = makeFolder(parent);
if (folder) keep(words, folder);
