// Finds the problem file that a command is meant for.
import * as vscode from 'vscode';

export const LANGUAGE = 'fep';

/** A menu passes a `Uri`, a CodeLens its text, and the palette or a key nothing. */
export async function problemFor(argument: unknown): Promise<vscode.TextDocument | undefined> {
  const uri = typeof argument === 'string' ? vscode.Uri.parse(argument) : argument;
  if (uri instanceof vscode.Uri) return vscode.workspace.openTextDocument(uri);

  const document = activeProblem();
  if (!document) void vscode.window.showInformationMessage('Open a problem file (.fep) first.');
  return document;
}

/** While the preview has the focus, no text editor is active. */
export function activeProblem(): vscode.TextDocument | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const isInPanel = activeTextEditor?.viewColumn === undefined;
  const editors = activeTextEditor && !isInPanel ? [activeTextEditor] : visibleTextEditors;
  return editors.find((editor) => editor.document.languageId === LANGUAGE)?.document;
}
