// `lamella format`: lays out problem files in place.
import { formatText } from '../language';
import { CallError, writeWhole } from '../runs/files';
import { EXIT, type FormatFlags } from './call';
import { messageOf, printMessages } from './output';
import { Source } from './source';

export function format(files: string[], flags: FormatFlags): number {
  const exitCodes = files.map((file) => {
    try {
      return formatFile(new Source(file), flags);
    } catch (error) {
      if (!(error instanceof CallError)) throw error;
      printMessages([messageOf(error, file)]);
      return EXIT.wrongInput;
    }
  });
  return Math.max(...exitCodes);
}

function formatFile(source: Source, { check }: FormatFlags): number {
  const formatted = formatText(source.text);
  if (formatted === undefined) {
    printMessages(source.messages().filter(({ severity }) => severity === 'error'));
    process.stdout.write(`${source.file}: left as it is, for its syntax errors\n`);
    return EXIT.wrongInput;
  }
  if (formatted === source.text) return EXIT.done;
  if (!check) writeWhole(source.file, formatted);
  process.stdout.write(`${source.file}: ${check ? 'not formatted' : 'formatted'}\n`);
  return check ? EXIT.failed : EXIT.done;
}
