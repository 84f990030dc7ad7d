// Writes the results of a document to files, after solving it if need be.
import fs from 'node:fs';
import path from 'node:path';
import { URI } from 'vscode-uri';
import { DEFAULT_LOOK, type Look } from '../../../solver/drawing/look';
import { COMMANDS, EXPORT_FORMATS, type ExportFormat } from '../../protocol';
import { resultsCsv } from '../../runs/csv';
import { CallError, checkWritable, writeWhole } from '../../runs/files';
import { findingsOf } from '../../runs/findings';
import { numberedFile, type Run } from '../../runs/run';
import type { ProblemDocument } from '../document';
import type { Server } from '../feature';
import type { Solving } from '../solving';
import { adviceOn } from './status';

interface Order {
  document: ProblemDocument;
  format: ExportFormat;
  file: string;
  look: Look;
}

/** Returns the paths written: none if the solve was cancelled. */
export async function exportResults(
  { solving }: Server,
  document: ProblemDocument,
  [wanted, file, choices]: unknown[],
): Promise<string[]> {
  const format = EXPORT_FORMATS.find((known) => known === wanted);
  if (!format || typeof file !== 'string' || !path.isAbsolute(file)) {
    const formats = EXPORT_FORMATS.join(', ');
    throw new CallError(
      'usage',
      `${COMMANDS.export} needs one of ${formats}, and an absolute path.`,
    );
  }
  if (!document.compilation.isSolvable) throw nothingExported(adviceOn(document));
  checkWritable(file, [URI.parse(document.uri).fsPath, ...document.compilation.files]);

  const look = { ...DEFAULT_LOOK, ...(choices as Partial<Look> | undefined) };
  const order = { document, format, file, look };
  const run = await runFor(order, solving);
  if (run.status === 'cancelled') return [];
  const unwritten = findingsOf(run).find(({ code }) => code === 'unwritable-file');
  if (unwritten) throw new CallError(unwritten.code, unwritten.message);
  const written = run.hasResults ? await write(order, run) : [];
  if (written.length === 0) throw nothingExported(adviceOn(document));
  return written;
}

function nothingExported(reason: string): CallError {
  return new CallError('unsolved', `Nothing was exported. ${reason}`);
}

async function runFor({ document, format, file }: Order, solving: Solving): Promise<Run> {
  if (format === 'vtu' || format === 'matrix') return solving.solve(document, { [format]: file });
  const earlier = document.current?.run;
  return earlier?.kind === 'solve' && earlier.status === 'ok' ? earlier : solving.solve(document);
}

async function write({ document, format, file, look }: Order, run: Run): Promise<string[]> {
  if (format === 'vtu' || format === 'matrix') return filesWrittenBy(run, file);
  if (format === 'csv') {
    writeWhole(file, resultsCsv(run));
    return [file];
  }
  const { writeReport } = await import('../../reports/write');
  if (document.current?.run !== run) throw nothingExported('The problem has changed meanwhile.');
  const { name, compilation } = document;
  const report = { run, name, text: document.text.getText(), compilation, look };
  const { files, fault } = await writeReport(format, file, report);
  if (fault) throw new CallError(fault.code, fault.message);
  return files;
}

function filesWrittenBy(run: Run, file: string): string[] {
  return run.cases
    .flatMap(({ status }, index) =>
      status !== 'ok' ? [] : run.sweep ? numberedFile(file, index) : file,
    )
    .filter((candidate) => fs.existsSync(candidate));
}
