// Finds the unit that was meant where one has spaces or a misspelt word inside.
import { Mistake, replacement, span } from '../../diagnostics';
import { nearestUnit } from '../../units/naming';
import { isUnitWord, measureOf } from '../../units/table';
import { code } from '../../wording';
import * as T from '../tokens';
import { is, type Token } from '../tokens';

const MAX_TOKENS = 16;

/** The mistake, if the word at this index goes on a unit that starts before it. */
export function brokenUnit(text: string, tokens: Token[], index: number): Mistake | undefined {
  let first = index;
  while (first > 0 && index - first < MAX_TOKENS && fitsInUnit(tokens, first)) first--;
  if (first === index || !is(tokens[first], T.UnitText)) return undefined;

  let last = index;
  while (last - first < MAX_TOKENS && fitsInUnit(tokens, last + 1)) last++;
  for (; last >= index; last--) {
    const run = tokens.slice(first, last + 1);
    const meant = respelt(run);
    if (!measureOf(meant)) continue;

    const range = span(run[0], run.at(-1));
    const written = text.slice(range.start, range.end);
    const fixes = [replacement(range, meant)];
    return /\s/.test(written)
      ? new Mistake('syntax', `A unit has no spaces inside. Write ${code(meant)}.`, range, fixes)
      : new Mistake(
          'unknown-unit',
          `${code(written)} is not a unit. Did you mean ${code(meant)}?`,
          range,
          fixes,
        );
  }
  return undefined;
}

function fitsInUnit(tokens: Token[], index: number): boolean {
  const token = tokens.at(index);
  if (!token || token.startsLine) return false;
  if (is(token, T.Name)) return unitWordOf(token) !== undefined;
  // The lexer takes the K of `m^-1 K` for the unit of the exponent.
  if (is(token, T.UnitText)) return isExponent(tokens, index - 1);
  if (is(token, T.Numeral, T.Sign)) return isExponent(tokens, index);
  return ['*', '/', '^', '(', ')', '.'].includes(token.image);
}

function isExponent(tokens: Token[], index: number): boolean {
  const previous = tokens[index - 1];
  return is(previous, T.Caret) || (is(previous, T.Sign) && is(tokens[index - 2], T.Caret));
}

function unitWordOf({ image }: Token): string | undefined {
  return isUnitWord(image) ? image : nearestUnit(image);
}

/** A space or a dot stands for a product that binds tighter than `/`, as in `W/m K`. */
function respelt(run: Token[]): string {
  const spaced = run.map((token, index) => {
    if (is(token, T.Dot)) return ' ';
    if (!is(token, T.Name, T.UnitText)) return token.image;
    const word = is(token, T.Name) ? unitWordOf(token)?.replace('*', ' ') : token.image;
    return (T.endsValue(run[index - 1]) ? ' ' : '') + word;
  });
  return spaced
    .join('')
    .replace(/(°|deg) ([CF])\b/, 'deg$2')
    .replace(/\/([^/()*]* [^/()*]*)$/, '/($1)')
    .replaceAll(' ', '*');
}
