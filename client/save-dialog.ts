// Asks where to write a file that belongs to a problem.
import path from 'node:path';
import * as vscode from 'vscode';

export interface FileKind {
  name: string;
  extension: string;
}

/** Proposes the problem's own folder and name, with `suffix` before the extension. */
export async function askForFile(
  problem: vscode.Uri,
  { name, extension }: FileKind,
  suffix = '',
): Promise<vscode.Uri | undefined> {
  const file = `${path.posix.parse(problem.path).name}${suffix}.${extension}`;
  const isUntitled = problem.scheme === 'untitled';
  return vscode.window.showSaveDialog({
    defaultUri: isUntitled ? undefined : vscode.Uri.joinPath(problem, '..', file),
    filters: { [name]: [extension] },
  });
}
