// An inspection or a solve of one text: its cases, one after the other.
import path from 'node:path';
import type { Outcome, RunOptions, SolverEvent } from '../../solver/problem/events';
import type { Compilation, Sweep, SweepCase } from '../language';
import { applyEvent, finishedResults, waitingCase, type CaseState } from './case-state';
import type { SolverPool } from './pool';

export interface RunPlan {
  kind: 'inspect' | 'solve';
  /** Must have a problem. */
  compilation: Compilation;
  options: RunOptions;
  /** Nobody has asked for it, so it may have to wait for other such runs. */
  isBackground?: boolean;
}

/** The outcome of a run is the first of these that one of its cases has. */
const WORST_FIRST: Outcome[] = ['cancelled', 'invalid', 'failed', 'inaccurate'];

export class Run {
  readonly kind: RunPlan['kind'];
  readonly compilation: Compilation;
  readonly cases: CaseState[];
  /** The case that is running, or ran last. */
  current: CaseState;
  status: 'running' | Outcome = 'running';
  readonly finished: Promise<void>;

  private readonly listeners: ((event: SolverEvent) => void)[] = [];
  private readonly startTime = performance.now();
  private endTime?: number;
  private resolveFinished?: () => void;

  constructor(
    private readonly pool: Pick<SolverPool, 'submit'>,
    private readonly plan: RunPlan,
  ) {
    this.kind = plan.kind;
    this.compilation = plan.compilation;
    this.cases = casesOf(plan.compilation).map(waitingCase);
    this.current = this.cases[0];
    this.finished = new Promise((resolve) => (this.resolveFinished = resolve));
    this.startCase(0);
  }

  get sweep(): Sweep | undefined {
    return this.compilation.sweep;
  }

  /** At least one case has run to its end and has results. */
  get hasResults(): boolean {
    return this.cases.some((state) => finishedResults(state));
  }

  /** Wall time from the start to the end, or to now. */
  get seconds(): number {
    return ((this.endTime ?? performance.now()) - this.startTime) / 1000;
  }

  /** The listener is called after the event has changed the state. */
  onEvent(listener: (event: SolverEvent) => void): void {
    this.listeners.push(listener);
  }

  cancel(): void {
    this.current.job?.cancel();
  }

  /** Cancels the run, and lets go of the processes that hold its results. */
  release(): void {
    for (const { job } of this.cases) job?.release();
  }

  private startCase(index: number): void {
    const state = this.cases[index];
    const { kind, isBackground = false } = this.plan;
    const request = { kind, problem: state.problem, options: this.optionsFor(index) };
    this.current = state;
    state.status = 'running';
    state.job = this.pool.submit(request, isBackground, (event) => {
      applyEvent(state, event);
      if (event.kind === 'done') this.advanceFrom(index);
      for (const listener of this.listeners) listener(event);
    });
  }

  private advanceFrom(index: number): void {
    if (index + 1 < this.cases.length && this.current.status !== 'cancelled') {
      this.releaseLargeProcesses();
      this.startCase(index + 1);
      return;
    }
    const statuses = this.cases.map((state) => state.status);
    this.status = WORST_FIRST.find((outcome) => statuses.includes(outcome)) ?? 'ok';
    this.endTime = performance.now();
    this.resolveFinished?.();
  }

  /** Otherwise a sweep would leave a large process behind for each of its cases. */
  private releaseLargeProcesses(): void {
    for (const { job } of this.cases) if (job?.process?.isLarge) job.release();
  }

  private optionsFor(index: number): RunOptions {
    const { options } = this.plan;
    if (!this.sweep || !options.exports) return options;
    const { vtu, matrix } = options.exports;
    const exports = {
      vtu: vtu && numberedFile(vtu, index),
      matrix: matrix && numberedFile(matrix, index),
    };
    return { ...options, exports };
  }
}

function casesOf({ sweep, problem }: Compilation): SweepCase[] {
  if (sweep) return sweep.cases;
  if (!problem) throw new Error('A text without a problem cannot be run.');
  return [{ values: [], label: '', problem }];
}

/** The file that one case of a sweep is written to: `plate.vtu` becomes `plate-1.vtu`. */
export function numberedFile(file: string, index: number): string {
  const { dir, name, ext } = path.parse(file);
  return path.join(dir, `${name}-${index + 1}${ext}`);
}
