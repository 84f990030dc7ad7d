// Installs the last commit outside the checkout, in both ways that npm offers, and uses it there.
import { execFileSync, execSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from 'vitest';

const ROOT = process.cwd();
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'lamella install '));
afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));

const CONSUMER = `import { solve, type Report } from 'lamella';
const { reports } = await solve({ file: 'node_modules/lamella/examples/plate-with-hole.fep' });
const support: Report = reports.support;
// @ts-expect-error A bar may be null.
const bar: number = support.error;
console.log(support.value, bar);
`;

function shell(command, cwd) {
  return execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });
}

function expectWorkingInstall(name, specifier) {
  const home = path.join(folder, name);
  fs.mkdirSync(home);
  fs.writeFileSync(path.join(home, 'package.json'), '{ "type": "module" }');
  shell(`npm install --prefer-offline --no-audit --no-fund "${specifier}"`, home);

  const example = 'node_modules/lamella/examples/plate-with-hole.fep';
  const output = shell(`npx --no -- lamella solve ${example} --json --png plate.png`, home);
  expect(JSON.parse(output).reports.support.value).toBeCloseTo(-8, 5);
  expect(fs.readFileSync(path.join(home, 'plate.png')).toString('latin1', 1, 4)).toBe('PNG');

  fs.writeFileSync(path.join(home, 'consumer.ts'), CONSUMER);
  const compiler = path.join(ROOT, 'node_modules/typescript/bin/tsc');
  const options = ['--strict', '--module', 'nodenext', '--target', 'es2022'];
  execFileSync(process.execPath, [compiler, ...options, 'consumer.ts'], { cwd: home });
  expect(parseFloat(shell('node consumer.js', home))).toBeCloseTo(-8, 5);

  const notices = path.join(home, 'node_modules/lamella/dist/THIRD-PARTY-NOTICES.txt');
  expect(fs.readFileSync(notices, 'utf8')).toMatch(/^chevrotain \S+ \(Apache-2\.0\)$/m);
}

test('from the tarball of npm pack', () => {
  const clone = path.join(folder, 'clone');
  execFileSync('git', ['clone', '--quiet', ROOT, clone]);
  fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(clone, 'node_modules'), 'junction');
  const tarball = shell('npm pack --silent', clone).trim().split('\n').at(-1);
  expectWorkingInstall('packed', path.join(clone, tarball));
}, 600_000);

test('from a git URL', () => {
  expectWorkingInstall('cloned', `git+${pathToFileURL(ROOT).href}`);
}, 600_000);
