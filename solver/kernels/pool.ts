// The worker threads. They start when a job is first large enough to share.
import os from 'node:os';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { JobBoard, MAX_CHUNKS } from './job-board';
import { runtime } from './runtime';

export interface WorkerData {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  board: SharedArrayBuffer;
  thread: number;
}

/** Sparse kernels saturate the memory bus with about this many threads. */
const MOST_BY_DEFAULT = 8;
const CHUNKS_WORTH_STARTING_FOR = 4;
const BYTES_WORTH_STARTING_FOR = 2 ** 24;

let threads = defaultThreads();
let pool: { board: JobBoard; workers: Worker[]; kernelNames: string[] } | undefined;

function defaultThreads(): number {
  return Math.min(os.availableParallelism(), MOST_BY_DEFAULT);
}

/** Kernels get a thread number below this, to pick their scratch space by. */
export function threadCount(): number {
  return threads;
}

/** Call it between solves only: scratch space is sized by the thread count. */
export function useThreads(count = defaultThreads()): void {
  const usable = Math.max(1, Math.min(count, os.availableParallelism()));
  if (usable === threads) return;
  threads = usable;
  for (const worker of pool?.workers ?? []) void worker.terminate();
  pool = undefined;
}

export function runInChunks(name: string, count: number, grain: number, values: number[]): number {
  const kernel = runtime().exports[name];
  const size = grain * Math.max(1, Math.ceil(count / grain / MAX_CHUNKS));
  const chunks = Math.ceil(count / size);
  if (threads > 1 && chunks >= CHUNKS_WORTH_STARTING_FOR) pool ??= startPool();
  if (pool && chunks > 1) {
    return pool.board.run({ kernel: pool.kernelNames.indexOf(name), count, grain: size, values });
  }

  let total = 0;
  for (let first = 0; first < count; first += size) {
    total += kernel(first, Math.min(count, first + size), 0, ...values) ?? 0;
  }
  return total;
}

/** Lets the workers touch a range of memory whenever they have no job. */
export function touchWhenIdle(start: number, end: number): void {
  if (threads > 1 && end - start >= BYTES_WORTH_STARTING_FOR) pool ??= startPool();
  pool?.board.touchWhenIdle(start, end);
}

function startPool(): typeof pool {
  const { module, memory, exports } = runtime();
  const board = new JobBoard(exports);
  const workers = Array.from({ length: threads - 1 }, (_, index) => {
    const workerData: WorkerData = { module, memory, board: board.buffer, thread: index + 1 };
    const worker = new Worker(path.join(BUILD_FOLDER, 'worker.js'), { workerData, execArgv: [] });
    worker.unref();
    return worker;
  });
  return { board, workers, kernelNames: Object.keys(exports) };
}
