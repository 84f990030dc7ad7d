// The commands that write results to a file of the user's choice.
import path from 'node:path';
import * as vscode from 'vscode';
import { ExecuteCommandRequest, type LanguageClient } from 'vscode-languageclient/node';
import { COMMANDS, type ExportFormat } from '../server/protocol';
import type { Look } from '../solver/drawing/look';
import { problemFor } from './problems';
import { askForFile, type FileKind } from './save-dialog';

interface Export extends FileKind {
  command: string;
  format: ExportFormat;
}

const EXPORTS: Export[] = [
  { command: 'lamella.exportVtu', format: 'vtu', name: 'VTK unstructured grid', extension: 'vtu' },
  { command: 'lamella.exportMatrix', format: 'matrix', name: 'Matrix Market', extension: 'mtx' },
  { command: 'lamella.exportCsv', format: 'csv', name: 'Comma-separated values', extension: 'csv' },
  { command: 'lamella.exportPng', format: 'png', name: 'PNG image', extension: 'png' },
  { command: 'lamella.exportHtml', format: 'html', name: 'Web page', extension: 'html' },
];

/** Each command takes the problem and the file to write, and asks for what it is not given. */
export function registerExports(
  client: LanguageClient,
  lookOf: (document: vscode.TextDocument) => Look | undefined,
): vscode.Disposable {
  const commands = EXPORTS.map((kind) =>
    vscode.commands.registerCommand(kind.command, async (problem: unknown, given: unknown) => {
      const document = await problemFor(problem);
      if (!document) return;
      const target = given instanceof vscode.Uri ? given : await askForFile(document.uri, kind);
      if (target) await write(client, document, kind.format, target, lookOf(document));
    }),
  );
  return vscode.Disposable.from(...commands);
}

async function write(
  client: LanguageClient,
  document: vscode.TextDocument,
  format: ExportFormat,
  target: vscode.Uri,
  look: Look | undefined,
): Promise<void> {
  try {
    const [first, ...others] = (await client.sendRequest(ExecuteCommandRequest.type, {
      command: COMMANDS.export,
      arguments: [document.uri.toString(), format, target.fsPath, look],
    })) as string[];
    const more = others.length > 0 ? ` and ${others.length} more` : '';
    const message = first ? `Wrote ${path.basename(first)}${more}.` : 'The export was cancelled.';
    void vscode.window.showInformationMessage(message);
  } catch (error) {
    void vscode.window.showErrorMessage((error as Error).message);
  }
}
