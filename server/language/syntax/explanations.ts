// Turns the place where the grammar stopped into a message that names the cause and the mend.
import { insertion, Mistake, replacement, span, type Fix, type TextRange } from '../diagnostics';
import { isUnitWord } from '../units/table';
import { code, codeList, nearest } from '../wording';
import { foreignSign } from './foreign-signs';
import type { Clause } from './clauses';
import * as T from './tokens';
import { CONNECTIVES, is, RESERVED, STARTERS, type Token } from './tokens';
import { brokenUnit } from './unit-mending';

export interface Failure {
  text: string;
  kind: 'statement' | 'setting';
  clause: Clause;
  /** Of the token that does not fit. The length of the clause, if that ends too early. */
  index: number;
  /** What would have fitted. Empty, if only the end of the clause would. */
  expected: string;
}

interface Scene extends Failure {
  found?: Token;
  previous?: Token;
  next?: Token;
  /** The brackets that are open before the token. */
  open: Token[];
}

type Explanation = (scene: Scene) => Mistake | undefined;

export function explain(failure: Failure): Mistake {
  const { clause, index } = failure;
  const [previous, found, next] = [clause[index - 1], clause[index], clause[index + 1]];
  const scene = { ...failure, previous, found, next, open: openBrackets(clause.slice(0, index)) };
  for (const explanation of EXPLANATIONS) {
    const mistake = explanation(scene);
    if (mistake) return mistake;
  }
  return plainly(scene);
}

function syntax(message: string, range: TextRange, ...fixes: Fix[]): Mistake {
  return new Mistake('syntax', message, range, fixes);
}

function adding(text: string, offset: number): Fix {
  return { title: `Add ${code(text.trim())}`, edits: [insertion(offset, text)] };
}

function removing(token: Token): Fix {
  return replacement(token, '', `Remove ${code(token.image)}`);
}

function openBrackets(tokens: Token[]): Token[] {
  const open: Token[] = [];
  for (const token of tokens) {
    if (T.bracketStep(token) > 0) open.push(token);
    if (T.bracketStep(token) < 0) open.pop();
  }
  return open;
}

function closerOf(bracket: Token): string {
  return is(bracket, T.Open) ? ')' : ']';
}

const notAStatement: Explanation = ({ kind, index, found }) => {
  if (kind !== 'statement' || index > 0 || !found) return undefined;
  if (is(found, T.CloseBlock))
    return syntax('This `}` closes nothing. Remove it.', found, removing(found));
  if (['%', '/', '*', '-'].includes(found.image)) {
    return syntax(
      `No statement starts with ${code(found.image)}. A comment starts with \`#\`.`,
      found,
    );
  }
  const starters = codeList(
    Object.keys(STARTERS).filter((word) => word !== 'shell'),
    'or',
  );
  return syntax(`No statement starts with ${code(found.image)}. Start with ${starters}.`, found);
};

const leadingOperator: Explanation = ({ found, previous, text }) => {
  if (!found || !previous || !is(found, T.LeadingOperator)) return undefined;
  const end = found.end + Number(text[found.end] === ' ');
  const edits = [
    insertion(previous.end, ` ${found.image}`),
    { range: { ...span(found), end }, text: '' },
  ];
  const message =
    `The statement above ended with its line, so this line cannot go on with ${code(found.image)}. ` +
    'Move it to the end of the line above.';
  return syntax(message, found, { title: `Move ${code(found.image)} up`, edits });
};

const brackets: Explanation = ({ found, previous, clause, open, expected }) => {
  const innermost = open.at(-1);
  if (found && T.bracketStep(found) < 0) {
    if (!innermost)
      return syntax(
        `This ${code(found.image)} closes nothing. Remove it, or add its opening bracket.`,
        found,
        removing(found),
      );
    const closer = closerOf(innermost);
    if (found.image === closer) return undefined;
    return syntax(
      `The ${code(innermost.image)} before this is still open. Close it with ${code(closer)}.`,
      found,
    );
  }
  const unclosed = openBrackets(clause).at(-1);
  if (!innermost || !previous) return undefined;
  if (!unclosed && is(found, T.Semicolon) && found) {
    return syntax('Inside brackets, values are separated by `,`.', found, replacement(found, ','));
  }
  const endsValue =
    !found ||
    found.startsLine ||
    is(found, T.Braces, T.Semicolon, T.Equals, CONNECTIVES.as, CONNECTIVES.within);
  if (!unclosed || !endsValue || expected === 'a value') return undefined;
  const closers = open.map(closerOf).reverse().join('');
  const message = `This ${code(innermost.image)} is never closed. Add ${code(closers)}.`;
  return syntax(message, innermost, adding(closers, previous.end));
};

