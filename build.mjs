// Compiles the kernels and bundles every program into dist/.
import {
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { noticesFor } from './notices.mjs';

const KERNEL_SOURCES = 'solver/kernels/assembly';
const KERNELS = 'dist/kernels.wasm';

const programs = {
  extension: 'client/extension.ts',
  server: 'server/lsp/main.ts',
  cli: 'server/cli/main.ts',
  api: 'server/api/index.ts',
  reports: 'server/reports/write.ts',
  solver: 'solver/process/main.ts',
  watchdog: 'solver/process/watchdog.ts',
  keeper: 'solver/analysis/petsc/keeper.ts',
  worker: 'solver/kernels/worker.ts',
};

function modified(file) {
  return statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

async function compileKernels() {
  const sources = readdirSync(KERNEL_SOURCES, { recursive: true });
  const inputs = ['build.mjs', ...sources.map((file) => path.join(KERNEL_SOURCES, file))];
  if (inputs.every((file) => modified(file) < modified(KERNELS))) return;

  const { default: asc } = await import('assemblyscript/asc');
  const options = [
    ...['--outFile', KERNELS, '-O3', '--noAssert', '--runtime', 'stub', '--use', 'abort='],
    ...['--enable', 'simd,threads', '--importMemory', '--sharedMemory'],
    ...['--initialMemory', '16', '--maximumMemory', '65536'],
    // Helpers that take SIMD values are shared between files, but never exported to JavaScript.
    ...['--disableWarning', '112'],
  ];
  const { error } = await asc.main([`${KERNEL_SOURCES}/index.ts`, ...options], {
    stderr: process.stderr,
  });
  if (error) throw error;
}

/** An `import()` of another program loads that program's bundle, so that none is parsed in vain. */
const separatePrograms = {
  name: 'separate-programs',
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ kind, resolveDir, path: imported }) => {
      if (kind !== 'dynamic-import') return undefined;
      const file = path.resolve(resolveDir, `${imported}.ts`);
      const name = Object.keys(programs).find((key) => path.resolve(programs[key]) === file);
      return name && { path: `./${name}.js`, external: true };
    });
  },
};

function bundlePrograms() {
  return build({
    entryPoints: programs,
    outdir: 'dist',
    bundle: true,
    platform: 'node',
    target: 'node20',
    // Less text starts sooner. Names stay, for stack traces.
    minifyWhitespace: true,
    lineLimit: 200,
    external: ['vscode'],
    plugins: [separatePrograms],
    supported: { 'dynamic-import': false },
    define: { BUILD_FOLDER: '__dirname' },
    metafile: true,
    logLevel: 'warning',
  });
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

async function declareApi() {
  for (const name of ['index', 'types']) {
    const [source, target] = [`server/api/${name}.ts`, `dist/types/${name}.d.ts`];
    if (modified(source) < modified(target)) continue;
    const { default: typescript } = await import('typescript');
    const { outputText } = typescript.transpileDeclaration(readFileSync(source, 'utf8'), {});
    writeFileSync(target, outputText);
  }
}

/** What it takes to set the text of a PNG. */
function copyAssets() {
  copyFileSync('node_modules/@resvg/resvg-wasm/index_bg.wasm', 'dist/resvg.wasm');
  copyFileSync('node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf', 'dist/DejaVuSans.ttf');
}

process.chdir(import.meta.dirname);
mkdirSync('dist/types', { recursive: true });
const bundles = await Promise.all([bundlePrograms(), bundlePreview()]);
const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesFor(inputs));
await compileKernels();
await declareApi();
copyAssets();
copyFileSync('solver/analysis/petsc/driver.py', 'dist/petsc-driver.py');
