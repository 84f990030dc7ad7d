// An open problem file: its text, what that compiles to, and its runs.
import type { Range, TextDocumentContentChangeEvent } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI, Utils } from 'vscode-uri';
import type { Inspection, SolverChoice } from '../../solver/problem/events';
import type { Compilation, Diagnostic, TextRange } from '../language';
import { compileText } from '../runs/compile';
import { smallestEdit } from './edits';
import type { TrackedRun } from './tracked-run';

export class ProblemDocument {
  /** The inspection or solve that began last. */
  latest?: TrackedRun;
  /** The solve whose results are on show. They stay, as stale, until there are new ones. */
  shown?: TrackedRun;
  /** The last there was, even of an earlier model. */
  inspection?: Inspection;

  private compiled?: Compilation;
  /** Counts the changes to what the model depends on beside its text. */
  private revision = 0;

  constructor(
    readonly text: TextDocument,
    /** What `file("…")` is relative to. */
    readonly folder: string,
  ) {}

  get uri(): string {
    return this.text.uri;
  }

  get name(): string {
    return Utils.basename(URI.parse(this.uri));
  }

  /** Always that of the present text. */
  get compilation(): Compilation {
    if (!this.compiled) {
      this.compiled = compileText(this.text.getText(), this.folder);
      for (const tracked of this.runs) tracked.anchorTo(this.compiled);
    }
    return this.compiled;
  }

  get model(): string {
    return `${this.revision} ${this.compilation.fingerprint}`;
  }

  /** The run of the present model, if there is one. */
  get current(): TrackedRun | undefined {
    return this.runs.find((tracked) => !tracked.isStale);
  }

  /** A solve runs that has no time limit. */
  get isSolvingOnRequest(): boolean {
    return this.current?.run.status === 'running' && this.current.trigger !== 'typing';
  }

  /** What solved the present model, and why. */
  get solverChoice(): SolverChoice | undefined {
    return this.current?.run.current.solver;
  }

  /** Those of the language, then those of the solver, with their fixes. */
  get diagnostics(): Diagnostic[] {
    const stale = this.shown?.isStale ? this.shown.diagnostics() : [];
    return [...this.compilation.diagnostics, ...(this.current?.diagnostics() ?? []), ...stale];
  }

  private get runs(): TrackedRun[] {
    return [...new Set([this.latest, this.shown])].filter((tracked) => tracked !== undefined);
  }

  toRange({ start, end }: TextRange): Range {
    return { start: this.text.positionAt(start), end: this.text.positionAt(end) };
  }

  edit(changes: TextDocumentContentChangeEvent[], version: number): void {
    for (const change of changes) {
      const range = 'range' in change ? change.range : undefined;
      const start = range ? this.text.offsetAt(range.start) : 0;
      const edit = smallestEdit(start, this.text.getText(range), change.text);
      for (const tracked of this.runs) tracked.follow(edit);
      TextDocument.update(this.text, [change], version);
    }
    this.compiled = undefined;
  }

  /** Something outside the text has changed the model, such as a mesh file. */
  invalidate(): void {
    this.revision++;
    this.compiled = undefined;
  }

  /** Releases the runs that are then neither the latest nor on show. */
  keep(latest: TrackedRun | undefined, shown: TrackedRun | undefined): void {
    const before = this.runs;
    this.latest = latest;
    this.shown = shown;
    for (const tracked of before) if (!this.runs.includes(tracked)) tracked.run.release();
  }
}