const digits: Explanation = ({ clause, index, found, previous, next, text }) => {
  if (!found || !previous || !is(previous, T.Numeral)) return undefined;
  if (is(found, T.Comma) && next && is(next, T.Numeral) && next.start === previous.end + 1) {
    const range = span(previous, next);
    const fixes = [replacement(range, `${previous.image}.${next.image}`)];
    if (/^\d{3}(\.|$)/.test(next.image) && previous.image !== '0') {
      fixes.push(replacement(range, previous.image + next.image));
    }
    const written = codeList(
      fixes.map(({ edits }) => edits[0].text),
      'or',
    );
    return syntax(`A number has a decimal point and no comma. Write ${written}.`, range, ...fixes);
  }
  if (!is(found, T.Numeral)) return undefined;
  const range = span(previous, found);
  if (found.start === previous.end) return syntax('A number has at most one decimal point.', range);
  if (!/^\d{3}(\.|$)/.test(found.image) || is(clause[index - 2], T.Open, T.OpenList))
    return undefined;
  const joined = text.slice(range.start, range.end).replace(/\s/g, '');
  return syntax(
    `A number has no spaces inside. Write ${code(joined)}.`,
    range,
    replacement(range, joined),
  );
};

const units: Explanation = ({ text, clause, index, found, previous }) => {
  const inch = [previous, found].find((token) => is(token, CONNECTIVES.in));
  if (inch && is(clause[clause.indexOf(inch) - 1], T.Numeral)) {
    return syntax(
      '`in` is a keyword. The unit is written `inch`.',
      inch,
      replacement(inch, 'inch'),
    );
  }
  if (
    found &&
    is(found, T.Percent, T.Numeral) &&
    (previous?.image === '%' || found.image === '%')
  ) {
    return syntax(
      '`%` stands only after a number, for per cent. For a remainder, write `mod(a, b)`.',
      found,
    );
  }
  if (!found || !is(found, T.Name)) return undefined;
  const spaced = is(clause[index + 1], T.Equals) ? undefined : brokenUnit(text, clause, index);
  if (spaced) return spaced;
  if (!isUnitWord(found.image) || !is(previous, T.Name, T.Close, T.CloseList)) return undefined;
  if (is(clause[0], STARTERS.report) && index === clause.length - 1) {
    return syntax(
      `To show the result in ${found.image}, write ${code(`as ${found.image}`)}.`,
      found,
      adding('as ', found.start),
    );
  }
  const mend = `Give each number its unit, or multiply by ${code(`1 ${found.image}`)}.`;
  return syntax(`A unit stands only after a number. ${mend}`, found, adding('* 1 ', found.start));
};

const betweenSettings: Explanation = ({ kind, clause, found, previous, next, open }) => {
  if (kind !== 'setting' || !found || !previous || open.length > 0) return undefined;
  const [first] = clause;
  if (previous === first && T.keywordIn(STARTERS, first.image) && !is(found, T.Comma)) {
    return syntax(
      `A block holds only settings. Move this ${code(first.image)} outside the \`{ }\`.`,
      first,
    );
  }
  if (is(found, T.Comma)) {
    if (next && !is(next, T.Name)) return syntax('A vector stands in brackets: `(a, b)`.', found);
    return syntax(
      'Settings are separated by `;` or a line end, not by `,`.',
      found,
      replacement(found, ';'),
    );
  }
  if (is(found, T.Name) && is(next, T.Equals) && previous !== first) {
    return syntax(
      `A new setting starts here. Put \`;\` or a line end before it.`,
      found,
      adding(';', previous.end),
    );
  }
  if (previous !== first || !is(found, T.Numeral, T.Name, T.Open, T.Sign)) return undefined;
  if (is(next, T.Equals))
    return syntax(
      'A setting has a name of one word. Put `;` between two settings.',
      span(first, found),
    );
  return syntax(
    `Put \`=\` between ${code(first.image)} and its value.`,
    found,
    adding(' =', first.end),
  );
};

const equalsSigns: Explanation = ({ kind, clause, index, found, previous, expected }) => {
  if (!found) return undefined;
  if (found.image === '==' && (expected === '`=`' || (kind === 'setting' && index === 1))) {
    return syntax('`==` compares. To give a value, write `=`.', found, replacement(found, '='));
  }
  if (is(found, CONNECTIVES.within) && is(clause[0], STARTERS.expect) && expected === '') {
    const comparison = clause.find(({ image }) => image === '==');
    const fixes = comparison ? [replacement(comparison, '=')] : [];
    return syntax(
      '`within` goes with a single `=`: `expect A = B within 1 %`.',
      comparison ?? found,
      ...fixes,
    );
  }
  if (!is(found, T.Equals)) return undefined;
  if (
    kind === 'statement' &&
    index === 1 &&
    !is(previous, STARTERS.let, STARTERS.report, STARTERS.exact)
  ) {
    return syntax(`No \`=\` follows ${code(clause[0].image)}. Remove it.`, found, removing(found));
  }
  if (!T.endsValue(previous) || (expected === '' && !is(clause[0], STARTERS.let))) return undefined;
  if (is(clause[0], STARTERS.sweep))
    return syntax('Write `in` before the values.', found, replacement(found, 'in'));
  return syntax(
    'A condition compares with `==`. A single `=` gives a value.',
    found,
    replacement(found, '=='),
  );
};

