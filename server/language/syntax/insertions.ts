// Edits that add a setting or a statement where a person would write it.
import { insertion, type TextEdit } from '../diagnostics';
import type { SyntaxTree } from './parse';
import { statementsOf, type BlockNode, type Statement } from './tree';

/** The order in which statements are usually written. */
const USUAL_ORDER: Statement['kind'][][] = [
  ['physics', 'domain', 'shell'],
  ['material'],
  ['on', 'in', 'at'],
  ['mesh'],
  ['adapt'],
  ['solver'],
];

export function lineBreakOf(text: string): string {
  return text.includes('\r\n') ? '\r\n' : '\n';
}

function endOfLine(text: string, offset: number): number {
  const length = text.slice(offset).search(/[\r\n]/);
  return length < 0 ? text.length : offset + length;
}

/** On lines of their own if the last setting has one. */
export function newSettings(text: string, block: BlockNode, settings: string[]): TextEdit {
  const last = block.settings.at(-1);
  const { start } = block.inside;
  if (!last) return insertion(start, ` ${settings.join('; ')}${text[start] === '}' ? ' ' : ''}`);
  const indent = /[\r\n]([ \t]*)$/.exec(text.slice(block.start, last.start))?.[1];
  const lineEnd = endOfLine(text, last.end);
  if (indent === undefined || lineEnd >= block.end)
    return insertion(last.end, `; ${settings.join('; ')}`);
  return insertion(
    lineEnd,
    settings.map((setting) => lineBreakOf(text) + indent + setting).join(''),
  );
}

/** After the last statement that usually comes before it or is of its kind. */
export function newStatement({ text, statements }: SyntaxTree, statement: string): TextEdit {
  const keyword = /^\w*/.exec(statement)?.[0];
  const rank = USUAL_ORDER.findIndex((kinds) => kinds.some((kind) => kind === keyword));
  const before =
    rank < 0 ? statements : statementsOf(statements, ...USUAL_ORDER.slice(0, rank + 1).flat());
  let offset = endOfLine(text, before.at(-1)?.end ?? text.length);
  for (const { start, end } of statements) {
    if (start < offset && offset < end) offset = endOfLine(text, end);
  }
  return insertion(offset, `\n${statement}`.replaceAll('\n', lineBreakOf(text)));
}
