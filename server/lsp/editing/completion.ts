import {
  CompletionItemKind,
  InsertTextFormat,
  MarkupKind,
  type CompletionItem,
  type Range,
} from 'vscode-languageserver';
import { completionAt } from '../../language/services/completion';
import type { Proposal } from '../../language/services/name-completion';
import type { Feature } from '../feature';

const KINDS: Record<Proposal['kind'], CompletionItemKind> = {
  keyword: CompletionItemKind.Keyword,
  setting: CompletionItemKind.Property,
  choice: CompletionItemKind.EnumMember,
  unit: CompletionItemKind.Unit,
  value: CompletionItemKind.Variable,
  field: CompletionItemKind.Field,
  function: CompletionItemKind.Function,
  material: CompletionItemKind.Class,
  group: CompletionItemKind.Reference,
};

export const completion: Feature = ({ connection, documents, client, options }) => {
  const takesSnippets = client.textDocument?.completion?.completionItem?.snippetSupport === true;

  function itemOf(proposal: Proposal, range: Range, rank: number): CompletionItem {
    const { kind, label, detail, help, leadsOn } = proposal;
    const template = takesSnippets ? proposal.template : undefined;
    const item: CompletionItem = {
      label,
      kind: KINDS[kind],
      detail,
      documentation: help && { kind: MarkupKind.Markdown, value: help },
      sortText: String(rank).padStart(5, '0'),
      textEdit: { range, newText: template ?? label },
      insertTextFormat: template ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
    };
    // These commands are VS Code's own, and only its extension shows the status.
    if (template && options.showsStatus && (leadsOn || kind === 'function')) {
      const command = leadsOn
        ? 'editor.action.triggerSuggest'
        : 'editor.action.triggerParameterHints';
      item.command = { title: '', command };
    }
    return item;
  }

  connection.onCompletion(({ textDocument, position }) => {
    const document = documents.get(textDocument.uri);
    if (!document) return [];
    const offset = document.text.offsetAt(position);
    const found = completionAt(document.compilation.model, offset, document.inspection?.groups);
    if (!found) return [];
    const range = document.toRange(found.range);
    return found.proposals.map((proposal, rank) => itemOf(proposal, range, rank));
  });
  return { completionProvider: { triggerCharacters: ['.', '"'] } };
};
