// The preview's panel. There is one, and it follows the problem that is being edited.
import path from 'node:path';
import * as vscode from 'vscode';
import { State, type LanguageClient } from 'vscode-languageclient/node';
import { COMMANDS } from '../../server/protocol';
import { PREVIEW, type Excerpt, type PreviewState } from '../../server/protocol-preview';
import type { Look } from '../../solver/drawing/look';
import { writeWholeFile } from '../../solver/problem/whole-file';
import { activeProblem, LANGUAGE, problemFor } from '../problems';
import { askForFile } from '../save-dialog';
import type { FromPage, ToPage } from './messages';
import { previewPage } from './page';
import { ViewFetcher } from './views';

const VIEW_TYPE = 'lamella.preview';

export class PreviewPanel implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;
  private uri?: vscode.Uri;
  private look?: Look;
  private readonly views: ViewFetcher;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly client: LanguageClient,
  ) {
    this.views = new ViewFetcher(client);
    this.subscriptions = vscode.Disposable.from(
      this.views,
      vscode.commands.registerCommand('lamella.showPreview', (problem) => this.open(problem)),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel, saved?: { uri?: string }) =>
          this.restore(panel, saved?.uri),
      }),
      client.onNotification(PREVIEW.state, (state: PreviewState) => {
        if (state.uri === this.uri?.toString()) this.post({ kind: 'state', state });
      }),
      client.onDidChangeState(() => this.subscribe()),
      vscode.window.onDidChangeActiveTextEditor((editor) => {
        if (this.panel && editor?.document.languageId === LANGUAGE)
          this.follow(editor.document.uri);
      }),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.tellCursor(textEditor)),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  /** How the preview shows this document, if it does. */
  lookOf(document: vscode.TextDocument): Look | undefined {
    return this.panel && this.follows(document) ? this.look : undefined;
  }

  private follows({ uri }: vscode.TextDocument): boolean {
    return uri.toString() === this.uri?.toString();
  }

  private async open(problem: unknown): Promise<void> {
    const document = await problemFor(problem);
    if (!document) return;
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    if (this.panel) this.panel.reveal(undefined, true);
    else this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, 'Preview', beside));
    this.follow(document.uri);
  }

  private async restore(panel: vscode.WebviewPanel, saved: string | undefined): Promise<void> {
    if (this.panel) return void panel.dispose();
    this.adopt(panel);
    const document = activeProblem() ?? (await problemFor(saved).catch(() => undefined));
    if (document) this.follow(document.uri);
  }

  private adopt(panel: vscode.WebviewPanel): void {
    const { webview } = panel;
    const folder = vscode.Uri.joinPath(this.context.extensionUri, 'dist');
    const [script, style] = ['preview.js', 'preview.css'].map((name) =>
      webview.asWebviewUri(vscode.Uri.joinPath(folder, name)).toString(),
    );
    this.panel = panel;
    panel.iconPath = vscode.Uri.joinPath(this.context.extensionUri, 'client', 'media', 'icon.svg');
    webview.options = { enableScripts: true, localResourceRoots: [folder] };
    webview.html = previewPage({ script, style, source: webview.cspSource });
    webview.onDidReceiveMessage((message: FromPage) => this.receive(message));
    panel.onDidDispose(() => {
      this.panel = this.uri = this.look = undefined;
      this.subscribe();
    });
  }

  private follow(uri: vscode.Uri): void {
    if (!this.panel || uri.toString() === this.uri?.toString()) return;
    this.uri = uri;
    this.look = undefined;
    this.panel.title = `Preview ${path.posix.basename(uri.path)}`;
    this.subscribe();
  }

  /** The server answers with the document's state. */
  private subscribe(): void {
    if (this.client.state !== State.Running) return;
    void this.client.sendNotification(PREVIEW.follow, { uri: this.uri?.toString() });
  }

  private post(message: ToPage): void {
    void this.panel?.webview.postMessage(message);
  }

  private tellCursor({ document, selection }: vscode.TextEditor): void {
    const { line, character } = selection.active;
    if (this.follows(document)) this.post({ kind: 'cursor', position: { line, character } });
  }

  private async receive(message: FromPage): Promise<void> {
    const { uri } = this;
    if (!uri) return;
    switch (message.kind) {
      case 'ready':
        return this.subscribe();
      case 'view':
        return this.answer(uri, message);
      case 'look':
        this.look = message.look;
        return;
      case 'reveal':
        return this.reveal(uri, message.range);
      case 'solve':
        return void vscode.commands.executeCommand(COMMANDS.solve, uri);
      case 'csv':
        return saveCsv(uri, message.name, message.text);
    }
  }

  private async answer(uri: vscode.Uri, question: FromPage & { kind: 'view' }): Promise<void> {
    const { id, run, view } = question;
    try {
      this.post({
        kind: 'view',
        id,
        view: await this.views.fetch({ uri: uri.toString(), run, view }),
      });
    } catch (error) {
      this.post({ kind: 'refusal', id, reason: (error as Error).message });
    }
  }

  private async reveal(uri: vscode.Uri, { start }: Excerpt['range']): Promise<void> {
    const open = vscode.window.visibleTextEditors.find(({ document }) => this.follows(document));
    const position = new vscode.Position(start.line, start.character);
    await vscode.window.showTextDocument(uri, {
      viewColumn: open?.viewColumn ?? vscode.ViewColumn.Beside,
      selection: new vscode.Range(position, position),
    });
  }
}

async function saveCsv(problem: vscode.Uri, name: string, text: string): Promise<void> {
  const kind = { name: 'Comma-separated values', extension: 'csv' };
  const target = await askForFile(problem, kind, `-${name}`);
  if (!target) return;
  try {
    writeWholeFile(target.fsPath, [text]);
  } catch (error) {
    void vscode.window.showErrorMessage((error as Error).message);
  }
}
