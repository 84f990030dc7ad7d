// A problem file, read and compiled.
import path from 'node:path';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { decodeText, type Compilation, type Diagnostic } from '../language';
import { compileText } from '../runs/compile';
import { readProblemBytes } from '../runs/files';
import { diagnosticsOf } from '../runs/findings';
import type { Run } from '../runs/run';
import type { Message } from './output';

const INTERRUPTED: Message = { severity: 'error', code: 'cancelled', message: 'Interrupted.' };

export class Source {
  readonly compilation: Compilation;
  private readonly lines: TextDocument;

  constructor(
    readonly file: string,
    overrides?: Record<string, string>,
    readonly text = decodeText(readProblemBytes(file)),
  ) {
    this.lines = TextDocument.create(file, 'fep', 0, this.text);
    this.compilation = compileText(this.text, path.dirname(path.resolve(file)), overrides);
  }

  /** Counts from 1. */
  lineAt(offset: number): number {
    return this.lines.positionAt(offset).line + 1;
  }

  /** All that the language and the run have to say, in the order of the text. */
  messages(run?: Run): Message[] {
    const located = [...this.compilation.diagnostics, ...(run ? diagnosticsOf(run) : [])]
      .sort((a, b) => a.range.start - b.range.start)
      .map((diagnostic) => this.locate(diagnostic));
    return run?.status === 'cancelled'
      ? [...located, { ...INTERRUPTED, file: this.file }]
      : located;
  }

  private locate({ severity, code, message, range }: Diagnostic): Message {
    const start = this.lines.positionAt(range.start);
    const end = this.lines.positionAt(range.end);
    const lineText = this.lines
      .getText({ start: { ...start, character: 0 }, end: { line: start.line + 1, character: 0 } })
      .trimEnd();
    const place = {
      line: start.line + 1,
      column: start.character + 1,
      endLine: end.line + 1,
      endColumn: end.character + 1,
    };
    return { severity, code, message, file: this.file, place, lineText };
  }
}
