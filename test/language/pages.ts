// The README, the manual and the walkthrough.
import fs from 'node:fs';

const inFolder = (folder) =>
  fs.readdirSync(folder).flatMap((name) => (name.endsWith('.md') ? `${folder}/${name}` : []));

export const PAGES = ['README.md', ...inFolder('docs'), ...inFolder('client/walkthrough')];

export function read(file) {
  return fs.readFileSync(file, 'utf8').replaceAll('\r\n', '\n');
}

/** All that the pages show of the language: whole problems, and single statements. */
export const EXCERPTS = PAGES.flatMap((page) =>
  [...read(page).matchAll(/^```(\w*)\n([^]*?)^```/gm)]
    .filter(([, language]) => language === 'fep' || language === '')
    .map(([, , text], index) => ({
      page,
      number: index + 1,
      text,
      isWhole: /^physics /m.test(text),
    })),
);
