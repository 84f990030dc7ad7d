// Worker threads around one job board, and the watch for their death.
import path from 'node:path';
import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads';
import { JobBoard, type Job } from './job-board';
import type { Runtime } from './runtime';

export interface WorkerData extends Pick<Runtime, 'module' | 'memory'> {
  board: SharedArrayBuffer;
  thread: number;
  /** Carries no message. It closes when the thread ends, however that comes about. */
  pulse: MessagePort;
}

export interface WatcherData {
  board: SharedArrayBuffer;
  /** The other ends of the pulses of threads 1, 2 and so on. */
  pulses: MessagePort[];
}

export class Crew {
  readonly board: JobBoard;
  private readonly workers: Worker[] = [];
  /** Until they are handed to the watcher. */
  private readonly pulses: MessagePort[] = [];

  constructor({ module, memory, exports }: Runtime, threads: number, program = threadProgram()) {
    this.board = new JobBoard(exports);
    for (let thread = 1; thread < threads; thread++) {
      const { port1, port2: pulse } = new MessageChannel();
      this.pulses.push(port1);
      this.start(program, { module, memory, board: this.board.buffer, thread, pulse }, [pulse]);
    }
  }

  /** Throws `ThreadLost` if a worker dies with a chunk. The crew is then of no more use. */
  run(job: Job): number {
    return this.board.run(job, this.watch);
  }

  dismiss(): void {
    for (const worker of this.workers) void worker.on('error', () => undefined).terminate();
  }

  /** A waiting main thread hears no events, so another listens. Most solves never need it. */
  private readonly watch = (): void => {
    const pulses = this.pulses.splice(0);
    if (pulses.length > 0)
      this.start(threadProgram(), { board: this.board.buffer, pulses }, pulses);
  };

  private start(program: string, workerData: WorkerData | WatcherData, ports: MessagePort[]): void {
    const worker = new Worker(program, { workerData, transferList: ports, execArgv: [] });
    worker.unref();
    this.workers.push(worker);
  }
}

function threadProgram(): string {
  return path.join(BUILD_FOLDER, 'worker.js');
}