const FORMS = new Map([
  [STARTERS.physics, 'physics heat'],
  [STARTERS.let, 'let width = 10 mm'],
  [STARTERS.domain, 'domain rectangle((0, 0), (2, 1))'],
  [STARTERS.material, 'material steel in x < 1 { … }'],
  [STARTERS.on, 'on x == 0 { … }'],
  [STARTERS.in, 'in domain { … }'],
  [STARTERS.at, 'at (0, 0) { … }'],
  [STARTERS.mesh, 'mesh { size = 0.1 }'],
  [STARTERS.adapt, 'adapt { accuracy = 1 % }'],
  [STARTERS.solver, 'solver { method = direct }'],
  [STARTERS.exact, 'exact u = x * y'],
  [STARTERS.report, 'report peak = max(u)'],
  [STARTERS.expect, 'expect peak = 2 within 1 %'],
  [STARTERS.sweep, 'sweep width in [1, 2, 3]'],
  [STARTERS.compare, 'compare [jacobi, multigrid]'],
]);

const missingPart: Explanation = ({ clause, found, previous, expected, index }) => {
  if (!previous) return undefined;
  if (expected === '`within`' && !found) {
    const message =
      'Say how near the two must be, such as `within 1 %`. To test for equality, write `==`.';
    return syntax(message, span(clause[0], previous), adding(' within 1 %', previous.end));
  }
  if (expected === 'a name' && found && T.keywordIn(RESERVED, found.image)) {
    return syntax(`${code(found.image)} is a word of the language. Choose another name.`, found);
  }
  if (expected === '`else`' && !is(found, T.Name)) {
    return syntax('An `if` needs a value for both cases: `if … then … else …`.', found ?? previous);
  }
  const takesName = is(
    clause[0],
    STARTERS.let,
    STARTERS.report,
    STARTERS.material,
    STARTERS.physics,
  );
  const splitsName =
    found?.image === '-' || (is(found, T.Name) && !T.isKeyword(found?.image ?? ''));
  const goesOn =
    is(clause[0], STARTERS.physics) ||
    clause.slice(3, 5).some((token) => is(token, T.Equals, T.Braces));
  if (found && index === 2 && takesName && splitsName && goesOn) {
    const second = is(found, T.Name) ? found : clause.at(3);
    const fixes =
      second && is(second, T.Name)
        ? [replacement(span(previous, second), `${previous.image}_${second.image}`)]
        : [];
    return syntax(
      'A name is one word of letters, digits and `_`.',
      span(previous, second),
      ...fixes,
    );
  }
  return undefined;
};

const missingOperator: Explanation = ({ kind, found, previous, open, expected, index }) => {
  if (!found || !previous || !T.endsValue(previous) || index < 2) return undefined;
  if (!is(found, T.Name, T.Numeral, T.Open, T.Text)) return undefined;
  if (kind === 'statement' && open.length === 0 && T.keywordIn(STARTERS, found.image)) {
    return syntax(
      'A new statement starts here. Put it on its own line, or after `;`.',
      found,
      adding(';', previous.end),
    );
  }
  const keyword =
    is(found, T.Name) &&
    found.image.length > 1 &&
    nearest(found.image, [...Object.keys(RESERVED), 'within', 'as', 'at']);
  if (keyword)
    return syntax(
      `${code(found.image)} does not fit here. Did you mean ${code(keyword)}?`,
      found,
      replacement(found, keyword),
    );
  if (!['', '`)`', '`]`', '`within`'].includes(expected)) return undefined;

  const between = `between ${code(previous.image)} and ${code(found.image)}`;
  const times = replacement({ start: previous.end, end: found.start }, ' * ', 'Add `*`');
  if (open.length === 0)
    return syntax(`An operator such as \`*\` is missing ${between}.`, found, times);
  return syntax(
    `A \`,\` or an operator is missing ${between}.`,
    found,
    adding(',', previous.end),
    times,
  );
};

function plainly({ clause, found, previous, expected, kind }: Scene): Mistake {
  const form = kind === 'statement' ? FORMS.get(clause[0].tokenType) : 'name = value';
  const example = form ? ` The form is ${code(form)}.` : '';
  if (!found) {
    const last = clause[clause.length - 1];
    const isMidway = expected === 'a value' && clause.length > 1;
    return syntax(
      `Expected ${expected} after ${code(last.image)}.${isMidway ? '' : example}`,
      last,
    );
  }
  const range = is(found, T.Braces) ? { start: found.start, end: found.start + 1 } : found;
  if (expected === '')
    return syntax(`The ${kind} should end before ${code(found.image)}.${example}`, range);
  const place = previous ? ` after ${code(previous.image)}` : '';
  const isInValue =
    ['a value', '`)`', '`]`', '`then`'].includes(expected) && previous !== clause[0];
  return syntax(
    `Expected ${expected}${place}, not ${code(found.image)}.${isInValue ? '' : example}`,
    range,
  );
}

const EXPLANATIONS: Explanation[] = [
  ({ text, clause, index }) => foreignSign(text, clause, index),
  notAStatement,
  leadingOperator,
  digits,
  units,
  brackets,
  betweenSettings,
  equalsSigns,
  missingPart,
  missingOperator,
];
