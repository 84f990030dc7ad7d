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
import { codeActions } from './editing/code-actions';
import { codeLenses } from './results/code-lenses';
import { commands } from './results/commands';
import { completion } from './editing/completion';
import { diagnostics } from './results/diagnostics';
import { Documents } from './documents';
import type { Feature, Server } from './feature';
import { folding } from './editing/folding';
import { formatting } from './editing/formatting';
import { hover } from './editing/hover';
import { inlayHints } from './results/inlay-hints';
import { log } from './results/log';
import { navigation } from './editing/navigation';
import { outline } from './editing/outline';
import { preview } from './results/preview';
import { progress } from './results/progress';
import { rename } from './editing/rename';
import { semanticTokens } from './editing/semantic-tokens';
import { Settings } from './settings';
import { signatureHelp } from './editing/signature-help';
import { Solving } from './solving';
import { status } from './results/status';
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
