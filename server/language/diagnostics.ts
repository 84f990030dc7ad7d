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
