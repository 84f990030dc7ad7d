import { LSPErrorCodes, ResponseError } from 'vscode-languageserver';
import { ownNameAt, rename as renamed } from '../../language/services/navigation';
import { toWorkspaceEdit } from './code-actions';
import type { Feature } from '../feature';

const NOT_A_NAME = 'Only the name of a let, a parameter, a material or a report can be renamed.';

export const rename: Feature = ({ connection, documents, client }) => {
  connection.onPrepareRename(({ textDocument, position }) => {
    const document = documents.get(textDocument.uri);
    const found =
      document && ownNameAt(document.compilation.model, document.text.offsetAt(position));
    return found ? document.toRange(found.range) : refusal(NOT_A_NAME);
  });

  connection.onRenameRequest(({ textDocument, position, newName }) => {
    const document = documents.get(textDocument.uri);
    const found =
      document && ownNameAt(document.compilation.model, document.text.offsetAt(position));
    if (!found) return refusal(NOT_A_NAME);
    const outcome = renamed(document.compilation.model, found.definition, newName.trim());
    return 'edits' in outcome ? toWorkspaceEdit(document, outcome.edits) : refusal(outcome.refusal);
  });

  return {
    renameProvider: client.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true,
  };
};

function refusal(message: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, message);
}
