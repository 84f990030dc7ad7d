// The large files here are sparse: they take no room, and reading one would take seconds.
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { compileText } from '../../server/runs/compile';
import { FileCache } from '../../solver/formats/file-cache';
import { readMeshFile } from '../../solver/formats/mesh-file';
import { MOST_FILE_BYTES } from '../../solver/formats/plain-file';
import { readStepFile } from '../../solver/formats/step';
import { CUBES_INP, parse, SQUARE_41 } from './samples';
import { scratchFolder } from './tools';

const folder = scratchFolder();

function saved(name, content, bytes = content.length) {
  const path = join(folder, name);
  fs.writeFileSync(path, content);
  fs.truncateSync(path, Math.ceil(bytes));
  return path;
}

it('refuses a mesh file by its size, on the line that names it', () => {
  const path = saved('huge.msh', SQUARE_41, MOST_FILE_BYTES + 1);
  const message = expect.stringMatching(/it has .* GB, and no more than .* can be read/);
  const text = 'physics diffusion\ndomain file("huge.msh")\nmaterial a { conductivity = 1 }';
  expect(compileText(text, folder).diagnostics).toMatchObject([
    { code: 'unreadable-file', message, range: { start: text.indexOf('"huge') } },
  ]);
  expect(() => readMeshFile(path, 1)).toThrow(/no more than/);
});

it('refuses a large STEP file', () => {
  const path = saved('huge.step', 'ISO-10303-21;', 300e6);
  expect(() => readStepFile(path)).toThrow(/it has 300 MB, and no more than 200 MB/);
});

it('counts a deck together with what it includes', () => {
  saved('nodes.inp', CUBES_INP, MOST_FILE_BYTES - 10);
  const path = saved('deck.inp', '*INCLUDE, INPUT=nodes.inp');
  expect(() => readMeshFile(path, 1)).toThrow(/^line 1: "nodes.inp" cannot be included: it has/);
});

it('reads files of just the size that is allowed', () => {
  const path = saved('five', '12345');
  const readTwice = (room) => new FileCache(1, room).get(path, (read) => [read(path), read(path)]);
  expect(readTwice(10)).toHaveLength(2);
  expect(() => readTwice(9)).toThrow(/no more than/);
});

it('refuses a deck with too many includes', () => {
  const deck = (count) => CUBES_INP + '*INCLUDE, INPUT=note\n'.repeat(count);
  expect(parse(deck(1000), { note: '** nothing' }).warnings).toEqual([]);
  expect(() => parse(deck(1001), { note: '** nothing' })).toThrow(/more than 1000 files/);
});

it('refuses a small deck whose instances would fill the memory', () => {
  const nodes = Array.from({ length: 10_000 }, (_, node) => `${node + 1}, ${node}`).join('\n');
  const instances = '*INSTANCE, NAME=a, PART=p\n*END INSTANCE\n'.repeat(5000);
  expect(() => parse(`*PART, NAME=p\n*NODE\n${nodes}\n*END PART\n${instances}`)).toThrow(
    /its instances have 50 000 000 nodes or elements/,
  );
});
