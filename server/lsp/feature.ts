// How a feature joins the server: one function, listed in server.ts.
import type { ClientCapabilities, Connection, ServerCapabilities } from 'vscode-languageserver';
import type { InitializationOptions } from '../protocol';
import type { SolverPool } from '../runs/pool';
import type { Documents } from './documents';
import type { Solving } from './solving';

export interface Server {
  connection: Connection;
  client: ClientCapabilities;
  options: InitializationOptions;
  documents: Documents;
  solving: Solving;
  pool: SolverPool;
}

/** Registers its handlers, and returns the capabilities that they add. */
export type Feature = (server: Server) => ServerCapabilities;
