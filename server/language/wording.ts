// Pieces of messages, and the search for the name that the user meant.
import { distance } from 'fastest-levenshtein';
import { BODIES } from '../../solver/problem/wording';
import { Mistake, replacement, type TextRange } from './diagnostics';

/** Words from other programs and from textbooks. They count only where their target would fit. */
const HABITS = new Map(
  Object.entries({
    disc: 'circle disk',
    box: 'cube cuboid block brick',
    rectangle: 'square',
    sphere: 'ball',
    log: 'ln',
    pi: 'π',
    mean: 'average avg',
    norm: 'length magnitude',
    asin: 'arcsin',
    acos: 'arccos',
    atan: 'arctan',
    young: 'e modulus',
    poisson: 'nu ν',
    density: 'rho ρ',
    conductivity: 'k kappa lambda λ',
    expansion: 'alpha α',
    T: 'temperature temp u',
    transfer: 'h convection',
    fixed: 'clamped encastre',
    force: 'load',
    source: 'f q',
    von_mises: 'mises stress',
    sxx: 'sx sigma_x sigma_xx',
    syy: 'sy sigma_y sigma_yy',
    sxy: 'syx tau_xy',
    size: 'h',
    order: 'degree',
    accuracy: 'tolerance error',
    heat: 'thermal',
    diffusion: 'poisson laplace',
    report: 'print output',
    expect: 'assert check',
    domain: 'geometry body',
    let: 'var const def',
    boundary: 'all',
  }).map(([target, words]) => [target, words.split(' ')]),
);

/** Cyrillic and Greek letters, over the Latin ones that they look like. */
const LOOKALIKES = ['аеорсухіАВЕКМНОРСТХοΑΒΕΚΜΝΟΡΤΧ', 'aeopcyxiABEKMHOPCTXoABEKMNOPTX'];

function inLatin(word: string): string {
  const [foreign, latin] = LOOKALIKES;
  return word.replace(/[^ -~]/g, (letter) => latin[foreign.indexOf(letter)] ?? letter);
}

/** How far a typed word is from a name: below 1 for case alone, infinite if it is another word. */
function remoteness(typed: string, name: string): number {
  const [a, b] = [inLatin(typed).toLowerCase(), name.toLowerCase()];
  if (a === b) return distance(typed, name) / (name.length + 1);
  if (a === `"${b}"`) return 0;
  if (HABITS.get(name)?.includes(a)) return 0.99;

  const [shorter, longer] = a.length < b.length ? [a, b] : [b, a];
  const edits = distance(a, b);
  const sorted = (word: string): string => [...word].sort().join('');
  if (edits === 2 && a.length > 2 && sorted(a) === sorted(b)) return 1;
  if (longer.length > 2 && shorter.length > 1 && edits <= longer.length / 3) return edits;
  const isPart = shorter.length >= 4 ? longer.includes(shorter) : a.length === 3 && b.startsWith(a);
  return isPart ? 3 + edits : Infinity;
}

export function nearest(typed: string, names: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Infinity;
  for (const name of names) {
    const score = name === typed ? Infinity : remoteness(typed, name);
    if (score < least) [best, least] = [name, score];
  }
  return best;
}

export function didYouMean(typed: string, name: string): string {
  const question = `Did you mean ${code(name)}?`;
  if (inLatin(typed) === name) return `${question} A letter here only looks like a Latin one.`;
  return typed.toLowerCase() === name.toLowerCase() ? `${question} Letter case counts.` : question;
}

/** A word that is none of `names`: suggests the near one, or else says `otherwise`. */
export function unknownWord(
  errorCode: string,
  word: TextRange & { text: string },
  names: Iterable<string>,
  cause: string,
  otherwise: string,
): Mistake {
  const near = nearest(word.text, names);
  if (near === undefined) return new Mistake(errorCode, `${cause} ${otherwise}`, word);
  const message = `${cause} ${didYouMean(word.text, near)}`;
  return new Mistake(errorCode, message, word, [replacement(word, near)]);
}

/** Text of the problem as a message quotes it. */
export function code(text: string): string {
  return `\`${text.length > 60 ? `${text.slice(0, 57)}…` : text}\``;
}

export function listOf(items: readonly string[], conjunction: 'and' | 'or'): string {
  if (items.length < 2) return items.join('');
  return `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}`;
}

export function codeList(items: readonly string[], conjunction: 'and' | 'or'): string {
  return listOf(items.map(code), conjunction);
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Such as "A line has no `y`." */
export function lackedByBody(dimension: number, name: string): string {
  return `${capitalised(BODIES[dimension - 1])} has no ${code(name)}.`;
}
