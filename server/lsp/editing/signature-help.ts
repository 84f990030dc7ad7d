import { MarkupKind, type SignatureInformation } from 'vscode-languageserver';
import { callOf } from '../../language/checker/names/vocabulary';
import { callAt, type Signature } from '../../language/services/signatures';
import type { Feature } from '../feature';

export const signatureHelp: Feature = ({ connection, documents }) => {
  connection.onSignatureHelp(({ textDocument, position }) => {
    const document = documents.get(textDocument.uri);
    const call = document && callAt(document.compilation.model, document.text.offsetAt(position));
    if (!call) return null;
    return {
      signatures: call.signatures.map(informationOf),
      activeSignature: call.active,
      activeParameter: call.argument,
    };
  });
  return { signatureHelpProvider: { triggerCharacters: ['(', ','], retriggerCharacters: [')'] } };
};

/** Parameters are given by their place, since a name such as `a` may also occur earlier. */
function informationOf(signature: Signature): SignatureInformation {
  let start = signature.name.length + '('.length;
  const parameters = signature.parameters.map((name) => {
    const label: [number, number] = [start, start + name.length];
    start += name.length + ', '.length;
    return { label };
  });
  return {
    label: callOf(signature),
    documentation: { kind: MarkupKind.Markdown, value: signature.help },
    parameters,
  };
}
