// Every problem that the README or a page of the manual shows.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { formatText } from '../../server/language';
import { solve } from '../solve-text';

const pages = fs.readdirSync('docs').filter((name) => name.endsWith('.md'));
const problems = ['README.md', ...pages.map((name) => `docs/${name}`)].flatMap((page) => {
  const markdown = fs.readFileSync(page, 'utf8').replaceAll('\r\n', '\n');
  const blocks = [...markdown.matchAll(/```fep\n([^`]*)```/g)];
  return blocks.map(([, text], index) => ({ page, number: index + 1, text }));
});

test.each(problems)(
  'problem $number of $page is formatted, and is solved as it expects',
  ({ text }) => {
    expect(formatText(text)).toBe(text);
    const { expectations } = solve(text);
    expect(expectations.filter(({ passed }) => !passed)).toEqual([]);
  },
);
