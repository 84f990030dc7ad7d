// What the client and the server say to each other beyond standard LSP.
import type { Range } from 'vscode-languageserver';

/** Run with `workspace/executeCommand`. The first argument of each is a document's URI. */
export const COMMANDS = {
  /** Answers with a `DocumentStatus` when the solve has ended. */
  solve: 'lamella.solve',
  cancel: 'lamella.cancel',
  /**
   * Takes an `ExportFormat` and a path too, and for pictures perhaps a `Look`. Answers with the
   * paths that it wrote.
   */
  export: 'lamella.export',
};

export const EXPORT_FORMATS = ['vtu', 'matrix', 'csv', 'png', 'html'] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** From the server, with a `DocumentStatus`, whenever that changes. */
export const STATUS_NOTIFICATION = 'lamella/status';

/** From the client, when the user has come to trust the workspace. */
export const TRUST_NOTIFICATION = 'lamella/trusted';

/** From the client, with the `uri` of a file that need not be open. Gives `ExpectationStatus[]`. */
export const EXPECTATIONS_REQUEST = 'lamella/expectations';

export interface InitializationOptions {
  /** With `false`, no external program is run. */
  isTrusted?: boolean;
  /** The client wants `STATUS_NOTIFICATION`. */
  showsStatus?: boolean;
}

export type DocumentState =
  | 'invalid'
  | 'unsolved'
  | 'stale'
  | 'running'
  /** Cancelled, or out of the time that live solving has. */
  | 'stopped'
  | 'solved'
  /** Solved, but short of its accuracy or against an `expect`. */
  | 'missed'
  | 'failed';

export interface DocumentStatus {
  uri: string;
  state: DocumentState;
  /** Plain text, a few words long. */
  summary: string;
  /** A solve runs that the user has asked for, as opposed to a live one. */
  isCancellable: boolean;
  expectations: ExpectationStatus[];
}

export interface ExpectationStatus {
  /** The statement, on one line. */
  label: string;
  range: Range;
  /** Absent unless the present model has been solved to its end. */
  result?: { passed: boolean; detail: string };
}
