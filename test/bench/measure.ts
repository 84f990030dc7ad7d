// Runs Lamella and its peers as whole processes. Needs Linux, for the memory of a process tree.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';

const PEERS = path.resolve('test/bench/peers');
const MPI_ENVIRONMENT = {
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  OMP_NUM_THREADS: '1',
};

function readProc(pid, file) {
  try {
    return fs.readFileSync(`/proc/${pid}/${file}`, 'utf8');
  } catch {
    return '';
  }
}

/** Notes the peak resident megabytes of a process and of all below it. */
function notePeaks(pid, peaks) {
  const kilobytes = /VmHWM:\s*(\d+)/.exec(readProc(pid, 'status'))?.[1];
  if (kilobytes) peaks.set(pid, kilobytes / 1024);
  const children = readProc(pid, `task/${pid}/children`).split(' ').filter(Boolean);
  for (const child of children) notePeaks(Number(child), peaks);
}

/** `seconds` is the whole process, and `megabytes` the sum of the peaks of its two processes. */
export async function runLamella(file, ...flags) {
  const start = performance.now();
  const child = spawn(process.execPath, ['dist/cli.js', 'solve', file, '--json', ...flags], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const peaks = new Map();
  const watch = setInterval(() => notePeaks(child.pid, peaks), 20);
  let output = '';
  child.stdout.on('data', (text) => (output += text));
  const [status] = await once(child, 'close');
  const seconds = (performance.now() - start) / 1000;
  clearInterval(watch);

  const result = JSON.parse(output);
  if (status !== 0) throw new Error(`${file}: ${JSON.stringify(result.diagnostics)}`);
  const { unknowns, iterations, energy } = result.steps.at(-1);
  const solverSeconds = result.seconds.setup + result.seconds.solve;
  const megabytes = [...peaks.values()].reduce((sum, peak) => sum + peak, 0);
  return { unknowns, iterations, energy, seconds, solverSeconds, megabytes, ...result.seconds };
}

/** Node with these arguments, as a whole process that nothing watches. */
export function runNode(...nodeArguments) {
  const start = performance.now();
  execFileSync(process.execPath, nodeArguments, { stdio: ['ignore', 'pipe', 'inherit'] });
  return { seconds: (performance.now() - start) / 1000 };
}

/** Its `seconds` are from the mesh to the solution, without imports and form compilation. */
export function runDolfinx(...driverArguments) {
  const driver = ['/usr/bin/python3', path.join(PEERS, 'dolfinx_bench.py'), ...driverArguments];
  const output = execFileSync('mpirun', ['--oversubscribe', '-n', '2', ...driver], {
    env: { ...process.env, ...MPI_ENVIRONMENT },
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  return JSON.parse(output.trim().split('\n').at(-1));
}

export function runFreeFem() {
  const start = performance.now();
  const script = path.join(PEERS, 'lshape.edp');
  const output = execFileSync('FreeFem++-nw', ['-v', '0', script], { encoding: 'utf8' });
  const unknowns = Number([...output.matchAll(/(\d+) unknowns/g)].at(-1)[1]);
  return { unknowns, seconds: (performance.now() - start) / 1000 };
}

/** Runs each job in turn, `rounds` times over, and gives for each the median of every figure. */
export async function medians(rounds, jobs) {
  const results = jobs.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, job] of jobs.entries()) results[index].push(await job());
  }
  const median = (values) => values.sort((a, b) => a - b)[(values.length - 1) >> 1];
  return results.map((runs) =>
    Object.fromEntries(
      Object.keys(runs[0]).map((key) => [key, median(runs.map((run) => run[key]))]),
    ),
  );
}
