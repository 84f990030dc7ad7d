// Where the cursor is in the grammar: the text is parsed again with a marker word in its place.
import type { Model } from '../compilation';
import { span, touches, type TextRange } from '../diagnostics';
import { blockOf, type Clause } from '../syntax/clauses';
import { parse } from '../syntax/parse';
import * as T from '../syntax/tokens';
import { is, type Token } from '../syntax/tokens';
import type { Statement } from '../syntax/tree';

/** Reads as a name or a unit, and is near to no keyword. */
const MARKER = 'qqqqqqqq';

export interface Cursor {
  /** The word being typed, in the real text. */
  word: TextRange;
  /** The statement, and in its blocks the settings, that hold the marker. The innermost is last. */
  clauses: Clause[];
  kind: Statement['kind'];
  /** The tokens before the marker in the innermost clause. */
  before: Token[];
  after: Token[];
  /** What the marker is part of: a name, a unit or a text. */
  token: Token;
}

/** Nothing inside a comment or a number. */
export function cursorAt({ tree }: Model, offset: number): Cursor | undefined {
  const isWord = ({ image }: Token): boolean => /^[\p{L}_°%]|^1?\/\p{L}/u.test(image);
  const touched = tree.tokens.filter((token) => touches(token, offset));
  if (touched.some((token) => is(token, T.Numeral) && token.start < offset)) return undefined;
  const word = span(touched.find(isWord) ?? { start: offset, end: offset });

  const marked = parse(tree.text.slice(0, word.start) + MARKER + tree.text.slice(word.end));
  const holdsMarker = ({ start, end }: Token): boolean => start <= word.start && word.start < end;
  const index = marked.clauses.findIndex((clause) => clause.some(holdsMarker));
  if (index < 0) return undefined;

  const clauses = [marked.clauses[index]];
  for (;;) {
    const clause = clauses[clauses.length - 1];
    const position = clause.findIndex(holdsMarker);
    const token = clause[position];
    if (!is(token, T.Braces)) {
      const [before, after] = [clause.slice(0, position), clause.slice(position + 1)];
      const { kind } = marked.statements[index];
      const inQuotes = token.image.startsWith('"') && quotedPart(token, offset);
      return { word: inQuotes || word, clauses, kind, before, after, token };
    }
    const inner = blockOf(token).clauses.find((each) => each.some(holdsMarker));
    if (!inner) return undefined;
    clauses.push(inner);
  }
}

/** What lies between the quotes, in the real text. */
function quotedPart(token: Token, offset: number): TextRange {
  return {
    start: token.start + 1,
    end: is(token, T.Text) ? token.end - MARKER.length - 1 : offset,
  };
}
