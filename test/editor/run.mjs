// Runs the Mocha suites in VS Code. Where that has no display or cannot be downloaded, or with
// LAMELLA_TEST_HOST=code-server, they run in code-server. Arguments pick suites by name.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { build } from 'esbuild';
import { clickThrough } from './packaged.mjs';
import { drivePreview } from './preview.mjs';
import { openWorkbench, ROOT } from './workbench.mjs';

const SUITES = path.join(import.meta.dirname, 'suites');
const BUNDLES = path.join(ROOT, '.vscode-test', 'suites');
const ENTRY = path.join(BUNDLES, 'index.js');
/** A workbench reports success even if the extension host dies, so the suites leave a mark. */
const PASSED = path.join(BUNDLES, 'passed');
const PATIENCE_MILLISECONDS = 15 * 60_000;

/** A list in the workbench has only the rows that fit, so the tours get few files. */
const TOURED = ['plate-with-hole.fep', 'critical-insulation.fep', 'preconditioners.fep'];

const wanted = process.argv.slice(2);
const isWanted = (name) => wanted.length === 0 || wanted.some((word) => name.includes(word));

async function bundleSuites() {
  fs.rmSync(BUNDLES, { recursive: true, force: true });
  const suites = fs
    .readdirSync(SUITES)
    .filter((name) => name.endsWith('.suite.ts') && isWanted(name));
  await build({
    entryPoints: ['index.ts', ...suites].map((name) => path.join(SUITES, name)),
    outdir: BUNDLES,
    bundle: true,
    platform: 'node',
    external: ['vscode', 'mocha'],
  });
  return suites.length;
}

async function desktopEditor() {
  const hasDisplay = process.platform !== 'linux' || process.env.DISPLAY;
  if (process.env.LAMELLA_TEST_HOST === 'code-server' || !hasDisplay) return undefined;
  try {
    return await downloadAndUnzipVSCode();
  } catch (error) {
    if (process.platform !== 'linux') throw error;
    console.log(`VS Code could not be downloaded (${error.message}). Using code-server.`);
    return undefined;
  }
}

async function runSuites(folder, vscodeExecutablePath) {
  if (vscodeExecutablePath) {
    await runTests({
      vscodeExecutablePath,
      extensionDevelopmentPath: ROOT,
      extensionTestsPath: ENTRY,
      launchArgs: [folder, '--disable-extensions', '--disable-workspace-trust'],
    });
  } else {
    const { testsEnded, close } = await openWorkbench({ folder, tests: ENTRY });
    await testsEnded;
    await close();
  }
  if (!fs.existsSync(PASSED)) throw new Error('The editor suites failed.');
}

/** A fresh copy of the examples, so that no part of the tests sees the files of another. */
function workspace(names = ['.']) {
  const parent = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'lamella-suites-')));
  process.on('exit', () => fs.rmSync(parent, { recursive: true, force: true, maxRetries: 5 }));
  const folder = path.join(parent, 'examples');
  for (const name of names) {
    fs.cpSync(path.join(ROOT, 'examples', name), path.join(folder, name), { recursive: true });
  }
  return folder;
}

setTimeout(() => {
  throw new Error('The editor tests did not end in time.');
}, PATIENCE_MILLISECONDS).unref();

const desktop = await desktopEditor();
const suiteCount = await bundleSuites();
// These need a page to point and type in, which only code-server has.
const tours = Object.entries({ packaged: clickThrough, preview: drivePreview }).filter(
  ([name]) => !desktop && isWanted(name),
);
if (suiteCount + tours.length === 0) throw new Error(`No suite is called ${wanted.join(' or ')}.`);
if (suiteCount > 0) await runSuites(workspace(), desktop);
for (const [, tour] of tours) await tour(workspace(TOURED));
