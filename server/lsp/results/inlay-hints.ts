// Shows the notes on a solve at the ends of the lines they belong to.
import { MarkupKind, type InlayHint, type Position } from 'vscode-languageserver';
import { ignoreFailure, onNewValue } from '../changes';
import type { ProblemDocument } from '../document';
import type { Feature } from '../feature';
import { notesOn } from './notes';

export const inlayHints: Feature = ({ connection, client, documents }) => {
  connection.languages.inlayHint.on(({ textDocument, range }) => {
    const document = documents.get(textDocument.uri);
    return (document ? hintsOf(document) : []).filter(
      ({ position }) => range.start.line <= position.line && position.line <= range.end.line,
    );
  });
  if (client.workspace?.inlayHint?.refreshSupport) {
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
