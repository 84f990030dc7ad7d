// One request to inspect or solve one problem.
import { noSeconds, type AnalysisRequest, type SolverEvent } from '../../solver/problem/events';
import { removeDrafts } from '../../solver/problem/whole-file';
import type { SolverProcess } from './solver-process';

/** How long a process has to answer a cancellation before it is killed. */
const GRACE_MILLISECONDS = 500;

export class Job {
  /** The process that runs it or ran it. Absent while it waits for its turn. */
  process?: SolverProcess;
  isDone = false;
  isCancelled = false;
  /** Nobody will ask its process about it any more. */
  isReleased = false;

  private killer?: NodeJS.Timeout;

  constructor(
    private readonly request: AnalysisRequest,
    /** Nobody has asked for it, so it may have to wait. */
    readonly isBackground: boolean,
    private readonly onEvent: (event: SolverEvent) => void,
    /** Tells the pool that the job is done or released. */
    private readonly onProgress: () => void,
  ) {}

  get id(): number {
    return this.request.id;
  }

  startOn(process: SolverProcess): void {
    this.process = process;
    process.ask(this.request, {
      onEvent: (event) => this.receive(event),
      onLost: (cause) => this.fail(cause),
    });
  }

  /** The job ends at once for its listener, whatever the process takes to stop. */
  cancel(): void {
    if (this.isDone || this.isCancelled) return;
    this.isCancelled = true;
    const { process } = this;
    if (process) {
      process.tell({ kind: 'cancel', id: this.id });
      this.killer = setTimeout(() => process.kill(), GRACE_MILLISECONDS);
    } else {
      this.finish();
    }
    this.onEvent({ kind: 'done', outcome: 'cancelled', seconds: noSeconds() });
  }

  release(): void {
    this.cancel();
    this.isReleased = true;
    if (this.request.options.record) this.process?.tell({ kind: 'forget', id: this.id });
    this.onProgress();
  }

  private receive(event: SolverEvent): void {
    if (event.kind === 'done') this.finish();
    if (!this.isCancelled) this.onEvent(event);
  }

  private fail(cause: string): void {
    const { vtu, matrix } = this.request.options.exports ?? {};
    const pid = this.process?.pid;
    for (const file of [vtu, matrix]) if (file && pid) removeDrafts(file, pid);
    this.receive({
      kind: 'finding',
      finding: {
        severity: 'error',
        code: 'solver-crashed',
        message: `The solver process ${cause}. Solve again, with a coarser mesh or a lower accuracy if the problem is large.`,
        source: this.request.problem.physics.source,
      },
    });
    this.receive({ kind: 'done', outcome: 'failed', seconds: noSeconds() });
  }

  private finish(): void {
    clearTimeout(this.killer);
    this.isDone = true;
    this.onProgress();
  }
}
