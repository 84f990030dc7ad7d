import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as vscode from 'vscode';
import { COMPARED, ENDLESS, IMPORTED, LOOSE, squareMesh, STRIP, SWEPT } from '../../runs/problems';
import {
  closeEditors,
  configure,
  diagnostic,
  hintAt,
  inWorkspace,
  open,
  positionOf,
  replace,
  run,
  until,
} from './helpers';

function hintMatching(document, part, pattern) {
  return until(async () => pattern.test(await hintAt(document, part)));
}

async function lens(document, title) {
  const lenses = await run('vscode.executeCodeLensProvider', document.uri, 10);
  return lenses.find(({ command }) => command.title.includes(title))?.command;
}

suite('Solving', () => {
  suiteSetup(() => configure('live.budget', 100));
  setup(() => configure('live.mode', 'off'));
  teardown(closeEditors);
  suiteTeardown(() => Promise.all(['live.mode', 'live.budget'].map((key) => configure(key))));

  test('marks the mistakes of the text and of the model while typing', async () => {
    const document = await open('loose.fep', LOOSE);
    await diagnostic(document, 'unconstrained');
    await replace(document, 'conductivity', 'conductivty');
    const position = positionOf(document, 'conductivty');
    await until(() =>
      vscode.languages
        .getDiagnostics(document.uri)
        .some(({ range }) => range.start.isEqual(position)),
    );
  });

  test('solves from the lens, and marks the results stale after an edit', async () => {
    const document = await open('strip.fep', STRIP);
    const solve = await until(() => lens(document, 'Solve'));
    await run(solve.command, ...solve.arguments);
    assert.equal(await hintAt(document, 'report'), '= 1');
    assert.match(await hintAt(document, 'solver {'), /iterations · rate/);
    await replace(document, 'load = 8', 'load = 16\n');
    await hintMatching(document, 'report', /^stale: = 1$/);
    assert.equal((await run('lamella.solve', document.uri)).state, 'missed');
    assert.equal((await diagnostic(document, 'expect-failed')).range.start.line, 12);
  });

  test('cancels from the lens', async () => {
    const document = await open('endless.fep', ENDLESS);
    const solving = run('lamella.solve');
    await hintMatching(document, 'report', /provisional/);
    const cancel = await until(() => lens(document, 'Cancel'));
    await run(cancel.command, ...cancel.arguments);
    assert.equal((await solving).state, 'stopped');
  });

  test('solves an untitled example as it is typed', async () => {
    await configure('live.mode', 'onType');
    await run('lamella.newFromExample', 'plate-with-hole');
    const { document } = vscode.window.activeTextEditor;
    await hintMatching(document, 'report peak', /^= 252\.\d+ ± \S+ MPa/);
    await replace(document, '80 MPa', '160 MPa');
    await hintMatching(document, 'report peak', /^= 50[45]\.?\d* ± \S+ MPa/);
  });

  test('solves on saving', async () => {
    await configure('live.mode', 'onSave');
    const document = await open('saved.fep', STRIP);
    await replace(document, 'load = 8', 'load = 24');
    await document.save();
    await hintMatching(document, 'report', /^= 3$/);
  });

  test('shows a comparison', async () => {
    const document = await open('compared.fep', COMPARED);
    await run('lamella.solve');
    assert.match(await hintAt(document, 'compare'), /jacobi: \d+ it.*multigrid: \d+ it/);
  });

  test('shows a sweep and exports it', async () => {
    const document = await open('swept.fep', SWEPT);
    await run('lamella.exportCsv', document.uri, inWorkspace('swept.csv'));
    assert.equal(await hintAt(document, 'report'), '= [1, 2, 3]');
    assert.match(fs.readFileSync(inWorkspace('swept.csv').fsPath, 'utf8'), /^load,middle,/);
  });

  test('exports the fields, the system, a picture and a report', async () => {
    const { uri } = await open('exported.fep', STRIP);
    await run('lamella.exportVtu', uri, inWorkspace('fields.vtu'));
    await run('lamella.exportMatrix', uri, inWorkspace('system.mtx'));
    await run('lamella.exportPng', uri, inWorkspace('picture.png'));
    await run('lamella.exportHtml', uri, inWorkspace('report.html'));
    assert.match(fs.readFileSync(inWorkspace('picture.png').fsPath, 'latin1'), /^.PNG/);
    assert.match(fs.readFileSync(inWorkspace('report.html').fsPath, 'utf8'), /<html[^]*middle/);
    assert.match(
      fs.readFileSync(inWorkspace('fields.vtu').fsPath, 'latin1'),
      /NumberOfPoints="289"/,
    );
    assert.match(fs.readFileSync(inWorkspace('system.mtx').fsPath, 'latin1'), /^%%MatrixMarket/);
  });

  test('notices a changed mesh file', async () => {
    fs.writeFileSync(inWorkspace('square.msh').fsPath, squareMesh('left'));
    const document = await open('imported.fep', IMPORTED);
    assert.equal((await run('lamella.solve')).state, 'solved');
    fs.writeFileSync(inWorkspace('square.msh').fsPath, squareMesh('western'));
    await until(() =>
      vscode.languages
        .getDiagnostics(document.uri)
        .some(({ message }) => message.includes('western')),
    );
    assert.match(await hintAt(document, 'report'), /^stale/);
  });
});
