// Markdown in which the user's text stays text.
import { layOut, type Table } from '../runs/tables';

export function escapeMarkdown(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

/** Columns line up in a code block in every editor, which a Markdown table does not. */
export function markdownTable(table: Table): string {
  return codeBlock(layOut(table).join('\n'), 'text');
}

/** The fence is longer than any run of backticks in the text, which therefore cannot end it. */
export function codeBlock(text: string, language: string): string {
  const longestRun = Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}${language}\n${text}\n${fence}`;
}
