// Solve, Cancel and Export.
import fs from 'node:fs';
import path from 'node:path';
import {
  ErrorCodes,
  LSPErrorCodes,
  MessageType,
  ResponseError,
  ShowMessageNotification,
} from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { DEFAULT_LOOK, type Look } from '../../solver/drawing/look';
import { COMMANDS, type DocumentStatus } from '../protocol';
import { resultsCsv } from '../runs/csv';
import { CallError, checkWritable, writeWhole } from '../runs/files';
import { numberedFile, type Run } from '../runs/run';
import type { ProblemDocument } from './document';
import type { Feature, Server } from './feature';
import { statusOf } from './status';

export const commands: Feature = (server) => {
  server.connection.onExecuteCommand(async ({ command, arguments: given }) => {
    const [uri, format, file, look] = (given ?? []) as unknown[];
    const document = server.documents.get(String(uri));
    if (!document) throw invalid(`${command} needs the URI of an open problem file.`);
    try {
      if (command === COMMANDS.solve) return await solve(server, document);
      if (command === COMMANDS.export)
        return await exportResults(server, document, format, file, look);
      if (command !== COMMANDS.cancel) throw invalid(`There is no command ${command}.`);
      if (document.latest?.run.kind === 'solve') document.latest.run.cancel();
      return null;
    } catch (error) {
      if (!(error instanceof CallError)) throw error;
      throw new ResponseError(LSPErrorCodes.RequestFailed, error.message);
    }
  });
  return { executeCommandProvider: { commands: Object.values(COMMANDS) } };
};

function invalid(message: string): ResponseError {
  return new ResponseError(ErrorCodes.InvalidParams, message);
}

async function solve(server: Server, document: ProblemDocument): Promise<DocumentStatus> {
  if (document.compilation.isSolvable) {
    await server.solving.solve(document);
  } else {
    const message = `Nothing was solved. ${firstError(document)}`;
    void server.connection.sendNotification(ShowMessageNotification.type, {
      type: MessageType.Warning,
      message,
    });
  }
  return statusOf(document);
}

/** Names no text of the user's, since a notification would turn parts of it into links. */
function firstError(document: ProblemDocument): string {
  const error = document.diagnostics.find(({ severity }) => severity === 'error');
  if (!error) return 'See the Problems panel.';
  return `Mend the error on line ${document.toRange(error.range).start.line + 1} first.`;
}

async function exportResults(
  { solving }: Server,
  document: ProblemDocument,
  format: unknown,
  file: unknown,
  look: unknown,
): Promise<string[]> {
  const isPicture = format === 'png' || format === 'html';
  const isKnown = isPicture || format === 'csv' || format === 'vtu' || format === 'matrix';
  if (!isKnown || typeof file !== 'string' || !path.isAbsolute(file)) {
    throw invalid(
      `${COMMANDS.export} needs one of csv, vtu, matrix, png and html, and an absolute path.`,
    );
  }
  const refusal = (): CallError =>
    new CallError('unsolved', `Nothing was exported. ${firstError(document)}`);
  if (!document.compilation.isSolvable) throw refusal();
  checkWritable(file, [URI.parse(document.uri).fsPath, ...document.compilation.files]);

  const earlier = document.current?.run;
  const isOfRun = isPicture || format === 'csv';
  const canReuse = isOfRun && earlier?.kind === 'solve' && earlier.status === 'ok';
  const exports = isOfRun ? undefined : { [format]: file };
  const run = canReuse ? earlier : await solving.solve(document, exports);
  if (run.status === 'cancelled') return [];
  const written = isPicture
    ? await writePictures(document, run, format, file, look)
    : format === 'csv'
      ? writeCsv(run, file)
      : filesWrittenBy(run, file);
  if (written.length === 0) throw refusal();
  return written;
}

async function writePictures(
  document: ProblemDocument,
  run: Run,
  format: 'png' | 'html',
  file: string,
  given: unknown,
): Promise<string[]> {
  const { writeReport } = await import('../reports/write');
  if (document.current?.run !== run) {
    throw new CallError(
      'unsolved',
      'Nothing was exported, since the problem has changed meanwhile.',
    );
  }
  const { name, compilation } = document;
  const look = { ...DEFAULT_LOOK, ...(given as Partial<Look> | undefined) };
  const report = { run, name, text: document.text.getText(), compilation, look };
  const { files, fault } = await writeReport(format, file, report);
  if (fault) throw new CallError(fault.code, fault.message);
  return files;
}

function writeCsv(run: Run, file: string): string[] {
  if (!run.hasResults) return [];
  writeWhole(file, resultsCsv(run));
  return [file];
}

function filesWrittenBy(run: Run, file: string): string[] {
  return run.cases
    .flatMap(({ status }, index) =>
      status !== 'ok' ? [] : run.sweep ? numberedFile(file, index) : file,
    )
    .filter((candidate) => fs.existsSync(candidate));
}
