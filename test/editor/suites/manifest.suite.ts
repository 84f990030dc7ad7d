import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import { closeEditors, open, run } from './helpers';

suite('The manifest', () => {
  const extension = vscode.extensions.getExtension('lamella.lamella');
  const { commands, walkthroughs } = extension.packageJSON.contributes;
  teardown(closeEditors);

  test('names only commands that exist', async () => {
    assert.equal((await open('plate-with-hole.fep')).languageId, 'fep');
    const registered = await vscode.commands.getCommands();
    for (const { command } of commands) assert.ok(registered.includes(command), command);
  });

  test('has a walkthrough whose pages exist', () => {
    for (const { media } of walkthroughs[0].steps) {
      assert.ok(fs.existsSync(path.join(extension.extensionPath, media.markdown)), media.markdown);
    }
  });

  test('starts a new problem from an example', async () => {
    await run('lamella.newFromExample', 'plate-with-hole');
    const { document } = vscode.window.activeTextEditor;
    assert.ok(document.isUntitled);
    assert.equal(document.languageId, 'fep');
    assert.match(document.getText(), /^physics plane_stress$/m);
  });
});
