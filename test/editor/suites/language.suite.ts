import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { STRIP } from '../../runs/problems';
import {
  closeEditors,
  configure,
  diagnostic,
  open,
  positionOf,
  replace,
  run,
  until,
} from './helpers';

suite('The language', () => {
  let document;
  const ask = (provider, part, shift, ...rest) =>
    run(`vscode.execute${provider}`, document.uri, positionOf(document, part, shift), ...rest);
  const hoverAt = async (part) =>
    (await ask('HoverProvider', part, 1))
      .flatMap(({ contents }) => contents.map(({ value }) => value))
      .join('\n');

  suiteSetup(() => configure('live.mode', 'off'));
  setup(async () => (document = await open('language.fep', STRIP)));
  teardown(closeEditors);
  suiteTeardown(() => configure('live.mode', undefined));

  test('completes the values of a setting', async () => {
    const { items } = await ask('CompletionItemProvider', 'jacobi', 0);
    const labels = items.map(({ label }) => label.label ?? label);
    assert.ok(labels.includes('multigrid') && labels.includes('amg'), String(labels));
  });

  test('offers snippets', async () => {
    await replace(document, STRIP, '');
    await run('editor.action.insertSnippet', { langId: 'fep', name: 'Solid under load' });
    await until(() => document.getText().startsWith('physics elasticity'));
  });

  test('shows the value of a `let`, and the chosen solver after a solve', async () => {
    assert.match(await hoverAt('load }'), /\b8\b/);
    await run('lamella.solve');
    assert.match(await hoverAt('solver {'), /jacobi/);
  });

  test('shows the parameters of a call', async () => {
    const help = await ask('SignatureHelpProvider', '(1, 1))', 0);
    assert.match(help.signatures[help.activeSignature].label, /^rectangle\(/);
    assert.equal(help.activeParameter, 1);
  });

  test('finds the definition and the uses of a name, and renames it', async () => {
    const [definition] = await ask('DefinitionProvider', 'load }', 1);
    assert.equal((definition.range ?? definition.targetRange).start.line, 1);
    assert.equal((await ask('ReferenceProvider', 'load }', 1)).length, 2);
    await vscode.workspace.applyEdit(await ask('DocumentRenameProvider', 'load }', 1, 'supply'));
    assert.equal(document.getText(), STRIP.replaceAll('load', 'supply'));
  });

  test('has an outline, folds and semantic tokens', async () => {
    const symbols = await run('vscode.executeDocumentSymbolProvider', document.uri);
    assert.ok(symbols.some(({ name }) => name.includes('middle')));
    const folds = await run('vscode.executeFoldingRangeProvider', document.uri);
    assert.ok(folds.some(({ start }) => start === positionOf(document, 'solver {').line));
    const tokens = await run('vscode.provideDocumentSemanticTokens', document.uri);
    assert.ok(tokens.data.length > 0);
  });

  test('formats the document', async () => {
    await replace(document, 'let load = 8', '  let   load=8');
    await run('editor.action.formatDocument');
    await until(() => document.getText() === STRIP);
  });

  test('mends a misspelling with a quick fix', async () => {
    await replace(document, 'conductivity', 'conductivty');
    const { range } = await diagnostic(document, 'unknown-setting');
    const actions = await run(
      'vscode.executeCodeActionProvider',
      document.uri,
      range,
      'quickfix',
      5,
    );
    await vscode.workspace.applyEdit(
      actions.find(({ title }) => title.includes('conductivity')).edit,
    );
    assert.equal(document.getText(), STRIP);
  });
});
