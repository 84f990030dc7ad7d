// Shows the notes on a solve at the ends of the lines they belong to.
import { setTimeout as sleep } from 'node:timers/promises';
import {
  MarkupKind,
  type CancellationToken,
  type InlayHint,
  type Position,
} from 'vscode-languageserver';
import { ignoreFailure, onNewValue } from '../changes';
import type { ProblemDocument } from '../document';
import type { Feature } from '../feature';
import { notesOn } from './notes';

const POLL_MILLISECONDS = 40;
/** Well short of the 20 s after which Helix gives up on a request. */
const PATIENCE_MILLISECONDS = 10_000;

export const inlayHints: Feature = ({ connection, client, documents, solving }) => {
  const canRefresh = client.workspace?.inlayHint?.refreshSupport;

  /** An editor that cannot be told to ask again would show the state before each solve for good. */
  async function awaitResults(document: ProblemDocument, token: CancellationToken): Promise<void> {
    const deadline = Date.now() + PATIENCE_MILLISECONDS;
    do await sleep(POLL_MILLISECONDS);
    while (
      solving.isCatchingUp(document) &&
      !token.isCancellationRequested &&
      Date.now() < deadline
    );
  }

  connection.languages.inlayHint.on(async ({ textDocument, range }, token) => {
    const document = documents.get(textDocument.uri);
    if (!document) return [];
    if (!canRefresh) await awaitResults(document, token);
    return hintsOf(document).filter(
      ({ position }) => range.start.line <= position.line && position.line <= range.end.line,
    );
  });
  if (canRefresh) {
    onNewValue(documents, hintsOf, () => ignoreFailure(connection.languages.inlayHint.refresh()));
  }
  return { inlayHintProvider: true };
};

function hintsOf(document: ProblemDocument): InlayHint[] {
  const { shown } = document;
  if (!shown) return [];
  return notesOn(shown.run).flatMap(({ anchor, side, label, tooltip }) => {
    const range = shown.locate(({ anchors }) => anchor(anchors));
    if (!range) return [];
    return {
      position: endOfLine(document, range[side]),
      label: shown.isStale ? `stale: ${label}` : label,
      tooltip: tooltip ? { kind: MarkupKind.Markdown, value: tooltip } : undefined,
      paddingLeft: true,
    };
  });
}

function endOfLine({ text }: ProblemDocument, offset: number): Position {
  const { line } = text.positionAt(offset);
  const content = text.getText({
    start: { line, character: 0 },
    end: { line: line + 1, character: 0 },
  });
  return { line, character: content.replace(/[\r\n]+$/, '').length };
}
