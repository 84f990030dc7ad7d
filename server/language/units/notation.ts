// How a unit is written: words with exponents, joined by * and /, with no spaces.

export interface Factor {
  name: string;
  exponent: number;
}

/** A word or a bracket with its exponent, and the `*` or `/` before it. */
export interface UnitPart {
  start: number;
  end: number;
  factors: Factor[];
}

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
const WORD = /[°º][CF]?|[%℃℉]|[\p{L}_][\p{L}\p{M}\p{Nd}_]*/uy;
const EXPONENT = /\^(-?\d+(?:\.\d+)?)(?!\w)|\^\((-?\d+)(?:\/([1-9]\d*))?\)|⁻?[⁰¹²³⁴-⁹]+/y;
const MAX_BRACKETS = 3;

/** The longest run of parts from this offset on. The first may be the `1` of `1/K`, or left out. */
export function scanUnit(text: string, start: number, brackets = 0): UnitPart[] {
  const numeratorEnd = text.startsWith('1/', start) ? start + 1 : start;
  const head =
    text[numeratorEnd] === '/'
      ? { start, end: numeratorEnd, factors: [] }
      : scanPower(text, start, brackets);
  if (!head) return [];

  const parts = [head];
  for (let end = head.end; text[end] === '*' || text[end] === '/';) {
    const power = scanPower(text, end + 1, brackets);
    if (!power) break;
    const factors = raise(power.factors, text[end] === '/' ? -1 : 1);
    parts.push({ start: end, end: power.end, factors });
    end = power.end;
  }
  return parts;
}

/** The factors of a text that is one unit and nothing else. */
export function factorsOf(text: string): Factor[] | undefined {
  const parts = scanUnit(text, 0);
  return parts.at(-1)?.end === text.length ? parts.flatMap(({ factors }) => factors) : undefined;
}

export function plainDigits(superscripts: string): string {
  return [...superscripts]
    .map((sign) => (sign === '⁻' ? '-' : SUPERSCRIPTS.indexOf(sign)))
    .join('');
}

function scanPower(text: string, start: number, brackets: number): UnitPart | undefined {
  const base = text[start] === '(' ? scanBracket(text, start, brackets) : scanWord(text, start);
  if (!base) return undefined;
  EXPONENT.lastIndex = base.end;
  const match = EXPONENT.exec(text);
  if (!match) return base;
  const exponent = Number(match[1] ?? match[2] ?? plainDigits(match[0])) / Number(match[3] ?? 1);
  return { start, end: EXPONENT.lastIndex, factors: raise(base.factors, exponent) };
}

function scanWord(text: string, start: number): UnitPart | undefined {
  WORD.lastIndex = start;
  const name = WORD.exec(text)?.[0];
  if (name === undefined) return undefined;
  return { start, end: start + name.length, factors: [{ name, exponent: 1 }] };
}

function scanBracket(text: string, start: number, brackets: number): UnitPart | undefined {
  if (brackets === MAX_BRACKETS) return undefined;
  const parts = scanUnit(text, start + 1, brackets + 1);
  const end = parts.at(-1)?.end;
  if (end === undefined || text[end] !== ')') return undefined;
  return { start, end: end + 1, factors: parts.flatMap(({ factors }) => factors) };
}

function raise(factors: Factor[], power: number): Factor[] {
  return factors.map(({ name, exponent }) => ({ name, exponent: exponent * power }));
}
