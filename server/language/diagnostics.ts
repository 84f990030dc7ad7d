import type { Finding } from '../../solver/problem/findings';

/** Offsets into the text in UTF-16 code units. The end is not included. */
export interface TextRange {
  start: number;
  end: number;
}

export interface TextEdit {
  range: TextRange;
  text: string;
}

export interface Fix {
  title: string;
  edits: TextEdit[];
}

export interface Diagnostic {
  severity: Finding['severity'];
  /** Stable, and listed in docs/diagnostics.md. */
  code: string;
  /** The cause, then the mend. */
  message: string;
  range: TextRange;
  fixes: Fix[];
}

/** Thrown to give up on the statement or setting at hand. */
export class Mistake extends Error {
  /** Mistakes that share this have one root, and only the first of them is told. */
  root?: string;

  constructor(
    readonly code: string,
    message: string,
    readonly range: TextRange,
    readonly fixes: Fix[] = [],
  ) {
    super(message);
  }

  rootedIn(root: string | undefined): this {
    this.root = root;
    return this;
  }
}

/** Thrown on meeting something whose mistake has been told already. */
export class KnownMistake extends Error {}

export class Reporter {
  readonly diagnostics: Diagnostic[] = [];
  private readonly roots = new Set<string>();

  get hasErrors(): boolean {
    return this.diagnostics.some(({ severity }) => severity === 'error');
  }

  report(mistake: Mistake, severity: Diagnostic['severity'] = 'error'): void {
    const { code, message, range, fixes } = mistake;
    const root = `${code} ${mistake.root ?? range.start}`;
    if (this.roots.has(root)) return;
    this.roots.add(root);
    this.diagnostics.push({ severity, code, message, range: span(range), fixes });
  }

  error(code: string, message: string, range: TextRange, fixes?: Fix[]): void {
    this.report(new Mistake(code, message, range, fixes));
  }

  warning(code: string, message: string, range: TextRange, fixes?: Fix[]): void {
    this.report(new Mistake(code, message, range, fixes), 'warning');
  }

  /** The result of `work`, or nothing if it meets a mistake. */
  attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      if (error instanceof Mistake) this.report(error);
      else if (!(error instanceof KnownMistake)) throw error;
      return undefined;
    }
  }
}

export function span(first: TextRange, last: TextRange = first): TextRange {
  return { start: first.start, end: last.end };
}

/** Whether a cursor at this offset is in the range or touches it. */
export function touches(range: TextRange, offset: number): boolean {
  return range.start <= offset && offset <= range.end;
}

export function insertion(offset: number, text: string): TextEdit {
  return { range: { start: offset, end: offset }, text };
}

export function replacement(range: TextRange, text: string, title = `Write \`${text}\``): Fix {
  return { title, edits: [{ range: span(range), text }] };
}

/** The text after edits that do not overlap. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = '';
  let position = 0;
  for (const { range, text: piece } of edits.toSorted((a, b) => a.range.start - b.range.start)) {
    result += text.slice(position, range.start) + piece;
    position = range.end;
  }
  return result + text.slice(position);
}
