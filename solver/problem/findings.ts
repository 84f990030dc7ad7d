/** Stands for a range of the problem's text. Only the language knows which. */
export type SourceId = number;

/** Something to tell the user, on the line that caused it. */
export interface Finding {
  severity: 'error' | 'warning' | 'information';
  /** Stable, and listed in docs/diagnostics.md. */
  code: string;
  /** The cause, then the mend. */
  message: string;
  source: SourceId;
  remedies?: Remedy[];
}

/** A change to the problem that would mend a finding. */
export type Remedy =
  /** Give a setting of a block this value, written in the problem language. */
  | { kind: 'set'; block: 'mesh' | 'adapt' | 'solver'; setting: string; value: string }
  /** Add this statement. */
  | { kind: 'add'; title: string; statement: string }
  /** Put this text in place of the finding's source. */
  | { kind: 'replace'; text: string };

export function setTo(block: 'mesh' | 'adapt' | 'solver', setting: string, value: string): Remedy {
  return { kind: 'set', block, setting, value };
}

export function errorAt(
  code: string,
  message: string,
  source: SourceId,
  remedies?: Remedy[],
): Finding {
  return { severity: 'error', code, message, source, remedies };
}

/** Thrown where a fault of the problem makes it pointless to go on. */
export class ProblemError extends Error {
  readonly finding: Finding;

  constructor(code: string, message: string, source: SourceId, remedies?: Remedy[]) {
    super(message);
    this.finding = errorAt(code, message, source, remedies);
  }
}
