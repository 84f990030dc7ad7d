import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import * as limits from '../../server/language/limits';
import { formatCount } from '../../solver/problem/wording';
import { compiled } from './check';
import { EXCERPTS, PAGES, read } from './pages';
import { referenceManual } from './reference';

const manual = read('docs/language.md');

test('the manual states the limits', () => {
  for (const limit of Object.values(limits))
    expect(manual).toMatch(new RegExp(`\\b(${limit}|${formatCount(limit)})\\b`));
});

test('the reference is current', async () => {
  await expect(referenceManual()).toMatchFileSnapshot('../../docs/reference.md');
});

test('the list of diagnostics has the codes of the source, and no others', () => {
  const source = ['server', 'solver']
    .flatMap((root) => fs.readdirSync(root, { recursive: true }).map((file) => `${root}/${file}`))
    .filter((file) => file.endsWith('.ts'))
    .map(read)
    .join('\n');
  const raised =
    /(?:\bcode: |\b(?:ProblemError|CallError|FileFault|Mistake|unknownWord|error|warning|warn|finding)\(\s*)'([a-z]+(?:-[a-z]+)*)',/g;
  const used = new Set([...source.matchAll(raised)].map(([, code]) => code));
  const listed = [...read('docs/diagnostics.md').matchAll(/^\| `([a-z-]+)`/gm)].map(
    ([, code]) => code,
  );

  expect(used).toContain('syntax');
  expect([...used].filter((code) => !listed.includes(code))).toEqual([]);
  expect(listed.filter((code) => !source.includes(`'${code}'`))).toEqual([]);
});

test('single statements in the manual have only settings, values and units that exist', () => {
  const excerpts = EXCERPTS.filter(({ isWhole }) => !isWhole);
  const faults = excerpts.flatMap(({ page, text }) =>
    compiled(`physics elasticity\n${text}`)
      .diagnostics.filter(({ code }) => /^(syntax|unknown-(setting|choice|unit))$/.test(code))
      .map(({ message }) => `${page}: ${message}`),
  );
  expect(excerpts.length).toBeGreaterThan(10);
  expect(faults).toEqual([]);
});

function anchorsOf(page) {
  return [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

test.each(PAGES)('the links of %s lead somewhere, and its tables are even', (page) => {
  const links = [...read(page).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)];
  const broken = links.filter(([, file, anchor]) => {
    const target = file ? path.join(path.dirname(page), file) : page;
    return !fs.existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);

  for (const table of read(page).match(/(^\|.*\n)+/gm) ?? []) {
    const rows = table.trim().split('\n');
    const cellsOf = (row) => row.split(/(?<!\\)\|/).length;
    expect(rows.filter((row) => cellsOf(row) !== cellsOf(rows[0]))).toEqual([]);
  }
});
