// Syntax errors in the frame of a statement or a setting.
import { replacement, span } from '../../diagnostics';
import { isUnitWord } from '../../units/table';
import { code, codeList } from '../../wording';
import { adding, removing, syntax, type Explanation } from './scene';
import * as T from '../tokens';
import { CONNECTIVES, is, RESERVED, STARTERS } from '../tokens';

/** What other programs ask for, and why it is not needed. */
const NEEDLESS = new Map([
  ['solve', 'A problem is solved as a whole, with Solve or `lamella solve`.'],
  ['plot', 'The preview shows every field.'],
  ['units', 'Each number has its own unit, as in `10 mm`.'],
  ['end', 'A problem ends with its file.'],
]);

export function isNeedless(word: string): boolean {
  return NEEDLESS.has(word.toLowerCase());
}

export const notAStatement: Explanation = ({ kind, index, found, next, clause }) => {
  if (kind !== 'statement' || index > 0 || !found) return undefined;
  if (is(found, T.CloseBlock))
    return syntax('This `}` closes nothing. Remove it.', found, removing(found));
  if (['%', '/', '*', '-'].includes(found.image)) {
    return syntax(
      `No statement starts with ${code(found.image)}. A comment starts with \`#\`.`,
      found,
    );
  }
  const cause = `No statement starts with ${code(found.image)}.`;
  const needless = NEEDLESS.get(found.image.toLowerCase());
  if (needless) return syntax(`${cause} ${needless} Remove this line.`, found);
  if (is(found, T.Name) && is(next, T.Open)) {
    return syntax(
      `${cause} A body starts with \`domain\`, and a function with \`let\`.`,
      found,
      adding('domain ', found.start),
      adding('let ', found.start),
    );
  }
  if (clause.length > 2 && clause.slice(0, 3).every((token) => /^\p{L}/u.test(token.image))) {
    return syntax(
      `${cause} If this is a comment, start it with \`#\`.`,
      found,
      adding('# ', found.start),
    );
  }
  const starters = codeList(Object.keys(STARTERS), 'or');
  return syntax(`${cause} Start with ${starters}.`, found);
};

export const betweenSettings: Explanation = ({ kind, clause, found, previous, next, open }) => {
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

export const equalsSigns: Explanation = ({
  kind,
  clause,
  index,
  found,
  previous,
  next,
  expected,
}) => {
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
  if (is(next, T.Braces))
    return syntax('No `=` comes before a block. Remove it.', found, removing(found));
  if (is(clause[0], STARTERS.domain) && index === 2) {
    const name = span(clause[1], found);
    return syntax(
      'The domain has no name. To name a shape, use `let`.',
      name,
      replacement(name, '', 'Remove the name'),
    );
  }
  if (kind === 'setting' && index === 3 && is(previous, T.Name)) {
    return syntax(
      `Each setting has its own value: ${code(`${clause[0].image} = …; ${clause[2].image} = …`)}.`,
      found,
    );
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

export const missingPart: Explanation = ({ clause, found, previous, expected, index }) => {
  if (!previous) return undefined;
  const plus = clause.findIndex(
    ({ image, end }, at) =>
      image === '+' && clause[at + 1]?.image === '-' && clause[at + 1].start === end,
  );
  if (expected === '`within`' && plus > 0) {
    const range = span(clause[plus], clause[plus + 1]);
    return syntax('A tolerance follows the word `within`.', range, replacement(range, 'within'));
  }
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

export const badName: Explanation = ({ clause, index, found, expected }) => {
  if (!found || index > 2) return undefined;
  if (expected === 'a name' && is(found, T.Text)) {
    const name = found.image.slice(1, -1).replace(/\s+/g, '_');
    return syntax('A name has no quotes.', found, replacement(found, name));
  }
  if (expected === 'a name' && is(found, T.Numeral))
    return syntax('A name starts with a letter or `_`.', found);
  if (!is(clause[0], STARTERS.report) || clause.some((token) => is(token, T.Equals)))
    return undefined;
  return syntax(
    'A report needs a name: `report NAME = …`.',
    span(clause[0], found),
    adding(' result =', clause[0].end),
  );
};

export const afterSelector: Explanation = ({ clause, found, previous, expected }) => {
  if (
    expected !== '`{`' ||
    !previous ||
    !is(clause[0], STARTERS.on, STARTERS.in, STARTERS.material)
  )
    return undefined;
  if (found && is(found, CONNECTIVES.on) && is(clause[0], STARTERS.material)) {
    return syntax(
      'A material fills a region, which follows `in`.',
      found,
      replacement(found, 'in'),
    );
  }
  if (found && is(found, T.Comma)) {
    const fixes = ['and', 'or'].map((word) =>
      replacement(found, ` ${word}`, `Write ${code(word)}`),
    );
    return syntax('Selectors are joined by `and` or `or`, not by `,`.', found, ...fixes);
  }
  const word = found ?? previous;
  const isSetting = found
    ? is(found, T.Name)
    : is(previous, T.UnitText) && !isUnitWord(previous.image);
  if (!isSetting || word !== clause.at(-1)) return undefined;
  const braced = `{ ${word.image} }`;
  return syntax(`Settings stand in braces: ${code(braced)}.`, word, replacement(word, braced));
};

export const regionOutsideCall: Explanation = ({ clause, index, found, previous, next, open }) => {
  if (!found || !is(found, CONNECTIVES.on, CONNECTIVES.in) || open.length > 0) return undefined;
  if (!is(clause[0], STARTERS.report, STARTERS.expect, STARTERS.let)) return undefined;
  if (found.image === 'in' && next && isUnitWord(next.image) && is(clause[0], STARTERS.report)) {
    return syntax('The unit of a report follows `as`.', found, replacement(found, 'as'));
  }
  const field = is(previous, T.Name) ? clause[index - 1].image : '…';
  const example = field === 'reaction' ? 'reaction(on x == 0)' : `mean(${field} ${found.image} …)`;
  return syntax(
    `${code(found.image)} belongs inside the brackets of a result, as in ${code(example)}.`,
    found,
  );
};
