// Bundles every program into dist/. docs/architecture.md, "Starting", gives the reasons.
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

const PROGRAMS = {
  extension: 'client/extension.ts',
  server: 'server/lsp/main.ts',
  cli: 'server/cli/main.ts',
  api: 'server/api/index.ts',
  reports: 'server/reports/write.ts',
  solver: 'solver/process/main.ts',
  keeper: 'solver/analysis/petsc/keeper.ts',
  worker: 'solver/kernels/worker.ts',
};

/** What `loadBundle` of solver/problem/code-cache.ts loads. */
const CACHED_BUNDLES = {
  commands: 'server/cli/commands.ts',
  analysis: 'solver/process/analysis.ts',
};

const FOR_NODE = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  // Less text starts sooner. Names stay, for stack traces.
  minifyWhitespace: true,
  lineLimit: 200,
  external: ['vscode'],
  supported: { 'dynamic-import': false },
  define: { BUILD_FOLDER: '__dirname' },
  metafile: true,
  logLevel: 'warning',
};

/** An `import()` of another program loads that program's bundle, so that none is parsed in vain. */
const separatePrograms = {
  name: 'separate-programs',
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ kind, resolveDir, path: imported }) => {
      if (kind !== 'dynamic-import') return undefined;
      const file = path.resolve(resolveDir, `${imported}.ts`);
      const name = Object.keys(PROGRAMS).find((key) => path.resolve(PROGRAMS[key]) === file);
      return name && { path: `./${name}.js`, external: true };
    });
  },
};

/** Runs a module now, and gives the text of one that exports the same data and imports nothing. */
async function asData(file) {
  const options = { ...FOR_NODE, entryPoints: [file], format: 'esm', write: false };
  const [{ text }] = (await build(options)).outputFiles;
  const exports = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  return Object.entries(exports)
    .map(([name, value]) => `export const ${name} = ${JSON.stringify(value, finite)};`)
    .join('\n');
}

function finite(key, value) {
  if (typeof value !== 'number' || Number.isFinite(value)) return value;
  throw new Error(`JSON cannot hold ${key} = ${value}.`);
}

let blockSettings;

const settingsAsData = {
  name: 'settings-as-data',
  setup(bundler) {
    bundler.onLoad({ filter: /solver[\\/]block-settings\.ts$/ }, async (file) => ({
      contents: await (blockSettings ??= asData(file.path)),
    }));
  },
};

const plugins = [separatePrograms, settingsAsData];

function bundlePrograms() {
  return build({ ...FOR_NODE, entryPoints: PROGRAMS, outdir: 'dist', plugins });
}

async function bundleForCaching() {
  const result = await build({
    ...FOR_NODE,
    entryPoints: CACHED_BUNDLES,
    outdir: 'dist',
    plugins,
    banner: { js: '(function (module, require, __dirname) {' },
    footer: { js: '})' },
    write: false,
  });
  for (const { path: file, text } of result.outputFiles) writeFileSync(file, inAscii(text));
  return result;
}

/** esbuild leaves regular expressions as they are written, and one wide character doubles a text. */
function inAscii(text) {
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(/[\u0080-\uffff]/g, escaped);
}

function bundlePreview() {
  return build({
    entryPoints: [
      { in: 'client/preview/webview/main.ts', out: 'preview' },
      { in: 'client/preview/webview/styles/index.css', out: 'preview' },
    ],
    outdir: 'dist',
    bundle: true,
    minify: true,
    target: 'chrome122',
    metafile: true,
    logLevel: 'warning',
  });
}

/** Gives the paths of all bundled files. */
export async function bundleAll() {
  // V8 would take the cache of an older text for that of a new one of the same length.
  rmSync('dist/code-cache', { recursive: true, force: true });
  const bundles = await Promise.all([bundlePrograms(), bundleForCaching(), bundlePreview()]);
  return bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
}

/** Needs the bundles and the kernels. */
export async function cacheCode() {
  const outfile = 'dist/warm-up.js';
  await build({ ...FOR_NODE, entryPoints: ['warm-up.mjs'], outfile });
  try {
    const env = { ...process.env, NODE_OPTIONS: undefined };
    execFileSync(process.execPath, [outfile], { env, stdio: ['ignore', 'ignore', 'inherit'] });
  } finally {
    rmSync(outfile);
  }
}
