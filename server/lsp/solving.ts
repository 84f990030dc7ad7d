// Decides when a document is inspected or solved, and which solve is on show.
import { Emitter } from 'vscode-languageserver';
import type { RunOptions, SolverEvent } from '../../solver/problem/events';
import type { Compilation } from '../language';
import type { SolverPool } from '../runs/pool';
import { Run, type RunPlan } from '../runs/run';
import type { ProblemDocument } from './document';
import type { Documents } from './documents';
import type { Settings } from './settings';
import { TrackedRun, type Trigger } from './tracked-run';

/** A run starts after a pause in typing of this share of the last inspection's time, within bounds. */
const PAUSE_SHARE = 0.5;
const SHORTEST_PAUSE_MILLISECONDS = 25;
const LONGEST_PAUSE_MILLISECONDS = 500;
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

export class Solving {
  private readonly pauses = new Map<ProblemDocument, NodeJS.Timeout>();
  private readonly inspectionSeconds = new WeakMap<ProblemDocument, number>();
  private readonly started = new Emitter<{ document: ProblemDocument; tracked: TrackedRun }>();
  readonly onStart = this.started.event;

  constructor(
    private readonly documents: Documents,
    private readonly pool: SolverPool,
    private readonly settings: Settings,
  ) {
    documents.onEdit((document) => this.afterEdit(document));
    documents.onSave((document) => this.afterSave(document));
    documents.onClose((document) => this.endPause(document));

    let { gmsh } = settings.runOptions;
    settings.onChange(() => {
      const hasOtherGmsh = gmsh !== settings.runOptions.gmsh;
      gmsh = settings.runOptions.gmsh;
      for (const document of documents.all()) {
        if (hasOtherGmsh) documents.invalidate(document);
        else this.afterEdit(document);
      }
    });
  }

  /** Solves to the end, or joins a solve that already does. The document must be solvable. */
  async solve(document: ProblemDocument, exports?: RunOptions['exports']): Promise<Run> {
    const joined = document.isSolvingOnRequest && !exports ? document.current : undefined;
    const { run } = joined ?? this.start(document, 'solve', 'command', exports);
    await run.finished;
    return run;
  }

  /** A run that typing has caused is about to start, or has not ended. */
  isCatchingUp(document: ProblemDocument): boolean {
    const { latest } = document;
    const isLive = latest?.trigger === 'typing' && latest.run.status === 'running';
    return isLive || this.pauses.has(document);
  }

  private afterEdit(document: ProblemDocument): void {
    if (document.latest?.isStale) document.latest.stop('edit');
    const wanted = PAUSE_SHARE * 1000 * (this.inspectionSeconds.get(document) ?? 0);
    const pause = Math.min(
      Math.max(wanted, SHORTEST_PAUSE_MILLISECONDS),
      LONGEST_PAUSE_MILLISECONDS,
    );
    this.endPause(document);
    const timer = setTimeout(() => {
      void this.settings.loaded.then(() => this.pauses.delete(document) && this.catchUp(document));
    }, pause);
    this.pauses.set(document, timer);
  }

  private endPause(document: ProblemDocument): void {
    clearTimeout(this.pauses.get(document));
    this.pauses.delete(document);
  }

  /** Starts what the present model lacks. Comments, spacing and undoing leave nothing to do. */
  private catchUp(document: ProblemDocument): void {
    const { compilation, current } = document;
    if (!compilation.problem) return;
    const isLive = this.settings.liveMode === 'onType' && maySolveUnasked(compilation);
    const isEnough =
      current && current.stoppedBy !== 'edit' && (current.run.kind === 'solve' || !isLive);
    if (!isEnough) this.start(document, isLive ? 'solve' : 'inspect', 'typing');
  }

  private afterSave(document: ProblemDocument): void {
    const run = document.current?.run;
    const isSolved = run?.kind === 'solve' && run.status !== 'cancelled';
    if (this.settings.liveMode === 'onSave' && maySolveUnasked(document.compilation) && !isSolved) {
      this.start(document, 'solve', 'saving');
    }
  }

  private start(
    document: ProblemDocument,
    kind: RunPlan['kind'],
    trigger: Trigger,
    exports?: RunOptions['exports'],
  ): TrackedRun {
    document.latest?.run.cancel();
    const { compilation } = document;
    const options = { ...this.settings.runOptions, exports, record: true };
    const run = new Run(this.pool, {
      kind,
      compilation,
      options,
      isBackground: trigger === 'typing',
    });
    const tracked = new TrackedRun(run, trigger, document);
    document.keep(tracked, trigger === 'typing' ? document.shown : tracked);

    run.onEvent((event) => this.receive(document, tracked, event));
    if (kind === 'solve' && trigger === 'typing') this.holdToBudget(tracked);
    this.started.fire({ document, tracked });
    this.documents.announce(document, false);
    return tracked;
  }

  private receive(document: ProblemDocument, tracked: TrackedRun, event: SolverEvent): void {
    const { run } = tracked;
    if (event.kind === 'inspected' && run.current === run.cases[0]) {
      document.inspection = event.inspection;
      this.inspectionSeconds.set(document, run.seconds);
    }
    const hasNews =
      event.kind === 'results' || (event.kind === 'done' && event.outcome === 'failed');
    const takesOver = run.kind === 'solve' && hasNews && document.shown !== tracked;
    if (takesOver) document.keep(tracked, tracked);
    this.documents.announce(document, takesOver || run.status !== 'running');
  }

  /** The clock starts after the inspection, whose findings are due however long it takes. */
  private holdToBudget(tracked: TrackedRun): void {
    const milliseconds = Math.min(
      1000 * this.settings.liveBudgetSeconds,
      LONGEST_TIMER_MILLISECONDS,
    );
    let timer: NodeJS.Timeout | undefined;
    tracked.run.onEvent((event) => {
      if (event.kind !== 'inspected') return;
      timer ??= setTimeout(() => tracked.stop('budget'), milliseconds);
    });
    void tracked.run.finished.then(() => clearTimeout(timer));
  }
}

/** Typing or saving must not queue a job on a cluster. */
function maySolveUnasked({ isSolvable, problem }: Compilation): boolean {
  return isSolvable && problem?.solver?.settings.engine?.choice !== 'petsc';
}
