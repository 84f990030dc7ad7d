// Every problem that the README, the manual or the walkthrough shows.
import { expect, test } from 'vitest';
import { formatText } from '../../server/language';
import { solve } from '../solve-text';
import { EXCERPTS } from './pages';

test.each(EXCERPTS.filter(({ isWhole }) => isWhole))(
  'problem $number of $page is formatted, and is solved as it expects',
  ({ text }) => {
    expect(formatText(text)).toBe(text);
    const { expectations } = solve(text);
    expect(expectations.filter(({ passed }) => !passed)).toEqual([]);
  },
);
