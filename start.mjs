// The end of `npm start`: opens VS Code on the example, with the extension just built.
import { spawnSync } from 'node:child_process';
import path from 'node:path';

const isWindows = process.platform === 'win32';
const root = import.meta.dirname;
const examples = path.join(root, 'examples');

function code(...words) {
  // On Windows `code` is a batch file, which only a shell can run.
  const command = isWindows ? words.map((word) => `"${word}"`) : words;
  return spawnSync('code', command, { shell: isWindows, stdio: 'ignore' }).status === 0;
}

const example = path.join(examples, 'plate-with-hole.fep');
const hasOpened = code(`--extensionDevelopmentPath=${root}`, examples, example);
console.log(
  hasOpened
    ? '\nVS Code is opening the example. To install the extension for good:'
    : '\nVS Code was not opened: `code` is not on PATH, or did not start. To install the extension:',
);
console.log('  code --install-extension lamella.vsix');
