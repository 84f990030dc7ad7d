import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  COMPARED,
  FAILING,
  IMPORTED,
  INACCURATE,
  LOOSE,
  squareMesh,
  STRIP,
  SWEPT,
} from '../runs/problems';
import { Editor } from './harness';

let editor;
beforeAll(async () => (editor = await Editor.start()));
afterAll(() => editor.stop());

async function solved(text) {
  const file = editor.open(text);
  await file.solve();
  return file;
}

test('a mistake in the text is marked at once, and goes when it is mended', async () => {
  const file = editor.open(STRIP.replace('conductivity', 'conductivty'));
  const [mistake, ...others] = await file.diagnostics();
  expect(mistake).toMatchObject({ severity: 1, range: { start: file.positionOf('conductivty') } });
  expect(others).toEqual([]);
  expect((await file.solve()).state).toBe('invalid');
  expect(editor.messages('window/showMessage').at(-1).message).toContain('line 4');
  file.replace('conductivty', 'conductivity');
  expect(await file.diagnostics()).toEqual([]);
});

test('the inspection follows without a solve, and closing clears its findings', async () => {
  const file = editor.open(LOOSE);
  await file.diagnostic('unconstrained');
  expect(await file.hints()).toEqual([]);
  await file.close();
  await editor.until(() => {
    const last = editor.messages('textDocument/publishDiagnostics').at(-1);
    return last.uri === file.uri && last.diagnostics.length === 0;
  });
});

test('the lens solves, and each result stands on its line', async () => {
  const file = editor.open(STRIP);
  const [{ command }] = await file.request('textDocument/codeLens');
  expect(command.title).toContain('Solve');
  expect(await editor.request('workspace/executeCommand', command)).toMatchObject({
    state: 'solved',
    expectations: [{ label: 'expect middle = 1 within 0.01 %', result: { passed: true } }],
  });
  expect(await file.hintAt('mesh {')).toMatch(/^289 unknowns · estimated error \S+ %$/);
  expect(await file.hintAt('solver {')).toMatch(
    /^cg \+ jacobi · \d+ iterations · rate 0\.\d+ [▁-█]+$/,
  );
  expect(await file.hintAt('report')).toBe('= 1');
  expect(await file.hintAt('expect')).toMatch(/^✓/);
  expect(await file.hintAt('physics')).toBe('');
  await editor.until(() =>
    editor.messages('window/logMessage').some(({ message }) => message.includes('middle = 1')),
  );
});

test('without their blocks, the notes stand at `physics`, with the effectivity of `exact`', async () => {
  const file = await solved(`physics diffusion
domain rectangle((0, 0), (1, 1))
material a { conductivity = 1 }
on boundary { u = exp(x) * sin(y) }
exact u = exp(x) * sin(y)`);
  expect(await file.hintAt('physics')).toMatch(/unknowns.*true error.*effectivity \d\.\d\d \| cg/);
});

test('results follow their lines, go stale with the model, and return with an undo', async () => {
  const file = await solved(STRIP);
  file.replace('physics', '# A strip.\n\nphysics');
  expect(await file.hintAt('report')).toBe('= 1');
  file.replace('load = 8', 'load = 16\n');
  expect(await file.hintAt('report')).toBe('stale: = 1');
  expect((await file.reaches('stale')).expectations[0].result).toBeUndefined();
  file.replace('(1, 1))', '(1,\n');
  expect(await file.hintAt('report')).toBe('stale: = 1');
  file.change({ text: STRIP });
  expect(await file.hintAt('report')).toBe('= 1');
});

test('the result of a deleted line does not pass to its neighbour', async () => {
  const file = await solved(`${STRIP}report twice = 2 * middle\nreport thrice = 3 * middle\n`);
  file.replace('report twice = 2 * middle\n', '');
  expect(await file.hintAt('report thrice')).toBe('stale: = 3');
});

