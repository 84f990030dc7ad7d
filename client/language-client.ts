// How the language server is started, and which documents it serves.
import * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import type { InitializationOptions } from '../server/protocol';
import { LANGUAGE, problemFor } from './problems';

export function createLanguageClient(context: vscode.ExtensionContext): LanguageClient {
  const server = { module: context.asAbsolutePath('dist/server.js'), transport: TransportKind.ipc };
  const outputChannel = vscode.window.createOutputChannel('Lamella', { log: true });
  context.subscriptions.push(outputChannel);
  return new LanguageClient('lamella', 'Lamella', server, {
    documentSelector: ['file', 'untitled'].map((scheme) => ({ scheme, language: LANGUAGE })),
    outputChannel,
    initializationOptions: (): InitializationOptions => ({
      isTrusted: vscode.workspace.isTrusted,
      showsStatus: true,
    }),
    middleware: {
      async executeCommand(command, [target, ...rest]: unknown[], next): Promise<unknown> {
        const document = await problemFor(target);
        return document && next(command, [document.uri.toString(), ...rest]);
      },
    },
  });
}
