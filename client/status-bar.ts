// The state of the active problem, in the status bar and for the editor's buttons.
import * as vscode from 'vscode';
import { COMMANDS, type DocumentState, type DocumentStatus } from '../server/protocol';
import { activeProblem } from './problems';

export const SHOW_LOG = 'lamella.showLog';

const SOLVE = { command: COMMANDS.solve, tooltip: 'Solve' };
const SHOW_PROBLEMS = { command: 'workbench.actions.view.problems', tooltip: 'Show the problems' };

const LOOKS: Record<DocumentState, { icon: string; command: string; tooltip: string }> = {
  invalid: { icon: 'error', ...SHOW_PROBLEMS },
  unsolved: { icon: 'play', ...SOLVE },
  stale: { icon: 'history', ...SOLVE },
  running: { icon: 'sync~spin', command: COMMANDS.cancel, tooltip: 'Cancel the solve' },
  stopped: { icon: 'debug-pause', ...SOLVE, tooltip: 'Solve to the end' },
  solved: { icon: 'pass', command: SHOW_LOG, tooltip: 'Show the log' },
  missed: { icon: 'warning', ...SHOW_PROBLEMS },
  failed: { icon: 'error', ...SHOW_PROBLEMS },
};

export function registerStatusBar(onStatus: vscode.Event<DocumentStatus>): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Right, 1000);
  item.name = 'Lamella';
  const statuses = new Map<string, DocumentStatus>();

  function update(): void {
    const status = statuses.get(activeProblem()?.uri.toString() ?? '');
    void vscode.commands.executeCommand('setContext', 'lamella.isSolving', status?.isCancellable);
    if (!status) return item.hide();
    const { icon, command, tooltip } = LOOKS[status.state];
    item.text = `$(${icon}) ${status.summary}`;
    item.command = command;
    item.tooltip = `Lamella: ${tooltip}`;
    item.show();
  }

  return vscode.Disposable.from(
    item,
    onStatus((status) => {
      statuses.set(status.uri, status);
      update();
    }),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => statuses.delete(uri.toString())),
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.window.onDidChangeVisibleTextEditors(update),
  );
}
