// What happens to files in an editor, through one language server that must outlast all of it.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { MAX_MEGABYTES } from '../../server/language/limits';
import { Editor } from '../lsp/harness';
import { ENDLESS, IMPORTED, squareMesh, STRIP } from '../runs/problems';

let editor;
beforeAll(async () => {
  editor = await Editor.start();
});
afterAll(() => editor.stop());

async function expectSolved(file, hint) {
  await file.solve();
  expect(await file.hintAt('report')).toMatch(hint);
  await file.close();
}

test.each([
  'file:///c%3A/Users/Zo%C3%AB%20M/my%20plate.fep',
  'file:///C:/Users/me/plate.fep',
  'untitled:Untitled-1',
  'vscode-vfs://store/team/plate.fep',
])('%s is solved, and answered under that very name', async (uri) => {
  const file = editor.openAt(uri, `\ufeff${STRIP.replaceAll('\n', '\r\n').replaceAll('  ', '\t')}`);
  expect(await file.diagnostics()).toEqual([]);
  await expectSolved(file, /^= 1$/);
});

test('a mesh is found through backslashes, spaces and signs that a URI escapes', async () => {
  const folder = path.join(editor.folder, 'сетки #1 100%');
  fs.mkdirSync(path.join(folder, 'new meshes'), { recursive: true });
  fs.writeFileSync(path.join(folder, 'new meshes', 'square.msh'), squareMesh('left'));
  const text = IMPORTED.replace('square.msh', '.\\new meshes\\square.msh');
  await expectSolved(editor.openAt(pathToFileURL(path.join(folder, 'a.fep')).href, text), /^= 1\b/);
});

test('a file that is renamed during its solve starts afresh under the new name', async () => {
  const old = editor.open(ENDLESS, 'old.fep');
  const solving = old.solve();
  await old.reaches('running');
  void old.close();
  const renamed = editor.open(ENDLESS, 'new.fep');
  expect((await solving).state).not.toBe('solved');
  expect(await renamed.hints()).toEqual([]);
  const published = editor.messages('textDocument/publishDiagnostics');
  expect(published.findLast(({ uri }) => uri === old.uri)?.diagnostics).toEqual([]);

  renamed.change({ text: STRIP });
  await expectSolved(renamed, /^= 1$/);
});

test('files that are solved at once each get their own result', async () => {
  const files = [1, 2, 3].map((value) => editor.open(STRIP.replace('= 8', `= ${8 * value}`)));
  await Promise.all(files.map((file, index) => expectSolved(file, RegExp(`^= ${index + 1}$`))));
});

test('a text beyond the limit is refused unread', async () => {
  const file = editor.open(STRIP + '('.repeat(1e6 * MAX_MEGABYTES));
  expect(await file.diagnostics()).toMatchObject([
    { code: 'too-complex', message: expect.stringContaining('10 MB') },
  ]);
  file.change({ text: STRIP });
  await expectSolved(file, /^= 1$/);
});
