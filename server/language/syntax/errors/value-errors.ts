// Syntax errors inside a value.
import { insertion, replacement, span } from '../../diagnostics';
import { measureOf, isUnitWord } from '../../units/table';
import { code, codeList, nearest } from '../../wording';
import { adding, openBrackets, removing, syntax, type Explanation } from './scene';
import * as T from '../tokens';
import { CONNECTIVES, is, RESERVED, STARTERS, type Token } from '../tokens';
import { brokenUnit } from './unit-mending';

function closerOf(bracket: Token): string {
  return is(bracket, T.Open) ? ')' : ']';
}

export const leadingOperator: Explanation = ({ clause, found, text }) => {
  if (!found || !is(found, T.LeadingOperator)) return undefined;
  const edits = clause.flatMap((token, index) => {
    if (!is(token, T.LeadingOperator)) return [];
    const range = { start: token.start, end: token.end + Number(text[token.end] === ' ') };
    return [insertion(clause[index - 1].end, ` ${token.image}`), { range, text: '' }];
  });
  const message =
    `The statement above ended with its line, so this line cannot go on with ${code(found.image)}. ` +
    'Move it to the end of the line above.';
  return syntax(message, found, { title: `Move ${code(found.image)} up`, edits });
};

export const brackets: Explanation = ({ found, previous, clause, open, expected }) => {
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

export const digits: Explanation = ({ clause, index, found, previous, next, text }) => {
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
  if (found.start === previous.end && /^_\d/.test(found.image)) {
    const joined = previous.image + found.image.replaceAll('_', '');
    return syntax(
      'A number has no `_` inside.',
      span(previous, found),
      replacement(span(previous, found), joined),
    );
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

export const units: Explanation = ({ text, clause, index, found, previous }) => {
  const inch = [previous, found].find((token) => is(token, CONNECTIVES.in));
  const place = inch ? clause.indexOf(inch) : -1;
  if (inch && is(clause[place - 1], T.Numeral) && !is(clause[place + 1], T.Name, T.Text)) {
    const edits = clause.flatMap((token, at) =>
      token.image === 'in' && is(clause[at - 1], T.Numeral)
        ? [{ range: span(token), text: 'inch' }]
        : [],
    );
    return syntax('`in` is a keyword. The unit is written `inch`.', inch, {
      title: 'Write `inch`',
      edits,
    });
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
  const goesOnAfterAs =
    is(previous, T.UnitText) && is(found, T.Operator) && is(clause[index + 1], T.Name);
  if (goesOnAfterAs) return brokenUnit(text, clause, index + 1);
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

export const bracketedUnit: Explanation = ({ text, clause, index, found, previous }) => {
  if (!found || !is(previous, T.Numeral, CONNECTIVES.as) || T.bracketStep(found) <= 0)
    return undefined;
  const closer = clause
    .slice(index)
    .findLast((token) => measureOf(text.slice(found.end, token.start)));
  if (!closer || T.bracketStep(closer) >= 0) return undefined;
  const [range, unit] = [span(found, closer), text.slice(found.end, closer.start)];
  return syntax(
    `A unit has no brackets around it. Write ${code(unit)}.`,
    range,
    replacement(range, unit),
  );
};

export const misplacedParts: Explanation = ({ clause, index, kind, found, previous, open }) => {
  if (!found) return undefined;
  if (is(found, T.OpenList) && is(previous, T.Name, T.Close))
    return syntax('A component is written `.x`, `.y` or `.z`.', found);
  if (is(found, T.Dot) && kind === 'setting' && index === 1) {
    return syntax(`A vector is set as a whole: ${code(`${clause[0].image} = (a, b)`)}.`, found);
  }
  if (
    is(found, T.Comma) &&
    open.length === 0 &&
    clause.slice(0, index).some((token) => is(token, CONNECTIVES.at)) &&
    is(previous, T.Numeral, T.UnitText)
  ) {
    return syntax('A point stands in brackets: `at (x, y)`.', found);
  }
  if (found.image === 'at' && clause[index - 2]?.image === 'reaction') {
    return syntax(
      '`reaction` takes `on`, also for a point: `reaction(on x == 0 and y == 0)`.',
      found,
    );
  }
  const isLate =
    is(found, CONNECTIVES.as) &&
    is(clause[0], STARTERS.report) &&
    clause.slice(0, index).some((token) => is(token, CONNECTIVES.within));
  return isLate ? syntax('`as` and its unit come before `within`.', found) : undefined;
};

export const missingOperator: Explanation = ({ kind, found, previous, open, expected, index }) => {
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
