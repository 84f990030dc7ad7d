// Wires the documents, the solver processes and the features to a connection.
import {
  TextDocumentSyncKind,
  type Connection,
  type InitializeResult,
  type ServerCapabilities,
} from 'vscode-languageserver';
import { version } from '../../package.json';
import type { InitializationOptions } from '../protocol';
import { SolverPool } from '../runs/pool';
import { codeActions } from './code-actions';
import { codeLenses } from './code-lenses';
import { commands } from './commands';
import { completion } from './completion';
import { diagnostics } from './diagnostics';
import { Documents } from './documents';
import type { Feature, Server } from './feature';
import { folding } from './folding';
import { formatting } from './formatting';
import { hover } from './hover';
import { inlayHints } from './inlay-hints';
import { log } from './log';
import { navigation } from './navigation';
import { outline } from './outline';
import { preview } from './preview';
import { progress } from './progress';
import { rename } from './rename';
import { semanticTokens } from './semantic-tokens';
import { Settings } from './settings';
import { signatureHelp } from './signature-help';
import { Solving } from './solving';
import { status } from './status';
import { watchedFiles } from './watched-files';

const FEATURES: Feature[] = [
  // The language
  completion,
  hover,
  signatureHelp,
  navigation,
  rename,
  codeActions,
  outline,
  folding,
  semanticTokens,
  formatting,
  // Solving and its results
  diagnostics,
  codeLenses,
  commands,
  progress,
  inlayHints,
  status,
  log,
  watchedFiles,
  preview,
];

export function serve(connection: Connection): void {
  const pool = new SolverPool({ keepWarm: true });
  connection.onShutdown(() => pool.close());

  connection.onInitialize((parameters): InitializeResult => {
    const client = parameters.capabilities;
    const options = (parameters.initializationOptions ?? {}) as InitializationOptions;
    const documents = new Documents(connection, parameters.workspaceFolders?.at(0)?.uri);
    const solving = new Solving(documents, pool, new Settings(connection, client, options));
    const server: Server = { connection, client, options, documents, solving, pool };

    const capabilities: ServerCapabilities = {
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    };
    for (const feature of FEATURES) Object.assign(capabilities, feature(server));
    return { capabilities, serverInfo: { name: 'lamella', version } };
  });
  connection.listen();
}
