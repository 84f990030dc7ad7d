// Definition, references and the highlights of the name at the cursor.
import {
  DocumentHighlightKind,
  type Location,
  type TextDocumentPositionParams,
} from 'vscode-languageserver';
import { ownNameAt } from '../../language/services/navigation';
import type { Feature } from '../feature';

export const navigation: Feature = ({ connection, documents }) => {
  /** The definition comes first. */
  function occurrences({
    textDocument: { uri },
    position,
  }: TextDocumentPositionParams): Location[] {
    const document = documents.get(uri);
    if (!document) return [];
    const found = ownNameAt(document.compilation.model, document.text.offsetAt(position));
    return (found?.definition.occurrences ?? []).map((word) => ({
      uri,
      range: document.toRange(word),
    }));
  }

  connection.onDefinition((parameters) => occurrences(parameters).at(0) ?? null);
  connection.onReferences((parameters) =>
    occurrences(parameters).slice(parameters.context.includeDeclaration ? 0 : 1),
  );
  connection.onDocumentHighlight((parameters) =>
    occurrences(parameters).map(({ range }, index) => ({
      range,
      kind: index === 0 ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
    })),
  );
  return { definitionProvider: true, referencesProvider: true, documentHighlightProvider: true };
};
