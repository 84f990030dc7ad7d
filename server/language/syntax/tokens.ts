import { createToken, Lexer, type IToken, type TokenType } from 'chevrotain';
import type { TextRange } from '../diagnostics';

export interface Token extends IToken, TextRange {
  startsLine: boolean;
}

function abstract(name: string, label: string, categories: TokenType[] = []): TokenType {
  return createToken({ name, label, categories, pattern: Lexer.NA });
}

function sign(name: string, text: string, categories: TokenType[] = []): TokenType {
  return createToken({ name, label: `\`${text}\``, categories, pattern: text });
}

/** Chevrotain drops the `u` flag of a pattern, so such a pattern runs as a function. */
function unicode(name: string, label: string, pattern: RegExp): TokenType {
  const match = (text: string, offset: number): RegExpExecArray | null => {
    pattern.lastIndex = offset;
    return pattern.exec(text);
  };
  return createToken({ name, label, pattern: match, line_breaks: false });
}

const NAME_PATTERN = /[\p{L}_][\p{L}\p{M}\p{Nd}_]*/uy;

export const Infix = abstract('Infix', 'an operator');
export const Prefix = abstract('Prefix', 'a sign');
export const RegionWord = abstract('RegionWord', '`on` or `in`');

const Space = createToken({
  name: 'Space',
  pattern: /[ \t\f\v\u00a0\u2000-\u200b\u202f\u205f\u2060\u3000\ufeff]+/,
  group: Lexer.SKIPPED,
});
export const LineEnd = createToken({ name: 'LineEnd', pattern: /\r\n?|\n/ });
export const Comment = createToken({ name: 'Comment', pattern: /#[^\r\n]*/ });
export const Name = unicode('Name', 'a name', NAME_PATTERN);
export const Numeral = createToken({
  name: 'Numeral',
  label: 'a number',
  pattern: /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][+-]?\d+)?/,
});
export const Text = createToken({ name: 'Text', label: 'a text', pattern: /"[^"\r\n]*"/ });

export const Open = sign('Open', '(');
export const Close = sign('Close', ')');
export const OpenList = sign('OpenList', '[');
export const CloseList = sign('CloseList', ']');
export const OpenBlock = sign('OpenBlock', '{');
export const CloseBlock = sign('CloseBlock', '}');
export const Comma = sign('Comma', ',');
export const Semicolon = sign('Semicolon', ';');
export const Equals = sign('Equals', '=');
export const Dot = sign('Dot', '.');
export const Caret = sign('Caret', '^');
export const Percent = sign('Percent', '%');
export const Sign = createToken({ name: 'Sign', pattern: /[+-]/, categories: [Infix, Prefix] });
export const Operator = createToken({
  name: 'Operator',
  pattern: /[=!<>]=|\.\.|[<>*/&]/,
  categories: [Infix],
});

/** What other languages write, and the rest of a line after a lone quote. No rule takes it. */
export const Foreign = createToken({
  name: 'Foreign',
  pattern: /\/\/[^\r\n]*|\*\*|&&|\|\||<>|=[<>]|===|:=|"[^\r\n{}()]*|⁻?[⁰¹²³⁴-⁹]+/,
});
export const Stray = unicode('Stray', 'a character', /[^]/uy);

/** The tokens that later passes make. */
export const UnitText = abstract('UnitText', 'a unit');
export const Braces = abstract('Braces', '`{`');
export const LeadingOperator = abstract('LeadingOperator', 'an operator');

function keyword(word: string, ...categories: TokenType[]): TokenType {
  return abstract(`${word}Keyword`, `\`${word}\``, categories);
}

/** These are never names. */
export const RESERVED = {
  if: keyword('if'),
  then: keyword('then'),
  else: keyword('else'),
  and: keyword('and', Infix),
  or: keyword('or', Infix),
  not: keyword('not', Prefix),
};

/** These are keywords after a value, and names elsewhere. */
export const CONNECTIVES = {
  at: keyword('at'),
  on: keyword('on', RegionWord),
  in: keyword('in', RegionWord),
  as: keyword('as'),
  within: keyword('within'),
};

/** These are keywords at the start of a statement. */
export const STARTERS = {
  physics: keyword('physics'),
  let: keyword('let'),
  domain: keyword('domain'),
  shell: keyword('shell'),
  material: keyword('material'),
  on: CONNECTIVES.on,
  in: CONNECTIVES.in,
  at: CONNECTIVES.at,
  mesh: keyword('mesh'),
  adapt: keyword('adapt'),
  solver: keyword('solver'),
  exact: keyword('exact'),
  report: keyword('report'),
  expect: keyword('expect'),
  sweep: keyword('sweep'),
  compare: keyword('compare'),
};

export type Starter = keyof typeof STARTERS;

export function keywordIn(table: Record<string, TokenType>, word: string): TokenType | undefined {
  return Object.hasOwn(table, word) ? table[word] : undefined;
}

export function isKeyword(word: string): boolean {
  return [RESERVED, CONNECTIVES, STARTERS].some((table) => Object.hasOwn(table, word));
}

/** In the order in which the lexer tries them. */
export const LEXED = [
  ...[Space, Open, Close, Comma, Numeral, Name, LineEnd, Sign, Text, Foreign, Operator, Equals],
  ...[OpenBlock, CloseBlock, Semicolon, Comment, Caret, Dot, OpenList, CloseList, Percent, Stray],
];

export const ALL_TOKENS = [
  ...new Set([
    ...LEXED,
    ...[Infix, Prefix, RegionWord, UnitText, Braces, LeadingOperator],
    ...[RESERVED, CONNECTIVES, STARTERS].flatMap((table) => Object.values(table)),
  ]),
];

export function makeToken(
  type: TokenType,
  image: string,
  start: number,
  startsLine = false,
): Token {
  const end = start + image.length;
  const tokenTypeIdx = type.tokenTypeIdx ?? 0;
  return { image, start, end, startOffset: start, tokenType: type, tokenTypeIdx, startsLine };
}

export function retype(token: Token, type: TokenType): void {
  token.tokenType = type;
  token.tokenTypeIdx = type.tokenTypeIdx ?? 0;
}

export function is(token: Token | undefined, ...types: TokenType[]): boolean {
  return token !== undefined && types.includes(token.tokenType);
}

const VALUE_ENDS = new Set([Name, Numeral, UnitText, Close, CloseList, Text, Percent]);

export function endsValue(token: Token | undefined): boolean {
  return token !== undefined && VALUE_ENDS.has(token.tokenType);
}

/** By how much a token changes the number of open brackets. */
export function bracketStep({ tokenType }: Token): number {
  if (tokenType === Open || tokenType === OpenList) return 1;
  return tokenType === Close || tokenType === CloseList ? -1 : 0;
}

/** The index of the first token that ends at this offset or later. */
export function tokenIndexAt(tokens: readonly Token[], offset: number): number {
  let [low, high] = [0, tokens.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (tokens[middle].end < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}
