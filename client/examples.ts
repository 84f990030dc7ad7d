// "New Problem from Example".
import fs from 'node:fs/promises';
import path from 'node:path';
import * as vscode from 'vscode';
import { LANGUAGE } from './problems';

interface Example extends vscode.QuickPickItem {
  name: string;
  text: string;
}

/** The command takes an example's name, or else asks. */
export function registerExamples(context: vscode.ExtensionContext): vscode.Disposable {
  const folder = context.asAbsolutePath('examples');
  return vscode.commands.registerCommand('lamella.newFromExample', async (wanted: unknown) => {
    const examples = await readExamples(folder);
    const example =
      examples.find(({ name }) => name === wanted) ??
      (await vscode.window.showQuickPick(examples, {
        placeHolder: 'Choose the example to start from',
        matchOnDescription: true,
        matchOnDetail: true,
      }));
    if (!example) return;
    const content = example.text;
    await vscode.window.showTextDocument(
      await vscode.workspace.openTextDocument({ language: LANGUAGE, content }),
    );
  });
}

async function readExamples(folder: string): Promise<Example[]> {
  const files = (await fs.readdir(folder, { recursive: true })).filter((file) =>
    file.endsWith('.fep'),
  );
  // Those in subfolders come last.
  const depthOf = (file: string): number => file.split(path.sep).length;
  files.sort().sort((a, b) => depthOf(a) - depthOf(b));
  return Promise.all(files.map((file) => readExample(path.join(folder, file))));
}

async function readExample(file: string): Promise<Example> {
  const { name, dir } = path.parse(file);
  // The copy lies elsewhere, and must still find the meshes beside the example.
  const text = (await fs.readFile(file, 'utf8')).replace(
    /\bfile\("([^"]+)"/g,
    (_, mesh: string) => `file("${path.resolve(dir, mesh).replaceAll(path.sep, '/')}"`,
  );
  const physics = /^physics (\w+)/m.exec(text)?.[1];
  return {
    name,
    text,
    label: name[0].toUpperCase() + name.slice(1).replaceAll('-', ' '),
    description: path.basename(dir) === 'methods' ? `published method · ${physics}` : physics,
    detail: /^(#.*\n)+/.exec(text)?.[0].replace(/#\s*/g, '').replaceAll('\n', ' ').trim(),
  };
}
