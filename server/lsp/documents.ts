// The open documents, and the news of them that features listen to.
import path from 'node:path';
import { Emitter, type Connection } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { ProblemDocument } from './document';

/** A running solve has news far more often than anybody can read it. */
const NEWS_MILLISECONDS = 40;

export class Documents {
  private readonly open = new Map<string, ProblemDocument>();
  private readonly unsettled = new Set<ProblemDocument>();
  private readonly withNews = new Set<ProblemDocument>();
  private readonly edited = new Emitter<ProblemDocument>();
  private readonly changed = new Emitter<ProblemDocument>();
  private readonly saved = new Emitter<ProblemDocument>();
  private readonly closed = new Emitter<ProblemDocument>();

  /** A document was opened, edited or invalidated. */
  readonly onEdit = this.edited.event;
  /** The same, or one of its runs has news. */
  readonly onChange = this.changed.event;
  readonly onSave = this.saved.event;
  readonly onClose = this.closed.event;

  constructor(
    connection: Connection,
    private readonly workspaceUri?: string,
  ) {
    connection.onDidOpenTextDocument(({ textDocument: { uri, languageId, version, text } }) => {
      this.close(uri);
      const content = TextDocument.create(uri, languageId, version, text);
      const document = new ProblemDocument(content, this.folderOf(uri));
      this.open.set(uri, document);
      this.settleSoon(document);
    });
    connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
      const document = this.get(uri);
      document?.edit(contentChanges, version);
      if (document) this.settleSoon(document);
    });
    connection.onDidSaveTextDocument(({ textDocument: { uri } }) => {
      const document = this.get(uri);
      if (document) this.saved.fire(document);
    });
    connection.onDidCloseTextDocument(({ textDocument: { uri } }) => this.close(uri));
  }

  get(uri: string): ProblemDocument | undefined {
    return this.open.get(uri);
  }

  all(): ProblemDocument[] {
    return [...this.open.values()];
  }

  invalidate(document: ProblemDocument): void {
    document.invalidate();
    this.settleSoon(document);
  }

  /** Tells the listeners that a run has news: at once, or together with what follows shortly. */
  announce(document: ProblemDocument, isUrgent: boolean): void {
    if (this.get(document.uri) !== document) return;
    if (isUrgent) {
      this.withNews.delete(document);
      this.changed.fire(document);
    } else if (!this.withNews.has(document)) {
      this.withNews.add(document);
      setTimeout(
        () => this.withNews.has(document) && this.announce(document, true),
        NEWS_MILLISECONDS,
      );
    }
  }

  /** A text that has never been saved counts as lying in the workspace. */
  private folderOf(uri: string): string {
    const { scheme, fsPath } = URI.parse(uri);
    if (scheme === 'file') return path.dirname(fsPath);
    return this.workspaceUri ? URI.parse(this.workspaceUri).fsPath : process.cwd();
  }

  /** Keystrokes that have queued up are compiled together. */
  private settleSoon(document: ProblemDocument): void {
    if (this.unsettled.has(document)) return;
    this.unsettled.add(document);
    setTimeout(() => {
      if (!this.unsettled.delete(document)) return;
      this.edited.fire(document);
      this.announce(document, true);
    });
  }

  private close(uri: string): void {
    const document = this.get(uri);
    if (!document) return;
    this.open.delete(uri);
    this.unsettled.delete(document);
    this.withNews.delete(document);
    document.keep(undefined, undefined);
    this.closed.fire(document);
  }
}
