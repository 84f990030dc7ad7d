// What passes between the preview's page and the extension.
import type { Excerpt, Position, PreviewState } from '../../server/protocol-preview';
import type { Look } from '../../solver/drawing/look';
import type { ViewRequest, Views } from '../../solver/problem/views';

export type ToPage =
  | { kind: 'state'; state: PreviewState }
  | { kind: 'cursor'; position: Position }
  | { kind: 'view'; id: number; view: Views[keyof Views] }
  | { kind: 'refusal'; id: number; reason: string };

export type FromPage =
  | { kind: 'ready' }
  | { kind: 'view'; id: number; run: number; view: ViewRequest }
  | { kind: 'reveal'; range: Excerpt['range'] }
  | { kind: 'look'; look: Look }
  | { kind: 'solve' }
  | { kind: 'csv'; name: string; text: string };
