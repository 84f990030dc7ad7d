// What passes between the language server and the preview, beside standard LSP.
import type { Study } from '../solver/drawing/study';
import type { SourceId } from '../solver/problem/findings';
import type { ViewRequest } from '../solver/problem/views';

export const PREVIEW = {
  /** Notification with `FollowParams`: from now on, send the states of this document. */
  follow: 'lamella/preview/follow',
  /** Notification with a `PreviewState`, from the server. */
  state: 'lamella/preview/state',
  /** Request with `ViewParams`. */
  view: 'lamella/preview/view',
} as const;

export interface FollowParams {
  /** Absent: no preview is open. */
  uri?: string;
}

/**
 * The answer is written to `file` by `v8.serialize`, straight from the solver process. JSON has no
 * typed arrays, and megabytes of it would hold up the diagnostics of the next keystroke.
 */
export interface ViewParams {
  uri: string;
  run: number;
  view: ViewRequest;
  file: string;
}

export interface Position {
  line: number;
  character: number;
}

export interface Excerpt {
  range: { start: Position; end: Position };
  /** The start of the range's text, on one line. */
  text: string;
}

export interface PreviewState {
  uri: string;
  /** The first error that the text, its inspection or its solve has. */
  error?: { message: string; range: Excerpt['range'] };
  /** The text has no errors of its own. */
  isSolvable: boolean;
  isSolving: boolean;
  /** A run that has meshed the present text. */
  modelRun?: number;
  /** Where the sources of that run's parts stand in the text. */
  excerpts: Record<SourceId, Excerpt>;
  /** The last solve, with a run for each case that has begun. */
  solve?: { study: Study; runs: (number | null)[]; isStale: boolean };
}
