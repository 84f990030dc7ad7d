// Sets spaces and indentation. Line breaks and comments stay where the author put them.
import { blockOf, type Clause } from '../syntax/clauses';
import { lineBreakOf } from '../syntax/insertions';
import { parse } from '../syntax/parse';
import { hasSpaceBefore } from '../syntax/spacing';
import * as T from '../syntax/tokens';
import { is, type Token } from '../syntax/tokens';

interface Line {
  level: number;
  code: string;
  comment?: string;
  followsGap: boolean;
}

/** The formatted text, or nothing if the text has syntax errors. */
export function formatText(text: string, indent = '  '): string | undefined {
  const { tokens, comments, clauses, diagnostics } = parse(text);
  if (diagnostics.length > 0) return undefined;

  const lines = linesOf(text, tokens, comments, new Set(firstTokens(clauses)));
  const codes = lines.map(({ level, code }) => indent.repeat(level) + code);
  const widths = commentColumns(lines, codes);
  const lineBreak = lineBreakOf(text);
  return lines
    .map(({ code, comment = '', followsGap }, index) => {
      const start = code && comment ? codes[index].padEnd(widths[index] + 1) : codes[index];
      return (followsGap ? lineBreak : '') + start + comment + lineBreak;
    })
    .join('');
}

function firstTokens(clauses: Clause[]): Token[] {
  return clauses.flatMap((clause) => [
    clause[0],
    ...clause.flatMap((token) => (is(token, T.Braces) ? firstTokens(blockOf(token).clauses) : [])),
  ]);
}

function linesOf(text: string, tokens: Token[], comments: Token[], starts: Set<Token>): Line[] {
  const lines: Line[] = [];
  const indentation = new Indentation(starts);
  let previous: Token | undefined;
  let index = 0;

  for (const token of [...tokens, ...comments].sort((a, b) => a.start - b.start)) {
    const isComment = is(token, T.Comment);
    if (token.startsLine) {
      const gap = text.slice(previous?.end ?? token.start, token.start);
      const isAtEdge = is(previous, T.OpenBlock) || is(token, T.CloseBlock);
      const followsGap = !isAtEdge && gap.split(/\r\n?|\n/).length > 2;
      lines.push({ level: indentation.of(tokens[index], isComment), code: '', followsGap });
    }
    const line = lines[lines.length - 1];
    previous = token;
    if (isComment) {
      line.comment = token.image.trimEnd();
    } else {
      line.code += (line.code && hasSpaceBefore(tokens, index, true) ? ' ' : '') + token.image;
      indentation.pass(token, line.level);
      index++;
    }
  }
  return lines;
}

/** What is inside a bracket or block goes one level deeper than the line that opened it. */
class Indentation {
  private readonly open: { level: number; clauseLevel: number; isBlock: boolean }[] = [];
  private clauseLevel = 0;

  constructor(private readonly starts: Set<Token>) {}

  /** The level of a line that starts with this token, or with a comment before it. */
  of(token: Token | undefined, isComment: boolean): number {
    const innermost = this.open.at(-1);
    const inside = innermost ? innermost.level + 1 : 0;
    if (is(token, T.Close, T.CloseList, T.CloseBlock)) return isComment ? inside : inside - 1;
    if (!token || this.starts.has(token) || innermost?.isBlock === false) return inside;
    return is(token, T.OpenBlock, T.Semicolon) ? inside : inside + 1;
  }

  pass(token: Token, level: number): void {
    if (this.starts.has(token)) this.clauseLevel = level;
    const { clauseLevel } = this;
    if (is(token, T.Open, T.OpenList)) {
      this.open.push({ level, clauseLevel, isBlock: false });
    } else if (is(token, T.OpenBlock)) {
      const isInList = this.open.at(-1)?.isBlock === false;
      this.open.push({ level: isInList ? level : clauseLevel, clauseLevel, isBlock: true });
    } else if (is(token, T.Close, T.CloseList, T.CloseBlock)) {
      this.clauseLevel = this.open.pop()?.clauseLevel ?? 0;
    }
  }
}

/** The comments after the code of neighbouring lines line up. */
function commentColumns(lines: Line[], codes: string[]): number[] {
  const widths = codes.map((code) => code.length);
  const hasBoth = (index: number): boolean => Boolean(lines[index].code && lines[index].comment);
  const joinsPrevious = (index: number): boolean =>
    hasBoth(index) && hasBoth(index - 1) && !lines[index].followsGap;
  for (let index = 1; index < lines.length; index++) {
    if (joinsPrevious(index)) widths[index] = Math.max(widths[index], widths[index - 1]);
  }
  for (let index = lines.length - 1; index > 0; index--) {
    if (joinsPrevious(index)) widths[index - 1] = widths[index];
  }
  return widths;
}
