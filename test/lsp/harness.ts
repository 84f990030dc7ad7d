// An editor's side of a real connection to `lamella lsp --stdio`. Needs `npm run build`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { bin } from '../../package.json';

const PATIENCE_MILLISECONDS = 60_000;

const CAPABILITIES = {
  workspace: {
    configuration: true,
    inlayHint: { refreshSupport: true },
    codeLens: { refreshSupport: true },
  },
  window: { workDoneProgress: true },
};

export class Editor {
  /** Every notification and request from the server, in order. */
  readonly received = [];
  readonly folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'lamella test ')));
  readonly server;
  readonly connection;
  serverCapabilities;
  private settings;
  private readonly waiting = new Set<() => void>();
  private opened = 0;

  private constructor(launcher, environment) {
    const [program, ...words] = [...launcher, process.execPath, bin.lamella, 'lsp', '--stdio'];
    const env = { ...process.env, ...environment };
    this.server = spawn(program, words, { env, stdio: ['pipe', 'pipe', 'inherit'] });
    this.connection = createMessageConnection(this.server.stdout, this.server.stdin);
  }

  /** Live solving is off unless `settings` say otherwise. `launcher` goes before the command. */
  static async start({
    settings = {},
    options = {},
    capabilities = {},
    launcher = [],
    environment = {},
  } = {}) {
    const editor = new Editor(launcher, environment);
    editor.settings = { live: { mode: 'off' }, ...settings };
    editor.connection.onNotification((method, params) => editor.receive(method, params));
    editor.connection.onRequest((method, params) => {
      editor.receive(method, params);
      return method === 'workspace/configuration' ? [editor.settings] : null;
    });
    editor.connection.onUnhandledProgress((params) => editor.receive('$/progress', params));
    editor.connection.listen();
    const answer = await editor.request('initialize', {
      processId: process.pid,
      rootUri: null,
      capabilities: { ...CAPABILITIES, ...capabilities },
      initializationOptions: { showsStatus: true, ...options },
    });
    editor.serverCapabilities = answer.capabilities;
    await editor.notify('initialized', {});
    return editor;
  }

  request(method, params) {
    return this.connection.sendRequest(method, params);
  }

  notify(method, params) {
    return this.connection.sendNotification(method, params);
  }

  configure(settings) {
    this.settings = { ...this.settings, ...settings };
    return this.notify('workspace/didChangeConfiguration', { settings: null });
  }

  open(text, name = `problem ${++this.opened}.fep`) {
    return this.openAt(pathToFileURL(path.join(this.folder, name)).href, text);
  }

  openAt(uri, text) {
    const textDocument = { uri, languageId: 'fep', version: 1, text };
    void this.notify('textDocument/didOpen', { textDocument });
    return new OpenFile(this, TextDocument.create(uri, 'fep', 1, text));
  }

  /** The parameters of all messages of one kind so far. */
  messages(method) {
    return this.received.filter((message) => message.method === method).map(({ params }) => params);
  }

  /** Tries `read` again after each message from the server, until it gives something truthy. */
  async until(read) {
    const deadline = Date.now() + PATIENCE_MILLISECONDS;
    while (Date.now() < deadline) {
      const count = this.received.length;
      const value = await read();
      if (value) return value;
      if (this.received.length === count) await this.nextMessage(deadline - Date.now());
    }
    const last = JSON.stringify(this.received.slice(-4), null, 1);
    throw new Error(`Waited in vain for ${read}. The last messages: ${last}`);
  }

  async stop() {
    if (this.server.exitCode === null && this.server.signalCode === null) {
      await this.connection.sendRequest('shutdown');
      await Promise.all([once(this.server, 'exit'), this.connection.sendNotification('exit')]);
    }
    this.connection.dispose();
    fs.rmSync(this.folder, { recursive: true, force: true });
  }

  private nextMessage(milliseconds) {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, milliseconds);
      this.waiting.add(() => resolve(clearTimeout(timer)));
    });
  }

  private receive(method, params) {
    this.received.push({ method, params });
    for (const wake of this.waiting) wake();
    this.waiting.clear();
  }
}

class OpenFile {
  constructor(
    readonly editor: Editor,
    readonly document: TextDocument,
  ) {}

  get uri() {
    return this.document.uri;
  }

  get text() {
    return this.document.getText();
  }

  /** The position of the first `part` of the text, plus `shift` characters. */
  positionOf(part, shift = 0) {
    if (!this.text.includes(part)) throw new Error(`The text has no "${part}".`);
    return this.document.positionAt(this.text.indexOf(part) + shift);
  }

  replace(part, text) {
    const range = { start: this.positionOf(part), end: this.positionOf(part, part.length) };
    this.change({ range, text });
  }

  change(...contentChanges) {
    const version = this.document.version + 1;
    TextDocument.update(this.document, contentChanges, version);
    const textDocument = { uri: this.uri, version };
    void this.editor.notify('textDocument/didChange', { textDocument, contentChanges });
  }

  save() {
    return this.editor.notify('textDocument/didSave', { textDocument: { uri: this.uri } });
  }

  close() {
    return this.editor.notify('textDocument/didClose', { textDocument: { uri: this.uri } });
  }

  /** A request about this file, such as `textDocument/hover`. */
  request(method, params = {}) {
    return this.editor.request(method, { textDocument: { uri: this.uri }, ...params });
  }

  command(command, ...rest) {
    const params = { command, arguments: [this.uri, ...rest] };
    return this.editor.request('workspace/executeCommand', params);
  }

  /** Resolves with the status when the solve has ended. */
  solve() {
    return this.command('lamella.solve');
  }

  /** The first list for the present text that `isReady` accepts. */
  diagnostics(isReady = (list) => Boolean(list)) {
    return this.editor.until(() => {
      const last = this.last('textDocument/publishDiagnostics');
      return (
        last?.version === this.document.version && isReady(last.diagnostics) && last.diagnostics
      );
    });
  }

  diagnostic(code) {
    const find = (list) => list.find((diagnostic) => diagnostic.code === code);
    return this.diagnostics(find).then(find);
  }

  async reaches(state) {
    await this.diagnostics();
    return this.editor.until(() => {
      const status = this.last('lamella/status');
      return status?.state === state && status;
    });
  }

  hints() {
    const end = { line: this.document.lineCount, character: 0 };
    return this.request('textDocument/inlayHint', {
      range: { start: { line: 0, character: 0 }, end },
    });
  }

  /** The labels of the hints on the line where `part` of the text stands. */
  async hintAt(part) {
    const { line } = this.positionOf(part);
    const hints = (await this.hints()).filter(({ position }) => position.line === line);
    return hints.map(({ label }) => label).join(' | ');
  }

  private last(method) {
    return this.editor.messages(method).findLast(({ uri }) => uri === this.uri);
  }
}
