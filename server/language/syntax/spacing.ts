// The one way to space tokens on a line. The formatter and the labels of results share it.
import type { TextRange } from '../diagnostics';
import * as T from './tokens';
import { is, type Token } from './tokens';

/**
 * Whether a space goes before the token at this index. With `keepsProducts`, `2*pi` and `2 * pi`
 * both stay as written, since people space products to show what belongs together.
 */
export function hasSpaceBefore(tokens: Token[], index: number, keepsProducts: boolean): boolean {
  const [before, previous, token] = [tokens[index - 2], tokens[index - 1], tokens[index]];
  if (is(previous, T.Open, T.OpenList, T.Dot, T.Caret)) return false;
  if (is(token, T.Close, T.CloseList, T.Comma, T.Semicolon)) return false;
  // A sign that touches a unit or a number could become part of it.
  if (is(token, T.Dot, T.Caret))
    return is(previous, T.UnitText) || (is(token, T.Dot) && is(previous, T.Numeral));
  if (is(token, T.Open) && is(previous, T.Name)) return false;
  if (is(previous, T.Sign) && !T.endsValue(before)) return false;
  if (is(token, T.UnitText)) return token.image !== '°';
  if (!keepsProducts) return true;
  return !isTightProduct(tokens, index) && !isTightProduct(tokens, index - 1);
}

function isTightProduct(tokens: Token[], index: number): boolean {
  const { image, start, end } = tokens[index];
  if (image !== '*' && image !== '/') return false;
  // Closing up `W/( m * K )` would turn it into a unit.
  if (is(tokens[index - 1], T.UnitText) && is(tokens[index + 1], T.Open)) return false;
  return tokens[index - 1]?.end === start && tokens[index + 1]?.start === end;
}

/** The text of a range on one line, whatever its spacing and comments. */
export function excerpt(tokens: Token[], { start, end }: TextRange): string {
  const inside = tokens.slice(T.tokenIndexAt(tokens, start + 1), T.tokenIndexAt(tokens, end + 1));
  return inside
    .map(
      ({ image }, index) => (index > 0 && hasSpaceBefore(inside, index, false) ? ' ' : '') + image,
    )
    .join('');
}
