// Opens a real VS Code workbench in Chromium, served by code-server on the loopback interface.
import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { chromium } from 'playwright-core';

const CACHE = process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache');
const HOST = path.join(CACHE, 'lamella', 'code-server-4.139.1');
const NODE = path.join(HOST, 'node', 'bin', 'node');
export const ROOT = path.resolve(import.meta.dirname, '..', '..');

const CHATTER =
  /^(Ignoring fetching|Creation of|Timed out waiting for auth|\[recon|Updating additional|Creating a socket|Resolv\w+ connection|\[[A-Z])/;

const QUIET_SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'chat.disableAIFeatures': true,
  'workbench.startupEditor': 'none',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'files.autoSave': 'off',
  'git.enabled': false,
  'json.schemaDownload.enable': false,
  'npm.fetchOnlinePackageInfo': false,
  'typescript.disableAutomaticTypeAcquisition': true,
};

/**
 * Opens `folder`, and `file` if given, with the extension from `vsix` or else from the repository.
 * `tests` is a module whose `run()` the extension host calls; `testsEnded` gives its exit code.
 */
export async function openWorkbench(options) {
  const profile = fs.mkdtempSync(path.join(os.tmpdir(), 'lamella-workbench-'));
  const removeProfile = () => fs.rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  const server = startServer(profile, options);
  const stopServer = () => {
    process.off('exit', stopServer);
    if (server.exitCode === null) process.kill(-server.pid, 'SIGKILL');
    removeProfile();
  };
  process.on('exit', stopServer);

  const address = await addressOf(server);
  const browser = await launchBrowser();
  const { viewport = { width: 1400, height: 860 }, scale = 1 } = options;
  const page = await browser.newPage({ locale: 'en-US', viewport, deviceScaleFactor: scale });
  page.setDefaultTimeout(60_000);
  let endTests;
  const testsEnded = new Promise((resolve) => (endTests = resolve));
  await page.exposeFunction('codeAutomationLog', printUnlessChatter);
  await page.exposeFunction('codeAutomationExit', endTests);
  await page.goto(pageAddress(address, options));

  async function close() {
    await browser.close();
    stopServer();
  }
  return { page, testsEnded, close };
}

/** Runs a command by its title in the palette. */
export async function runCommand(page, title) {
  await page.keyboard.press('F1');
  await page.locator('.quick-input-box input').fill(`>${title}`);
  await page.locator('.quick-input-list .monaco-list-row', { hasText: title }).first().click();
}

function printUnlessChatter(_level, words) {
  if (!CHATTER.test(words[0])) console.log(...words);
}

function startServer(profile, { vsix, tests, settings, asksForTrust }) {
  const installer = path.join(import.meta.dirname, 'install-host.sh');
  execFileSync('bash', [installer, HOST], { stdio: ['ignore', 'inherit', 'inherit'] });

  const inProfile = (...names) => path.join(profile, ...names);
  fs.mkdirSync(inProfile('data', 'User'), { recursive: true });
  fs.writeFileSync(inProfile('config.yaml'), 'auth: none\n');
  const allSettings = JSON.stringify({ ...QUIET_SETTINGS, ...settings });
  fs.writeFileSync(inProfile('data', 'User', 'settings.json'), allSettings);

  const env = { ...process.env, EXTENSIONS_GALLERY: '{}', XDG_DATA_HOME: profile };
  delete env.VSCODE_IPC_HOOK_CLI;
  const common = [
    ...[path.join(HOST, 'code-server'), '--config', inProfile('config.yaml')],
    ...['--user-data-dir', inProfile('data'), '--extensions-dir', inProfile('extensions')],
    ...['--disable-telemetry', '--disable-update-check'],
  ];
  if (vsix) execFileSync(NODE, [...common, '--install-extension', vsix], { env });
  const serving = [
    ...['--bind-addr', '127.0.0.1:0', '--disable-proxy'],
    ...(asksForTrust ? [] : ['--disable-workspace-trust']),
    // Without this option the tests are silently ignored.
    ...(tests ? ['--vscode-option', 'enable-smoke-test-driver'] : []),
  ];
  return spawn(NODE, [...common, ...serving], { env, detached: true });
}

function addressOf(server) {
  return new Promise((resolve, reject) => {
    let log = '';
    const read = (text) => {
      log += text;
      const address = /127\.0\.0\.1:\d+(?=\/)/.exec(log);
      if (address) resolve(address[0]);
    };
    server.stdout.on('data', read);
    server.stderr.on('data', read);
    server.on('exit', () => reject(new Error(`code-server did not start:\n${log}`)));
  });
}

function launchBrowser() {
  return chromium.launch({
    executablePath: execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim(),
    args: [
      ...['--use-angle=swiftshader', '--enable-unsafe-swiftshader'],
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
}

function pageAddress(address, { folder, file, vsix, tests }) {
  const payload = Object.entries({
    extensionDevelopmentPath: vsix ? undefined : ROOT,
    extensionTestsPath: tests,
    openFile: file,
  })
    .filter(([, place]) => place)
    .map(([key, place]) => [key, `vscode-remote://${address}${encodeURI(place)}`]);
  const query = new URLSearchParams({ folder, payload: JSON.stringify(payload) });
  return `http://${address}/?${query.toString().replaceAll('+', '%20')}`;
}
