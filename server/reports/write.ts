// Writes a recorded run's picture or report, whole or not at all. It is a bundle of its own, which
// only a call for one of them loads.
import { CallError, writeWhole } from '../runs/files';
import { numberedFile } from '../runs/run';
import { SHARPNESS } from './figure';
import { pageOf, type Report } from './page';
import { figureOfCase } from './pictures';
import { renderPng } from './png';

export interface Written {
  files: string[];
  /** What kept the rest from being written. An error's class would not carry across bundles. */
  fault?: { code: string; message: string };
}

export async function writeReport(
  format: 'png' | 'html',
  file: string,
  report: Report,
): Promise<Written> {
  const files: string[] = [];
  try {
    for await (const [name, content] of contentsOf(format, file, report)) {
      writeWhole(name, content);
      files.push(name);
    }
    return { files };
  } catch (error) {
    if (!(error instanceof CallError)) throw error;
    return { files, fault: { code: error.code, message: error.message } };
  }
}

/** A sweep has one page, but a picture for each case that has a solution. */
async function* contentsOf(
  format: 'png' | 'html',
  file: string,
  report: Report,
): AsyncGenerator<[string, string | Uint8Array]> {
  const { run, name, look } = report;
  if (format === 'html') {
    yield [file, await pageOf(report)];
    return;
  }
  for (const [index, state] of run.cases.entries()) {
    if (state.steps.length === 0) continue;
    const png = await renderPng(await figureOfCase(state, name, look), SHARPNESS);
    yield [run.sweep ? numberedFile(file, index) : file, png];
  }
}
