import { formatText } from '../../language';
import type { Feature } from '../feature';

export const formatting: Feature = ({ connection, documents }) => {
  connection.onDocumentFormatting(({ textDocument, options }) => {
    const document = documents.get(textDocument.uri);
    if (!document) return [];
    const text = document.text.getText();
    const formatted = formatText(text, options.insertSpaces ? ' '.repeat(options.tabSize) : '\t');
    if (formatted === undefined || formatted === text) return [];
    return [{ range: document.toRange({ start: 0, end: text.length }), newText: formatted }];
  });
  return { documentFormattingProvider: true };
};
