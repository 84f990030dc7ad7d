// Signs that come from word processors and from other languages.
import { Mistake, replacement, span } from '../../diagnostics';
import { plainDigits } from '../../units/notation';
import { code } from '../../wording';
import type { Clause } from '../clauses';
import * as T from '../tokens';
import { is, type Token } from '../tokens';

const QUOTES = "“”„‟«»‘’‚'`″";

const EQUIVALENTS = new Map(
  Object.entries({
    '-': '− – — ‐ ‑ ‒ \\',
    '*': '× · ⋅ ∗ ∙',
    '/': '÷ ∕ ⁄',
    '^': '**',
    '<=': '≤ =<',
    '>=': '≥ =>',
    '!=': '≠ <>',
    '==': '===',
    '=': ':= ≈',
    '..': '…',
    and: '&& ∧',
    or: '|| | ∨',
    at: '@',
    not: '! ¬',
    within: '±',
    '"': [...QUOTES].join(' '),
  }).flatMap(([own, signs]) => signs.split(' ').map((sign) => [sign, own])),
);

/** The mistake, if the token at this index is no sign of the language. */
export function foreignSign(text: string, clause: Clause, index: number): Mistake | undefined {
  const token = clause.at(index);
  if (!token || !is(token, T.Foreign, T.Stray)) return undefined;
  const { image, start } = token;

  if (image.startsWith('//')) {
    const slashes = { start, end: start + 2 };
    return new Mistake('syntax', 'A comment starts with `#`.', slashes, [
      replacement(slashes, '#'),
    ]);
  }
  const hint = hintFor(clause, index);
  if (hint) return new Mistake('syntax', hint, { start, end: start + 1 });
  if (image.startsWith('"')) {
    const end = start + image.trimEnd().length;
    const fix = replacement({ start: end, end }, '"', 'Close the text');
    return new Mistake('syntax', 'This text is never closed. Add `"` at its end.', token, [fix]);
  }
  if (image === ':') return colon(clause, index);

  const own = equivalent(token);
  if (own === undefined) {
    return new Mistake('syntax', `${describe(image)} has no meaning here. Remove it.`, token);
  }
  const edits = clause.flatMap((other) => {
    const text = is(other, T.Foreign, T.Stray) ? equivalent(other) : undefined;
    return text === own ? [{ range: span(other), text }] : [];
  });
  if (/^[a-z]/.test(own)) edits.forEach((edit) => (edit.text = padded(text, edit.range, own)));
  const message = `${describe(image)} is not a sign of the language. Write ${code(own)}.`;
  return new Mistake('syntax', message, token, [{ title: `Write ${code(own)}`, edits }]);
}

/** For a sign that nothing can simply replace in this place. */
function hintFor(clause: Clause, index: number): string | undefined {
  const { image, start } = clause[index];
  const previous: Token | undefined = clause[index - 1];
  const isAttached = previous?.end === start;
  if (isAttached && is(previous, T.Name) && QUOTES.includes(image))
    return 'A name is one word of letters, digits and `_`.';
  if (isAttached && is(previous, T.Numeral) && /^["'’″]/.test(image)) {
    return 'A number has no marks between its digits. Feet and inches are written `ft` and `inch`.';
  }
  if (image === '|' && !T.endsValue(previous)) return 'The absolute value is written `abs(…)`.';
  if (image === '!' && T.endsValue(previous))
    return '`!` has no meaning after a value. "Not equal" is `!=`.';
  if (image === '\\' && (clause.at(index + 1)?.startsLine ?? true))
    return 'No `\\` continues a line. End it with an operator, or open a bracket.';
  return image === '?' ? 'A choice is written `if … then … else …`.' : undefined;
}

function colon(clause: Clause, index: number): Mistake {
  const token = clause[index];
  const followsKeyword = index === 1 && !is(clause[0], T.Name);
  if (followsKeyword || index === clause.length - 1 || is(clause[index + 1], T.Braces)) {
    const fix = replacement(token, '', 'Remove `:`');
    return new Mistake('syntax', 'No `:` belongs here. Remove it.', token, [fix]);
  }
  if (index > 2)
    return new Mistake(
      'syntax',
      '`:` has no meaning here. A range is `a .. b`, and settings stand in `{ }`.',
      token,
    );
  const fix = replacement(token, ' =', 'Write `=`');
  return new Mistake('syntax', 'A value is given with `=`, not with `:`.', token, [fix]);
}

function equivalent({ image }: Token): string | undefined {
  if (/^[⁻⁰¹²³⁴-⁹]/.test(image)) return `^${plainDigits(image)}`;
  const narrow = image.normalize('NFKC');
  return (
    EQUIVALENTS.get(image) ?? (narrow !== image && /^[!-~]$/.test(narrow) ? narrow : undefined)
  );
}

/** A word in place of a sign needs spaces around it. */
function padded(
  text: string,
  { start, end }: { start: number; end: number },
  word: string,
): string {
  const gap = (neighbour: string): string => (/[\s(]/.test(neighbour) ? '' : ' ');
  return gap(text[start - 1]) + word + (text[end] === ' ' ? '' : ' ');
}

function describe(sign: string): string {
  if (/^[!-~]+$/.test(sign)) return code(sign);
  const number = `U+${(sign.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
  return /[\p{C}\p{Z}\p{M}]/u.test(sign)
    ? `The invisible character ${number}`
    : `${code(sign)} (${number})`;
}
