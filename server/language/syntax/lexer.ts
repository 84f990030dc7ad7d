import { Lexer } from 'chevrotain';
import { scanUnit, type UnitPart } from '../units/notation';
import { isUnitWord } from '../units/table';
import * as T from './tokens';
import type { Token } from './tokens';

const lexer = new Lexer(T.LEXED, {
  positionTracking: 'onlyOffset',
  safeMode: true,
  skipValidations: true,
});

export interface Lexed {
  tokens: Token[];
  comments: Token[];
}

/** The tokens of the text from an offset on. Every character is part of one, or is a space. */
export function tokenise(written: string, from = 0): Lexed {
  const text = withPlainSigns(written);
  const lexed: Lexed = { tokens: [], comments: [] };
  const { tokens } = lexed;
  let startsLine = true;

  for (const { tokenType, image, startOffset } of lexer.tokenize(text.slice(from)).tokens) {
    const start = from + startOffset;
    const isInsideUnit = start < (tokens.at(-1)?.end ?? 0);
    if (isInsideUnit) continue;

    if (tokenType === T.LineEnd) {
      startsLine = true;
    } else if (tokenType === T.Comment) {
      lexed.comments.push(T.makeToken(tokenType, image, start, startsLine));
    } else {
      const unit = unitAt(text, start, tokens, startsLine);
      const type = (tokenType === T.Name && T.keywordIn(T.RESERVED, image)) || tokenType;
      tokens.push(T.makeToken(unit ? T.UnitText : type, unit ?? image, start, startsLine));
      startsLine = false;
    }
  }
  return lexed;
}

const TYPOGRAPHIC = /[−“„]/;
/** Comments and texts come first, so that what they hold is passed over. */
const SIGNS_IN_CODE = /#.*|"[^"\n]*"|[“„]([^“”"\n]*)[”“]|−/g;

/** A word processor's minus and its pairs of quotes have but one meaning. Offsets stay as they are. */
function withPlainSigns(text: string): string {
  if (!TYPOGRAPHIC.test(text)) return text;
  return text.replace(SIGNS_IN_CODE, (match, quoted?: string) => {
    if (quoted !== undefined) return `"${quoted}"`;
    return match === '−' ? '-' : match;
  });
}

/** The unit that starts here, if one may: after a number, or after the `as` of a report. */
function unitAt(
  text: string,
  start: number,
  before: Token[],
  startsLine: boolean,
): string | undefined {
  const previous = before.at(-1);
  const followsAs = previous?.image === 'as' && T.endsValue(before.at(-2));
  const followsNumber = previous?.tokenType === T.Numeral && !startsLine;
  if (!followsAs && !followsNumber) return undefined;

  const [head, ...tail] = scanUnit(text, start);
  if (!head || (text[start] === '(' && followsNumber)) return undefined;
  const word = head.factors.at(0)?.name;
  if (word !== undefined && !canBeUnit(word, text, head.end, followsAs)) return undefined;
  // `1/K` may divide by a name, but `1 /K` and `1/degC` are units.
  const isDivision = text[start] === '/' && previous.end === start;
  if (isDivision && !/^(deg[CF]|°)/.test(text.slice(start + 1, start + 5))) return undefined;

  // In `2 mm*width` or `2 mm*min(a, b)` the unit ends before the first thing that is none.
  const strange = followsAs ? -1 : tail.findIndex((part) => !isMadeOfUnits(part, text));
  const last = (strange < 0 ? tail : tail.slice(0, strange)).at(-1);
  if (!last && word === undefined) return undefined;
  return text.slice(start, (last ?? head).end);
}

const CALL_OR_SETTING = /\(|[ \t]*=(?!=)/y;

/** An unknown word counts as a misspelt unit, unless it starts a call or the next setting. */
function canBeUnit(word: string, text: string, end: number, followsAs: boolean): boolean {
  if (isUnitWord(word)) return text[end] !== '(';
  if (/^_\d/.test(word)) return false;
  CALL_OR_SETTING.lastIndex = end;
  return (!T.isKeyword(word) || (followsAs && word === 'in')) && !CALL_OR_SETTING.test(text);
}

function isMadeOfUnits({ factors, end }: UnitPart, text: string): boolean {
  return factors.every(({ name }) => isUnitWord(name)) && text[end] !== '(';
}