test('a missed `expect` is an error on its line, until the model changes', async () => {
  const file = await solved(STRIP.replace('load = 8', 'load = 16'));
  const start = file.positionOf('expect');
  expect(await file.diagnostic('expect-failed')).toMatchObject({
    severity: 1,
    range: { start: { line: start.line } },
  });
  expect(await file.hintAt('expect')).toMatch(/^✗.*2/);
  file.replace('load = 16', 'load = 8\n');
  const stale = await file.diagnostic('expect-failed');
  expect(stale).toMatchObject({ severity: 3, range: { start: { line: start.line + 1 } } });
  expect(stale.message).toContain('stale');
  await file.solve();
  await file.diagnostics((list) => list.length === 0);
});

test('a failed solve shows no number', async () => {
  const file = await solved(FAILING);
  await file.reaches('failed');
  await file.diagnostics((list) => list.some(({ severity }) => severity === 1));
  expect(await file.hintAt('report')).toBe('✗ no result');
  expect(await file.hintAt('expect')).toBe('not checked');
});

test('a missed accuracy is a diagnostic, and marks every number', async () => {
  const file = await solved(INACCURATE);
  await file.reaches('missed');
  const { line } = file.positionOf('adapt');
  await file.diagnostics((list) => list.some(({ range }) => range.start.line === line));
  expect(await file.hintAt('adapt')).toContain('accuracy missed');
  expect(await file.hintAt('report')).toMatch(/^= 0\.21\d* ± \S+ \(unresolved\)$/);
  expect(await file.hintAt('expect')).toMatch(/^✗/);
});

test('a sweep shows every value inline, and exports them', async () => {
  const file = await solved(SWEPT);
  expect(await file.hintAt('report')).toBe('= [1, 2, 3]');
  expect(await file.hintAt('sweep')).toBe('3 cases solved');
  expect(await file.hintAt('expect')).toBe('✓ in all 3 cases');
  const target = path.join(editor.folder, 'sweep.csv');
  expect(await file.command('lamella.export', 'csv', target)).toEqual([target]);
  expect(fs.readFileSync(target, 'utf8')).toMatch(/^load,middle,.*\r\n8,.*\r\n16,.*\r\n24,.*\r\n$/);
});

test('a comparison shows each preconditioner inline', async () => {
  const file = await solved(COMPARED);
  expect(await file.hintAt('compare')).toMatch(/^jacobi: \d+ it\., .* · multigrid: \d+ it\./);
});

test('an export writes its file, or says why it does not', async () => {
  const target = path.join(editor.folder, 'strip.vtu');
  await expect(editor.open(FAILING).command('lamella.export', 'vtu', target)).rejects.toThrow(
    /Nothing was exported/,
  );
  expect(fs.existsSync(target)).toBe(false);
  const file = editor.open(STRIP);
  await expect(
    file.command('lamella.export', 'vtu', path.join(target, 'below.vtu')),
  ).rejects.toThrow(/Cannot write/);
  expect(await file.command('lamella.export', 'vtu', target)).toEqual([target]);
  expect(fs.readFileSync(target, 'latin1')).toContain('UnstructuredGrid');
});

test('a changed mesh file makes the results stale and refreshes the diagnostics', async () => {
  const mesh = path.join(editor.folder, 'square.msh');
  fs.writeFileSync(mesh, squareMesh('left'));
  const file = await solved(IMPORTED);
  expect(await file.hintAt('report')).toBe('= 1');
  fs.writeFileSync(mesh, squareMesh('western'));
  await file.diagnostics((list) => list.some(({ message }) => message.includes('western')));
  expect(await file.hintAt('report')).toBe('stale: = 1');
});

test('the `expect` lines of a file are listed without opening it', async () => {
  const file = editor.open('', 'closed.fep');
  await file.close();
  fs.writeFileSync(path.join(editor.folder, 'closed.fep'), STRIP);
  const listed = await editor.request('lamella/expectations', { uri: file.uri });
  expect(listed).toMatchObject([{ range: { start: { line: 11 } } }]);
});
