// Quick fixes: those of the language, and the solver's remedies.
import { CodeActionKind, type CodeAction, type WorkspaceEdit } from 'vscode-languageserver';
import type { TextEdit } from '../../language';
import { toLspDiagnostic } from '../results/diagnostics';
import type { ProblemDocument } from '../document';
import type { Feature } from '../feature';

export const codeActions: Feature = ({ connection, documents }) => {
  connection.onCodeAction(({ textDocument, range, context }) => {
    const document = documents.get(textDocument.uri);
    if (!document || context.only?.includes(CodeActionKind.QuickFix) === false) return [];
    // The cursor need only be on the line of a mistake.
    const { text } = document;
    return document.diagnostics
      .filter(
        ({ range: { start, end } }) =>
          text.positionAt(start).line <= range.end.line &&
          text.positionAt(end).line >= range.start.line,
      )
      .flatMap((diagnostic) =>
        diagnostic.fixes.map(({ title, edits }): CodeAction => ({
          title,
          kind: CodeActionKind.QuickFix,
          diagnostics: [toLspDiagnostic(document, diagnostic)],
          isPreferred: diagnostic.fixes.length === 1,
          edit: toWorkspaceEdit(document, edits),
        })),
      );
  });
  return { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] } };
};

export function toWorkspaceEdit(document: ProblemDocument, edits: TextEdit[]): WorkspaceEdit {
  const changes = edits.map(({ range, text }) => ({
    range: document.toRange(range),
    newText: text,
  }));
  return { changes: { [document.uri]: changes } };
}
