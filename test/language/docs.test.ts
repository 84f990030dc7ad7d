import fs from 'node:fs';
import { expect, test } from 'vitest';
import * as limits from '../../server/language/limits';
import { formatCount } from '../../solver/problem/wording';
import { referenceManual } from './reference';

const read = (file) => fs.readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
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
