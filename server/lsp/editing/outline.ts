import { SymbolKind, type DocumentSymbol } from 'vscode-languageserver';
import { outlineOf, type OutlineEntry } from '../../language/services/structure';
import type { ProblemDocument } from '../document';
import type { Feature } from '../feature';

const KINDS: Partial<Record<OutlineEntry['kind'], SymbolKind>> = {
  physics: SymbolKind.Module,
  domain: SymbolKind.Struct,
  let: SymbolKind.Constant,
  function: SymbolKind.Function,
  material: SymbolKind.Class,
  setting: SymbolKind.Property,
  exact: SymbolKind.Field,
  report: SymbolKind.Number,
  expect: SymbolKind.Boolean,
  sweep: SymbolKind.Array,
  compare: SymbolKind.Array,
};

export const outline: Feature = ({ connection, documents, client }) => {
  const takesTrees = client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport;
  connection.onDocumentSymbol(({ textDocument: { uri } }) => {
    const document = documents.get(uri);
    if (!document) return [];
    const symbols = outlineOf(document.compilation.model).map((entry) => symbolOf(document, entry));
    return takesTrees
      ? symbols
      : symbols.map(({ name, kind, range }) => ({ name, kind, location: { uri, range } }));
  });
  return { documentSymbolProvider: true };
};

function symbolOf(document: ProblemDocument, entry: OutlineEntry): DocumentSymbol {
  return {
    name: entry.name,
    detail: entry.detail,
    kind: KINDS[entry.kind] ?? SymbolKind.Object,
    range: document.toRange(entry.range),
    selectionRange: document.toRange(entry.head),
    children: entry.children.map((child) => symbolOf(document, child)),
  };
}
