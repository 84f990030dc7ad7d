// Gathers the licences of the packages whose code or data the build ships.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

/** The kernels contain the compiler's mathematical functions, and pictures are set in the font. */
const UNBUNDLED = ['node_modules/assemblyscript', 'node_modules/dejavu-fonts-ttf'];
const PACKAGE_FOLDER = /^.*node_modules\/(@[^/]+\/)?[^/]+/;

function noticeOf(folder) {
  const read = (file) => readFileSync(path.join(folder, file), 'utf8').trim();
  const { name, version, license } = JSON.parse(read('package.json'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|notice)/i.test(file))
    .map(read);
  const source = `Its source is the npm package ${name}@${version}.`;
  return [`${name} ${version} (${license})`, source, ...texts].join('\n\n');
}

/** `inputs` are the paths of all bundled files. */
export function noticesFor(inputs) {
  const folders = new Set([
    ...inputs.flatMap((file) => PACKAGE_FOLDER.exec(file)?.[0] ?? []),
    ...UNBUNDLED,
  ]);
  const notices = [...new Set([...folders].map(noticeOf))].sort();
  const rule = `\n\n${'-'.repeat(80)}\n\n`;
  return `${['Lamella contains the following work of others.', ...notices].join(rule)}\n`;
}
