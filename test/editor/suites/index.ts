// What the extension host calls: runs every suite that was bundled beside this file.
import fs from 'node:fs';
import path from 'node:path';
import { Mocha } from 'mocha';

export async function run() {
  const mocha = new Mocha({ ui: 'tdd', timeout: 120_000, slow: 10_000, failZero: true });
  for (const name of fs.readdirSync(__dirname).sort()) {
    if (name.endsWith('.suite.js')) mocha.addFile(path.join(__dirname, name));
  }
  const failures = await new Promise((resolve) => mocha.run(resolve));
  if (failures) throw new Error(`${failures} tests failed.`);
  fs.writeFileSync(path.join(__dirname, 'passed'), '');
}
