// Markdown in which the user's text stays text.
import { layOut, type Table } from '../runs/tables';

export function escapeMarkdown(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

/** Columns line up in a code block in every editor, which a Markdown table does not. */
export function markdownTable(table: Table): string {
  const text = layOut(table).join('\n');
  const longestRun = Math.max(2, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longestRun + 1);
  return `${fence}text\n${text}\n${fence}`;
}
