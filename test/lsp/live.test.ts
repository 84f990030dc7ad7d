import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { BALL, ENDLESS, LOOSE, STRIP } from '../runs/problems';
import { childrenOf, expectToEnd, IS_WINDOWS } from '../runs/processes';
import { Editor } from './harness';

let editor;
afterEach(() => editor.stop());

const ON_TYPE = { live: { mode: 'onType', budget: 60 } };

function hintMatching(file, part, pattern) {
  return editor.until(async () => pattern.test(await file.hintAt(part)));
}

/** Lets whatever an edit may have started get under way: a later document is inspected later. */
function letTimePass() {
  return editor.open(LOOSE).diagnostic('unconstrained');
}

test('typing solves, but comments and spacing do not', async () => {
  editor = await Editor.start({ settings: ON_TYPE });
  const file = editor.open(STRIP);
  await hintMatching(file, 'report', /^= 1$/);
  file.replace('load = 8', 'load = 16');
  await hintMatching(file, 'report', /^= 2$/);
  await file.reaches('missed');

  const statuses = () => editor.messages('lamella/status').filter(({ uri }) => uri === file.uri);
  const count = statuses().length;
  file.replace('load = 16', 'load   =   16 # twice as much');
  await letTimePass();
  expect(statuses()).toHaveLength(count);
  expect(editor.messages('$/progress')).toEqual([]);
});

test('saving solves in that mode only, and a change of mode takes effect at once', async () => {
  editor = await Editor.start();
  const file = editor.open(STRIP);
  await file.save();
  await letTimePass();
  expect(await file.hints()).toEqual([]);

  await editor.configure({ live: { mode: 'onSave' } });
  await letTimePass();
  expect(await file.hints()).toEqual([]);
  await file.save();
  await hintMatching(file, 'report', /^= 1$/);

  file.replace('load = 8', 'load = 16');
  await letTimePass();
  expect(await file.hintAt('report')).toBe('stale: = 1');
  await editor.configure(ON_TYPE);
  await hintMatching(file, 'report', /^= 2$/);
});

test('a live solve stops at its budget and offers the rest, which an edit cancels', async () => {
  editor = await Editor.start({ settings: { live: { mode: 'onType', budget: 0.2 } } });
  const file = editor.open(ENDLESS);
  await file.reaches('stopped');
  const [{ command }] = await file.request('textDocument/codeLens');
  expect(command.title).toContain('Solve to the end');

  const solving = file.solve();
  await file.reaches('running');
  await hintMatching(file, 'report', /^≈ .* \(provisional\)$/);
  file.replace('source = 1', 'source = 2');
  expect((await solving).state).not.toBe('solved');
});

test('progress can be cancelled, and other files are served meanwhile', async () => {
  editor = await Editor.start();
  const file = editor.open(ENDLESS);
  const solving = file.solve();
  const progress = (kind) => editor.messages('$/progress').find(({ value }) => value.kind === kind);
  const { token, value } = await editor.until(() => progress('begin'));
  expect(value.cancellable).toBe(true);
  await hintMatching(file, 'report', /provisional/);
  expect((await file.request('textDocument/codeLens'))[0].command.title).toContain('Cancel');
  await editor.open(LOOSE).diagnostic('unconstrained');

  await editor.notify('window/workDoneProgress/cancel', { token });
  expect((await solving).state).toBe('stopped');
  await editor.until(() => progress('end'));
  expect(await file.hintAt('report')).toContain('provisional');
  expect(await file.hintAt('expect')).toBe('not checked');
  expect((await editor.open(STRIP).solve()).state).toBe('solved');
});

test('closing a file ends its solve', async () => {
  editor = await Editor.start();
  const file = editor.open(ENDLESS);
  const solving = file.solve();
  await file.reaches('running');
  await file.close();
  expect((await solving).state).not.toBe('solved');
});

test.skipIf(IS_WINDOWS)('the server outlives its solvers, but no solver the server', async () => {
  editor = await Editor.start();
  const file = editor.open(ENDLESS);
  const solving = file.solve();
  await hintMatching(file, 'report', /provisional/);
  for (const pid of childrenOf(editor.server.pid)) process.kill(pid, 'SIGKILL');
  expect((await solving).state).toBe('failed');
  await file.diagnostic('solver-crashed');
  expect(await file.hintAt('report')).toBe('✗ no result');
  expect((await editor.open(STRIP).solve()).state).toBe('solved');

  file.solve().catch(() => undefined);
  await hintMatching(file, 'report', /provisional/);
  const solvers = childrenOf(editor.server.pid);
  editor.server.kill('SIGKILL');
  await Promise.all([once(editor.server, 'exit'), expectToEnd(solvers)]);
});

test.skipIf(IS_WINDOWS)('Gmsh is run only once the workspace is trusted', async () => {
  editor = await Editor.start({ options: { isTrusted: false } });
  const gmsh = path.join(editor.folder, 'gmsh');
  fs.writeFileSync(gmsh, '#!/bin/sh\ntouch "$0.ran"\nexit 1\n', { mode: 0o755 });
  await editor.configure({ gmsh: { path: gmsh } });
  await letTimePass();
  const file = editor.open(BALL);
  await file.solve();
  await file.diagnostics((list) => list.some(({ message }) => message.includes('Gmsh')));
  expect(fs.existsSync(`${gmsh}.ran`)).toBe(false);

  await editor.notify('lamella/trusted', {});
  await editor.until(() => fs.existsSync(`${gmsh}.ran`));
});

test('typing never starts the ranks of PETSc', async () => {
  editor = await Editor.start({ settings: { ...ON_TYPE, cluster: { launcher: 'no-such-mpi' } } });
  const file = editor.open(STRIP.replace('preconditioner = jacobi', 'engine = petsc'));
  await hintMatching(editor.open(STRIP), 'report', /^= 1$/);
  await letTimePass();
  expect(JSON.stringify(editor.messages('textDocument/publishDiagnostics'))).not.toContain('petsc');

  await file.solve();
  expect((await file.diagnostic('petsc-missing')).message).toContain('no-such-mpi');
});

test('an editor that asks for hints only once an edit gets those of the solve', async () => {
  const workspace = { configuration: true, inlayHint: { refreshSupport: false } };
  editor = await Editor.start({ settings: ON_TYPE, capabilities: { workspace } });
  const file = editor.open(STRIP);
  await file.reaches('solved');
  file.replace('load = 8', 'load = 16');
  expect(await file.hintAt('report')).toBe('= 2');
});
