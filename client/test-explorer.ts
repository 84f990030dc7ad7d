// Every `expect` line is a test. Running one solves its file.
import path from 'node:path';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import {
  COMMANDS,
  EXPECTATIONS_REQUEST,
  type DocumentStatus,
  type ExpectationStatus,
} from '../server/protocol';

const PROBLEM_FILES = '**/*.fep';

export function registerTestExplorer(
  client: LanguageClient,
  onStatus: vscode.Event<DocumentStatus>,
): vscode.Disposable {
  const controller = vscode.tests.createTestController('lamella', 'Lamella');
  const explorer = new TestExplorer(controller, client);
  controller.resolveHandler = controller.refreshHandler = () => explorer.discoverAll();
  controller.createRunProfile('Solve', vscode.TestRunProfileKind.Run, (request, token) =>
    explorer.run(request, token),
  );
  const watcher = vscode.workspace.createFileSystemWatcher(PROBLEM_FILES);
  return vscode.Disposable.from(
    controller,
    watcher,
    watcher.onDidCreate((uri) => explorer.discover(uri)),
    watcher.onDidChange((uri) => explorer.discover(uri)),
    watcher.onDidDelete((uri) => explorer.discover(uri)),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => explorer.revert(uri)),
    onStatus((status) => explorer.update(status)),
  );
}

class TestExplorer {
  private lastNews?: string;

  constructor(
    private readonly controller: vscode.TestController,
    private readonly client: LanguageClient,
  ) {}

  async discoverAll(): Promise<void> {
    for (const uri of await vscode.workspace.findFiles(PROBLEM_FILES)) await this.discover(uri);
  }

  async discover(uri: vscode.Uri): Promise<void> {
    const request = { uri: uri.toString() };
    const expectations = await this.client
      .sendRequest<ExpectationStatus[]>(EXPECTATIONS_REQUEST, request)
      // A file that cannot be read has no tests.
      .catch(() => []);
    this.list(uri, expectations);
  }

  /** Closing a file may have dropped edits, or the whole of an untitled one. */
  revert(uri: vscode.Uri): void {
    if (!this.controller.items.get(uri.toString())) return;
    this.lastNews = undefined;
    const isInWorkspace = uri.scheme === 'file' && vscode.workspace.getWorkspaceFolder(uri);
    if (isInWorkspace) void this.discover(uri);
    else this.list(uri, []);
  }

  update({ uri, expectations }: DocumentStatus): void {
    // A running solve sends many statuses that differ only in its progress.
    const news = JSON.stringify([uri, expectations]);
    if (news === this.lastNews) return;
    this.lastNews = news;
    const file = this.list(vscode.Uri.parse(uri), expectations);
    if (file && expectations.some(({ result }) => !result))
      this.controller.invalidateTestResults(file);
  }

  async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    const run = this.controller.createTestRun(request);
    const isAmong = (test: vscode.TestItem, items: readonly vscode.TestItem[]): boolean =>
      items.some(({ id }) => id === test.id || id === test.parent?.id);
    const isWanted = (test: vscode.TestItem): boolean =>
      (!request.include || isAmong(test, request.include)) && !isAmong(test, request.exclude ?? []);
    try {
      for (const [uri, file] of [...this.controller.items]) {
        const tests = [...file.children].map(([, test]) => test).filter(isWanted);
        if (tests.length === 0 || token.isCancellationRequested) continue;
        for (const test of tests) run.started(test);
        const status = await solve(uri, token);
        for (const test of tests) record(run, test, status);
      }
    } finally {
      run.end();
    }
  }

  /** Items that are already there stay, and with them their results. */
  private list(uri: vscode.Uri, expectations: ExpectationStatus[]): vscode.TestItem | undefined {
    const { controller } = this;
    const id = uri.toString();
    if (expectations.length === 0) {
      controller.items.delete(id);
      return undefined;
    }
    const file =
      controller.items.get(id) ?? controller.createTestItem(id, path.posix.basename(uri.path), uri);
    controller.items.add(file);
    const ids = testIds(id, expectations);
    const tests = expectations.map(({ label, range }, index) => {
      const test =
        file.children.get(ids[index]) ?? controller.createTestItem(ids[index], label, uri);
      test.range = this.client.protocol2CodeConverter.asRange(range);
      return test;
    });
    file.children.replace(tests);
    return file;
  }
}

/** A test is known by its text, so that a result never passes to another statement. */
function testIds(uri: string, expectations: ExpectationStatus[]): string[] {
  const repeats = new Map<string, number>();
  return expectations.map(({ label }) => {
    repeats.set(label, (repeats.get(label) ?? 0) + 1);
    return `${uri} ${repeats.get(label)} ${label}`;
  });
}

async function solve(uri: string, token: vscode.CancellationToken): Promise<DocumentStatus> {
  const cancellation = token.onCancellationRequested(() =>
    vscode.commands.executeCommand(COMMANDS.cancel, uri),
  );
  try {
    return await vscode.commands.executeCommand<DocumentStatus>(COMMANDS.solve, uri);
  } finally {
    cancellation.dispose();
  }
}

function record(run: vscode.TestRun, test: vscode.TestItem, status: DocumentStatus): void {
  const index = testIds(status.uri, status.expectations).indexOf(test.id);
  const result = index < 0 ? undefined : status.expectations[index].result;
  const detail = result?.detail ?? `Not checked. ${status.summary}.`;
  const message = new vscode.TestMessage(detail);
  if (test.uri && test.range) message.location = new vscode.Location(test.uri, test.range);

  const mark = result ? (result.passed ? '✓' : '✗') : '?';
  run.appendOutput(`${mark} ${test.parent?.label}: ${detail}\r\n`, undefined, test);

  if (result?.passed) run.passed(test);
  else if (result) run.failed(test, message);
  else if (status.state === 'invalid' || status.state === 'failed') run.errored(test, message);
  else run.skipped(test);
}
