// Solve, Cancel and Export.
import {
  ErrorCodes,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
} from 'vscode-languageserver';
import { COMMANDS, type DocumentStatus } from '../../protocol';
import { CallError } from '../../runs/files';
import type { ProblemDocument } from '../document';
import { exportResults } from './exports';
import type { Feature, Server } from '../feature';
import { adviceOn, statusOf } from './status';

type Handler = (server: Server, document: ProblemDocument, rest: unknown[]) => unknown;

const HANDLERS = new Map<string, Handler>([
  [COMMANDS.solve, solve],
  [COMMANDS.cancel, cancel],
  [COMMANDS.export, exportResults],
]);

export const commands: Feature = (server) => {
  server.connection.onExecuteCommand(async ({ command, arguments: given }) => {
    const [uri, ...rest] = (given ?? []) as unknown[];
    const handler = HANDLERS.get(command);
    const document = server.documents.get(String(uri));
    try {
      if (!handler) throw new CallError('usage', `There is no command ${command}.`);
      if (!document) throw new CallError('usage', `${command} needs an open problem file (.fep).`);
      return await handler(server, document, rest);
    } catch (error) {
      if (!(error instanceof CallError)) throw error;
      const code = error.code === 'usage' ? ErrorCodes.InvalidParams : LSPErrorCodes.RequestFailed;
      throw new ResponseError(code, error.message);
    }
  });
  return { executeCommandProvider: { commands: [...HANDLERS.keys()] } };
};

async function solve(
  { connection, solving }: Server,
  document: ProblemDocument,
): Promise<DocumentStatus> {
  if (document.compilation.isSolvable) {
    await solving.solve(document);
  } else {
    const message = `Nothing was solved. ${adviceOn(document)}`;
    void connection.sendNotification(ShowMessageNotification.type, {
      type: MessageType.Warning,
      message,
    });
  }
  return statusOf(document);
}

function cancel(_: Server, { latest }: ProblemDocument): void {
  if (latest?.run.kind === 'solve') latest.run.cancel();
}
