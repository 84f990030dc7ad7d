// The worker threads. They start when a job is first large enough to share.
import os from 'node:os';
import { Crew } from './crew';
import { callKernel, MAX_CHUNKS, MOST_THREADS, ThreadLost, type Work } from './job-board';
import { runtime } from './runtime';

/** Sparse kernels saturate the memory bus with about this many threads. */
const MOST_BY_DEFAULT = 8;
const CHUNKS_WORTH_STARTING_FOR = 4;
const BYTES_WORTH_STARTING_FOR = 2 ** 24;

let threads = defaultThreads();
let pool: { crew: Crew; kernelNames: string[] } | undefined;

function defaultThreads(): number {
  return Math.min(os.availableParallelism(), MOST_BY_DEFAULT);
}

/** Kernels get a thread number below this, to pick their scratch space by. */
export function threadCount(): number {
  return threads;
}

/** Call it between solves only: scratch space is sized by the thread count. */
export function useThreads(count = defaultThreads()): void {
  const usable = Math.max(1, Math.min(count, os.availableParallelism(), MOST_THREADS));
  if (usable === threads) return;
  threads = usable;
  stopPool();
}

export function runInChunks(name: string, { count, grain, values, inputs }: Work): number {
  const kernel = runtime().exports[name];
  const size = grain * Math.max(1, Math.ceil(count / grain / MAX_CHUNKS));
  const chunks = Math.ceil(count / size);
  if (threads > 1 && chunks >= CHUNKS_WORTH_STARTING_FOR) pool ??= startPool();
  if (pool && chunks > 1) {
    try {
      return pool.crew.run({
        kernel: pool.kernelNames.indexOf(name),
        count,
        grain: size,
        values,
        inputs,
      });
    } catch (error) {
      if (error instanceof ThreadLost) stopPool();
      throw error;
    }
  }

  let total = 0;
  for (let first = 0; first < count; first += size) {
    total += callKernel(kernel, [first, Math.min(count, first + size), 0, ...values], inputs);
  }
  return total;
}

/** Lets the workers touch a range of memory whenever they have no job. */
export function touchWhenIdle(start: number, end: number): void {
  if (threads > 1 && end - start >= BYTES_WORTH_STARTING_FOR) pool ??= startPool();
  pool?.crew.board.touchWhenIdle(start, end);
}

function startPool(): typeof pool {
  return { crew: new Crew(runtime(), threads), kernelNames: Object.keys(runtime().exports) };
}

function stopPool(): void {
  pool?.crew.dismiss();
  pool = undefined;
}
