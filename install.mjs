// Installs the dependencies, unless each is there in the version that package.json pins.
import { execSync } from 'node:child_process';
import { existsSync, lstatSync, readFileSync } from 'node:fs';

function readJson(file) {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

process.chdir(import.meta.dirname);
const missing = Object.entries(readJson('package.json').devDependencies)
  .filter(([name, version]) => readJson(`node_modules/${name}/package.json`)?.version !== version)
  .map(([name]) => name);
// npm writes this file last, so an interrupted install lacks it.
const isComplete = existsSync('node_modules/.package-lock.json');

if (missing.length > 0 || !isComplete) {
  if (lstatSync('node_modules', { throwIfNoEntry: false })?.isSymbolicLink()) {
    console.error('node_modules is incomplete. It is a link, so run `npm ci` where it points.');
    process.exit(1);
  }
  execSync('npm ci --include=dev --no-audit --no-fund', { stdio: 'inherit' });
}
