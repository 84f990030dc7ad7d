// Problem files as people save them, and the names of meshes as people paste them.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { Source } from '../../server/cli/source';
import { resolveName, whyOutOfReach } from '../../server/language/paths';
import { scratchFolder } from '../formats/tools';
import { IMPORTED, squareMesh } from '../runs/problems';
import { IS_WINDOWS } from '../runs/processes';
import { solve } from '../solve-text';

const folder = scratchFolder();
const mesh = path.join(folder, 'Zoë #1 100%', 'my square.msh');
fs.mkdirSync(path.dirname(mesh));
fs.writeFileSync(mesh, squareMesh('left'));

const naming = (name) => IMPORTED.replace('square.msh', () => name);

function saved(bytes) {
  const file = path.join(folder, 'problem.fep');
  fs.writeFileSync(file, bytes);
  return new Source(file).compilation;
}

test.each([
  ['an absolute path', mesh],
  ['backslashes', mesh.replaceAll('/', '\\')],
  ['a URI', pathToFileURL(mesh).href],
  ['a URI that was not escaped', `file:///${mesh.replace(/^\//, '')}`],
])('a mesh is read by %s', (_, name) => {
  expect(solve(naming(name)).values.tip).toBeCloseTo(1, 6);
});

describe('a file that names a mesh gives the same problem', () => {
  const text = naming('Zoë #1 100%\\my square.msh');
  const typed = text.replaceAll('\n', '\r\n').replaceAll(' = ', '\xa0=\t');
  test.each([
    ['with a byte-order mark', Buffer.from(`\ufeff${typed}`)],
    ['in UTF-16', Buffer.from(`\ufeff${typed}`, 'utf16le')],
    ['in Windows-1252', Buffer.from(typed.replace('"left"', '\x93left\x94'), 'latin1')],
  ])('%s', (_, bytes) => {
    const { diagnostics, problem } = saved(bytes);
    expect(diagnostics).toEqual([]);
    expect(problem.domain.shape.path).toBe(mesh);
    expect(problem).toEqual(saved(text).problem);
  });
});

test.each([
  ['https://example.invalid/a.msh', 'Nothing is downloaded'],
  ['file:///a%2Fb.msh', 'names no file'],
  ...(IS_WINDOWS
    ? []
    : [
        [String.raw`C:\meshes\a.msh`, 'of Windows'],
        [String.raw`\\store\team\a.msh`, 'of Windows'],
        ['file:///c%3A/meshes/a.msh', 'of Windows'],
      ]),
])('%s is refused with its cause', (name, cause) => {
  expect(saved(naming(name)).diagnostics).toMatchObject([
    { code: 'unreadable-file', message: expect.stringContaining(cause) },
  ]);
});

test.each([
  [String.raw`..\meshes\a b.msh`, String.raw`C:\work\meshes\a b.msh`],
  ['meshes/new.msh', String.raw`C:\work\plate\meshes\new.msh`],
  [String.raw`D:\new\table.msh`, String.raw`D:\new\table.msh`],
  [String.raw`\meshes\a.msh`, String.raw`C:\meshes\a.msh`],
  [String.raw`\\store\team\a.msh`, String.raw`\\store\team\a.msh`],
  ['file:///D:/Zo%C3%AB%20M/a.msh', String.raw`D:\Zoë M\a.msh`],
  ['file:///d%3A/a.msh', String.raw`d:\a.msh`],
  [String.raw`file://D:\new\a.msh`, String.raw`D:\new\a.msh`],
  ['file://store/team/a.msh', String.raw`\\store\team\a.msh`],
])('on Windows %s is %s', (name, absolute) => {
  expect(resolveName(String.raw`C:\work\plate`, name, path.win32)).toBe(absolute);
  expect(whyOutOfReach(name, path.win32)).toBe('');
});
