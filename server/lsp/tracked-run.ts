// A run, kept in step with a text that goes on being edited.
import type { Finding } from '../../solver/problem/findings';
import type { Compilation, Diagnostic, TextRange } from '../language';
import { findingsOf } from '../runs/findings';
import type { Run } from '../runs/run';
import { rangeAfter, type Edit } from './edits';

/** `typing` starts inspections and live solves. */
export type Trigger = 'typing' | 'saving' | 'command';

interface Text {
  /** Changes with all that the results depend on. */
  readonly model: string;
  readonly compilation: Compilation;
}

export class TrackedRun {
  /** What cancelled it, if the user did not. */
  stoppedBy?: 'edit' | 'budget';

  private readonly model: string;
  /** The last compilation with the run's model, and the edits since. */
  private basis: Compilation;
  private edits: Edit[] = [];

  constructor(
    readonly run: Run,
    readonly trigger: Trigger,
    private readonly text: Text,
  ) {
    this.model = text.model;
    this.basis = text.compilation;
  }

  /** The model has changed since the run began. */
  get isStale(): boolean {
    return this.model !== this.text.model;
  }

  stop(cause: 'edit' | 'budget'): void {
    if (this.run.status !== 'running') return;
    this.stoppedBy = cause;
    this.run.cancel();
  }

  follow(edit: Edit): void {
    this.edits.push(edit);
  }

  /** A text with the same model tells exactly where everything is. */
  anchorTo(compilation: Compilation): void {
    if (compilation.fingerprint !== this.basis.fingerprint) return;
    this.basis = compilation;
    this.edits = [];
  }

  /** Where a part of the run's problem stands in the present text, if it still does. */
  locate(part: (compilation: Compilation) => TextRange | undefined): TextRange | undefined {
    this.anchorTo(this.text.compilation);
    const range = part(this.basis);
    return range && rangeAfter(range, this.edits);
  }

  diagnostics(): Diagnostic[] {
    if (!this.isStale) {
      return findingsOf(this.run).map((finding) => this.text.compilation.diagnosticOf(finding));
    }
    // What an inspection found is found anew, so only the findings of the solve itself stay.
    return findingsOf(this.run, ({ status, findings, inspectionFindings }) =>
      status === 'invalid' ? [] : findings.slice(inspectionFindings),
    ).flatMap((finding) => this.staleDiagnostic(finding) ?? []);
  }

  private staleDiagnostic({ code, message, source }: Finding): Diagnostic | undefined {
    const range = this.locate((compilation) => compilation.rangeOf(source));
    const stale = `Before the last change (stale): ${message}`;
    return range && { severity: 'information', code, message: stale, range, fixes: [] };
  }
}
