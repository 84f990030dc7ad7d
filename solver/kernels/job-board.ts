import type { Exports } from './runtime';

/** A job with more chunks than this gets a multiple of its grain. */
export const MAX_CHUNKS = 4096;
export const MOST_THREADS = 256;
const JOB_HEADER = 5;
const MAX_ARGUMENTS = 27;
const SLICE = 16384;
/** Jobs follow each other within microseconds, so a thread spins this often before it sleeps. */
const SPINS = 40_000;

// Positions of the counters, a cache line apart.
const POSTED = 0;
const UNCLAIMED = 16;
const UNFINISHED = 32;
const FAILED = 48;
const TOUCHED_PIECES = 64;
const WANTED_PIECES = 65;
/** From here on each thread has a line, which is 1 while it lives and may hold a chunk. */
const AT_WORK = 80;
const LINE = 16;
const COUNTER_BYTES = 4 * (AT_WORK + LINE * MOST_THREADS);

/** After waiting so long for a chunk, the main thread asks whether its worker still lives. */
const PATIENCE_MILLISECONDS = 500;

/** Memory is touched in pieces of so many lines of 64 bytes, between which a worker looks for a job. */
const PIECE_LINES = 1024;
const PIECE_BYTES = 64 * PIECE_LINES;

/** A worker has ended in the middle of a chunk, so its job cannot be finished. */
export class ThreadLost extends Error {}

export interface Work {
  count: number;
  grain: number;
  values: number[];
  /** For an `ownerKernel`, the length of its input. */
  inputs?: number;
}

export interface Job extends Work {
  /** The kernel's position among the exports. */
  kernel: number;
}

/** The engine optimises a kernel only between its calls, so a long input is given in slices. */
export function callKernel(kernel: Exports[string], values: number[], inputs = 0): number {
  if (inputs === 0) return kernel(...values) ?? 0;
  let total = 0;
  for (let from = 0; from < inputs; from += SLICE) {
    total += kernel(...values, from, Math.min(inputs, from + SLICE)) ?? 0;
  }
  return total;
}

/**
 * Where the main thread posts one job at a time and all threads claim its chunks. Nobody waits
 * for a thread that holds no chunk, so a worker that starts late or lacks a core does no harm.
 */
export class JobBoard {
  private readonly counters: Int32Array;
  private readonly job: Float64Array;
  private readonly results: Float64Array;
  private readonly kernels: Exports[string][];

  constructor(
    private readonly exports: Exports,
    readonly buffer = new SharedArrayBuffer(
      COUNTER_BYTES + 8 * (JOB_HEADER + MAX_ARGUMENTS + MAX_CHUNKS),
    ),
  ) {
    this.kernels = Object.values(exports);
    this.counters = new Int32Array(buffer, 0, COUNTER_BYTES / 4);
    this.job = new Float64Array(buffer, COUNTER_BYTES, JOB_HEADER + MAX_ARGUMENTS);
    this.results = new Float64Array(buffer, COUNTER_BYTES + this.job.byteLength, MAX_CHUNKS);
  }

  /**
   * Runs a job as thread 0, with whichever workers join in, and sums the chunks' results.
   * `onStall` is called while a chunk is overdue, and must see to it that `markDead` gets called.
   */
  run({ kernel, count, grain, values, inputs = 0 }: Job, onStall: () => void): number {
    const chunks = Math.ceil(count / grain);
    this.job.set([kernel, count, grain, inputs, values.length, ...values]);
    Atomics.store(this.counters, UNFINISHED, chunks);
    Atomics.store(this.counters, UNCLAIMED, chunks);
    Atomics.add(this.counters, POSTED, 1);
    Atomics.notify(this.counters, POSTED);

    this.workOnChunks(0);
    this.awaitWorkers(onStall);
    if (Atomics.exchange(this.counters, FAILED, 0)) throw new Error('A kernel trapped.');

    let total = 0;
    for (let chunk = 0; chunk < chunks; chunk++) total += this.results[chunk];
    return total;
  }

  touchWhenIdle(start: number, end: number): void {
    Atomics.store(this.counters, TOUCHED_PIECES, Math.ceil(start / PIECE_BYTES));
    Atomics.store(this.counters, WANTED_PIECES, Math.floor(end / PIECE_BYTES));
    Atomics.add(this.counters, POSTED, 1);
    Atomics.notify(this.counters, POSTED);
  }

  /** A worker's life. */
  serve(thread: number): never {
    for (let posted = 0; ;) {
      posted = this.awaitChange(POSTED, posted);
      Atomics.store(this.counters, AT_WORK + LINE * thread, 1);
      this.workOnChunks(thread);
      Atomics.store(this.counters, AT_WORK + LINE * thread, 0);
      while (Atomics.load(this.counters, POSTED) === posted && this.touchPiece());
    }
  }

  markDead(thread: number): void {
    Atomics.store(this.counters, AT_WORK + LINE * thread, 0);
  }

  /** No time limit decides: a chunk is lost when it is open and no living thread is at work. */
  private awaitWorkers(onStall: () => void): void {
    let unfinished = Atomics.load(this.counters, UNFINISHED);
    while (unfinished > 0) {
      const before = unfinished;
      unfinished = this.awaitChange(UNFINISHED, before, PATIENCE_MILLISECONDS);
      if (unfinished !== before) continue;
      if (!this.isAnyAtWork() && Atomics.load(this.counters, UNFINISHED) > 0)
        throw new ThreadLost();
      onStall();
    }
  }

  private isAnyAtWork(): boolean {
    for (let thread = 1; thread < MOST_THREADS; thread++) {
      if (Atomics.load(this.counters, AT_WORK + LINE * thread)) return true;
    }
    return false;
  }

  /** False if none is left. */
  private touchPiece(): boolean {
    const wanted = Atomics.load(this.counters, WANTED_PIECES);
    if (Atomics.load(this.counters, TOUCHED_PIECES) >= wanted) return false;
    const piece = Atomics.add(this.counters, TOUCHED_PIECES, 1);
    if (piece < wanted) this.exports.touchLines(0, PIECE_LINES, 0, piece * PIECE_BYTES);
    return true;
  }

  private workOnChunks(thread: number): void {
    for (;;) {
      const unclaimed = Atomics.sub(this.counters, UNCLAIMED, 1);
      if (unclaimed <= 0) return;
      try {
        this.runChunk(unclaimed, thread);
      } catch {
        Atomics.store(this.counters, FAILED, 1);
      }
      const wasLast = Atomics.sub(this.counters, UNFINISHED, 1) === 1;
      if (wasLast) Atomics.notify(this.counters, UNFINISHED);
    }
  }

  /** The job is read only after a claim: it cannot change while one of its chunks is open. */
  private runChunk(unclaimed: number, thread: number): void {
    const { job } = this;
    const count = job[1];
    const grain = job[2];
    const chunk = Math.ceil(count / grain) - unclaimed;
    const values = [chunk * grain, Math.min(count, (chunk + 1) * grain), thread];
    for (let index = 0; index < job[4]; index++) values.push(job[JOB_HEADER + index]);
    this.results[chunk] = callKernel(this.kernels[job[0]], values, job[3]);
  }

  /** Returns `seen` if the time has passed without a change. */
  private awaitChange(counter: number, seen: number, milliseconds = Infinity): number {
    for (let spin = 0; ; spin++) {
      const value = Atomics.load(this.counters, counter);
      if (value !== seen) return value;
      if (spin < SPINS) continue;
      if (Atomics.wait(this.counters, counter, seen, milliseconds) === 'timed-out') return seen;
    }
  }
}
