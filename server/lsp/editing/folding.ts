import { FoldingRangeKind, type FoldingRange } from 'vscode-languageserver';
import { foldsOf } from '../../language/services/structure';
import type { Feature } from '../feature';

export const folding: Feature = ({ connection, documents }) => {
  connection.onFoldingRanges(({ textDocument }) => {
    const document = documents.get(textDocument.uri);
    if (!document) return [];
    // A line can start only one fold, and the outermost comes first.
    const byLine = new Map<number, FoldingRange>();
    for (const fold of foldsOf(document.compilation.model)) {
      const { start, end } = document.toRange(fold);
      if (end.line === start.line || byLine.has(start.line)) continue;
      const kind = fold.isComment ? FoldingRangeKind.Comment : undefined;
      byLine.set(start.line, { startLine: start.line, endLine: end.line, kind });
    }
    return [...byLine.values()];
  });
  return { foldingRangeProvider: true };
};
