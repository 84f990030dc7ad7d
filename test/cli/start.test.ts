// The means of a quick start must work, and their absence must cost nothing but time.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../formats/tools';

const folder = scratchFolder();

/** Loaded into both processes: notes what becomes of each cache. */
const PROBE = `
const vm = require('node:vm');
vm.Script = class extends vm.Script {
  constructor(text, options) {
    super(text, options);
    const fate = !options.cachedData ? 'missing' : this.cachedDataRejected ? 'rejected' : 'taken';
    require('node:fs').writeFileSync(__dirname + '/' + require('node:path').basename(options.filename), fate);
  }
};`;

function fatesOfCaches(build, nodeOptions = '') {
  const probe = path.join(folder, 'probe.cjs');
  fs.writeFileSync(probe, PROBE);
  const env = { ...process.env, NODE_OPTIONS: `${nodeOptions} --require ${JSON.stringify(probe)}` };
  const call = [path.join(build, 'cli.js'), 'solve', 'test/bench/cases/small.fep', '--json'];
  const { stdout } = spawnSync(process.execPath, call, { env, encoding: 'utf8' });
  expect(JSON.parse(stdout).expectations).toMatchObject([{ passed: true }, { passed: true }]);
  const fateOf = (name) => fs.readFileSync(path.join(folder, `${name}.js`), 'utf8');
  return { commands: fateOf('commands'), analysis: fateOf('analysis') };
}

test('both processes run cached code, also with a limit on the heap', () => {
  const fates = fatesOfCaches(BUILD_FOLDER, '--max-old-space-size=1000');
  expect(fates).toEqual({ commands: 'taken', analysis: 'taken' });
});

test('a cache that is missing or cut short is done without', () => {
  const build = path.join(folder, 'dist');
  fs.cpSync(BUILD_FOLDER, build, { recursive: true });
  const caches = path.join(build, 'code-cache');
  const [analysis, commands] = fs.readdirSync(caches).sort();
  fs.rmSync(path.join(caches, analysis));
  fs.truncateSync(path.join(caches, commands), 100_000);
  expect(fatesOfCaches(build)).toEqual({ commands: 'rejected', analysis: 'missing' });
});

test('the command line holds no numerics', () => {
  const loadsKernels = (name) =>
    fs.readFileSync(path.join(BUILD_FOLDER, name), 'utf8').includes('WebAssembly');
  expect(['analysis.js', 'commands.js'].map(loadsKernels)).toEqual([true, false]);
});
