import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../formats/tools';
import { Editor } from '../lsp/harness';
import { SWEPT, STRIP } from '../runs/problems';
import { IS_WINDOWS } from '../runs/processes';

const scratch = scratchFolder();

/** A limit of one block on the size of files fails a write halfway, as a full disk does. */
const WITHOUT_ROOM = ['sh', '-c', 'ulimit -f 1 && exec "$@"', 'sh'];

function lamellaWithoutRoom(folder, ...words) {
  const command = [process.execPath, path.join(BUILD_FOLDER, 'cli.js'), ...words];
  const [shell, ...script] = WITHOUT_ROOM;
  return spawnSync(shell, [...script, ...command], { cwd: folder, encoding: 'utf8' });
}

function folderWith(files) {
  const folder = fs.mkdtempSync(path.join(scratch, 'disk '));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  return folder;
}

function contentsOf(folder) {
  const names = fs.readdirSync(folder);
  return Object.fromEntries(
    names.map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]),
  );
}

const LONG_TABLE = `${STRIP}report ${'long'.repeat(300)} = max(u)\n`;

test.skipIf(IS_WINDOWS).each([
  ['vtu', STRIP],
  ['vtu', SWEPT],
  ['matrix', STRIP],
  ['csv', LONG_TABLE],
  ['png', STRIP],
  ['html', STRIP],
])('--%s without room says so, and changes no file (%#)', (format, text) => {
  const files = { 'a.fep': text, [`out.${format}`]: 'earlier' };
  const folder = folderWith(files);
  const words = ['solve', 'a.fep', '--json', `--${format}`, `out.${format}`];
  const { status, stdout, stderr } = lamellaWithoutRoom(folder, ...words);
  expect([1, 2]).toContain(status);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout).diagnostics).toContainEqual(
    expect.objectContaining({
      code: 'unwritable-file',
      message: expect.stringMatching(/out.*too large/),
    }),
  );
  expect(contentsOf(folder)).toEqual(files);
});

test.skipIf(IS_WINDOWS)('format without room keeps the problem', () => {
  const files = { 'a.fep': LONG_TABLE.replace('load = 8', 'load=8') };
  const folder = folderWith(files);
  const { status, stdout, stderr } = lamellaWithoutRoom(folder, 'format', 'a.fep');
  expect(status).toBe(2);
  expect(stdout + stderr).toContain('Cannot write a.fep');
  expect(contentsOf(folder)).toEqual(files);
});

test.skipIf(IS_WINDOWS)(
  'an export from the editor without room says so, and the editor goes on',
  async () => {
    const editor = await Editor.start({ launcher: WITHOUT_ROOM });
    onTestFinished(() => editor.stop());
    const file = editor.open(LONG_TABLE);
    for (const format of ['vtu', 'matrix', 'csv', 'png', 'html']) {
      const files = { [`out.${format}`]: 'earlier' };
      const folder = folderWith(files);
      const exporting = file.command('lamella.export', format, path.join(folder, `out.${format}`));
      await expect(exporting).rejects.toThrow(/Cannot write .*out.*too large/);
      expect(contentsOf(folder)).toEqual(files);
    }
    expect((await file.solve()).state).toBe('solved');
    expect(await file.hintAt('report')).toBe('= 1');
    await file.diagnostics((list) => list.length === 0);
  },
);
