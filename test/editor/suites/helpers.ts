// What the suites do in the workbench, through the editor's own API.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';

const PATIENCE_MILLISECONDS = 60_000;

export const run = vscode.commands.executeCommand;

export function inWorkspace(name) {
  return vscode.Uri.file(path.join(vscode.workspace.workspaceFolders[0].uri.fsPath, name));
}

/** Opens a file of the workspace, which is a copy of examples/, after writing `text` to it. */
export async function open(name, text?) {
  await vscode.extensions.getExtension('lamella.lamella').activate();
  if (text !== undefined) fs.writeFileSync(inWorkspace(name).fsPath, text);
  return (await vscode.window.showTextDocument(inWorkspace(name))).document;
}

export async function closeEditors() {
  while (vscode.window.tabGroups.all.some((group) => group.tabs.length > 0)) {
    await run('workbench.action.revertAndCloseActiveEditor');
  }
}

export function configure(setting, value?) {
  return vscode.workspace.getConfiguration('lamella').update(setting, value, true);
}

/** Polls until `read` gives something truthy. */
export async function until(read) {
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  while (Date.now() < deadline) {
    const value = await read();
    if (value) return value;
    await sleep(50);
  }
  throw new Error(`Waited in vain for ${read}`);
}

export function positionOf(document, part, shift = 0) {
  if (!document.getText().includes(part)) throw new Error(`The text has no "${part}".`);
  return document.positionAt(document.getText().indexOf(part) + shift);
}

export function replace(document, part, text) {
  const range = new vscode.Range(
    positionOf(document, part),
    positionOf(document, part, part.length),
  );
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, range, text);
  return vscode.workspace.applyEdit(edit);
}

export function diagnostic(document, code) {
  return until(() =>
    vscode.languages.getDiagnostics(document.uri).find((one) => one.code === code),
  );
}

/** The labels of the hints on the line where `part` of the text stands. */
export async function hintAt(document, part) {
  const { range } = document.lineAt(positionOf(document, part).line);
  const hints = await run('vscode.executeInlayHintProvider', document.uri, range);
  return hints.map(({ label }) => label).join(' | ');
}
