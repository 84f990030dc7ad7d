// Solve or Cancel, above the `physics` line.
import type { CodeLens, Command } from 'vscode-languageserver';
import { COMMANDS } from '../../protocol';
import { ignoreFailure, onNewValue } from '../changes';
import type { ProblemDocument } from '../document';
import type { Feature } from '../feature';

export const codeLenses: Feature = ({ connection, client, documents }) => {
  connection.onCodeLens(({ textDocument }) => {
    const document = documents.get(textDocument.uri);
    return document ? lensesOf(document) : [];
  });
  if (client.workspace?.codeLens?.refreshSupport) {
    onNewValue(documents, commandOf, () =>
      ignoreFailure(connection.sendRequest('workspace/codeLens/refresh')),
    );
  }
  return { codeLensProvider: { resolveProvider: false } };
};

function lensesOf(document: ProblemDocument): CodeLens[] {
  const range = document.toRange(document.compilation.anchors.physics ?? { start: 0, end: 0 });
  return [{ range, command: commandOf(document) }];
}

/** A live solve leaves the lens alone, so that it neither flickers nor changes under a click. */
function commandOf(document: ProblemDocument): Command {
  const { current, uri } = document;
  if (document.isSolvingOnRequest) {
    return { title: '■ Cancel', command: COMMANDS.cancel, arguments: [uri] };
  }
  const title = current?.stoppedBy === 'budget' ? '▶ Solve to the end' : '▶ Solve';
  return { title, command: COMMANDS.solve, arguments: [uri] };
}
