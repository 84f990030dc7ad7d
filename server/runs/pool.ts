// Gives every job a process to itself, so that a large solve never holds up an inspection.
import path from 'node:path';
import type { AnalysisRequest, SolverEvent } from '../../solver/problem/events';
import { Job } from './job';
import { SolverProcess } from './solver-process';

const MOST_BACKGROUND_JOBS = 2;
const MOST_IDLE_PROCESSES = 2;

export interface PoolOptions {
  /** Have an idle process ready at all times, not just for the first job. */
  keepWarm?: boolean;
  program?: string;
}

export class SolverPool {
  /** The one that has worked last, and has its code optimised, comes first. */
  private processes: SolverProcess[] = [];
  /** Those that wait, run, or have not been released. */
  private jobs: Job[] = [];
  private lastId = 0;
  private isClosed = false;

  /** Starts a process at once, which boots while the caller reads the problem. */
  constructor(private readonly options: PoolOptions = {}) {
    this.addProcess();
  }

  /** A number that no other request has. */
  nextId(): number {
    return ++this.lastId;
  }

  submit(
    request: Omit<AnalysisRequest, 'id'>,
    isBackground: boolean,
    onEvent: (event: SolverEvent) => void,
  ): Job {
    const job = new Job({ ...request, id: this.nextId() }, isBackground, onEvent, () =>
      queueMicrotask(() => this.schedule()),
    );
    this.jobs.push(job);
    if (this.isClosed) queueMicrotask(() => job.cancel());
    else this.schedule();
    return job;
  }

  /** Cancels every job, later ones too. Resolves when no process is left. */
  async close(): Promise<void> {
    this.isClosed = true;
    for (const job of this.jobs) job.cancel();
    for (const process of this.processes) process.kill();
    await Promise.all(this.processes.map((process) => process.ended));
  }

  private schedule(): void {
    if (this.isClosed) return;
    this.jobs = this.jobs.filter((job) => !(job.isDone && job.isReleased));
    for (const job of this.jobs) {
      if (!job.process && !job.isDone && this.mayStart(job)) this.start(job);
    }
    this.endNeedlessProcesses();
    if (this.options.keepWarm && !this.hasSpare()) this.addProcess();
  }

  /** A process that is stopping counts, since it is most likely idle before a new one has booted. */
  private hasSpare(): boolean {
    const isStopping = this.jobs.some((job) => job.isCancelled && !job.isDone);
    return isStopping || this.idleProcesses().length > 0;
  }

  private mayStart(job: Job): boolean {
    const running = this.jobs.filter(
      (other) => other.isBackground && other.process && !other.isDone && !other.isCancelled,
    );
    return !job.isBackground || running.length < MOST_BACKGROUND_JOBS;
  }

  private start(job: Job): void {
    const process = this.idleProcesses().at(0) ?? this.addProcess();
    this.processes = [process, ...this.processes.filter((other) => other !== process)];
    job.startOn(process);
  }

  /** A process that still holds the result of a job stays, for questions about that result. */
  private endNeedlessProcesses(): void {
    const wanted = this.idleProcesses().slice(0, MOST_IDLE_PROCESSES);
    for (const process of this.processes) {
      const isHeld = this.jobs.some((job) => job.process === process);
      if (!isHeld && !process.isBusy && !wanted.includes(process)) process.kill();
    }
  }

  private idleProcesses(): SolverProcess[] {
    return this.processes.filter(
      (process) => process.isAlive && !process.isBusy && !process.isLarge,
    );
  }

  private addProcess(): SolverProcess {
    const process = new SolverProcess(this.options.program ?? path.join(BUILD_FOLDER, 'solver.js'));
    this.processes.push(process);
    void process.ended.then(() => {
      this.processes = this.processes.filter((other) => other !== process);
    });
    return process;
  }
}
