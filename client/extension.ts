// The extension: starts the language server and adds what standard LSP has no place for.
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { STATUS_NOTIFICATION, TRUST_NOTIFICATION, type DocumentStatus } from '../server/protocol';
import { registerExamples } from './examples';
import { registerExports } from './exports';
import { createLanguageClient } from './language-client';
import { PreviewPanel } from './preview/panel';
import { registerStatusBar, SHOW_LOG } from './status-bar';
import { registerTestExplorer } from './test-explorer';

let started: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const client = createLanguageClient(context);
  const statuses = new vscode.EventEmitter<DocumentStatus>();
  const preview = new PreviewPanel(context, client);
  context.subscriptions.push(
    statuses,
    preview,
    client.onNotification(STATUS_NOTIFICATION, (status: DocumentStatus) => statuses.fire(status)),
    vscode.workspace.onDidGrantWorkspaceTrust(() => client.sendNotification(TRUST_NOTIFICATION)),
    vscode.commands.registerCommand(SHOW_LOG, () => client.outputChannel.show(true)),
    registerStatusBar(statuses.event),
    registerTestExplorer(client, statuses.event),
    registerExports(client, (document) => preview.lookOf(document)),
    registerExamples(context),
  );
  await client.start();
  started = client;
}

export async function deactivate(): Promise<void> {
  await started?.stop();
}
