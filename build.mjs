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
import { bundleAll, cacheCode } from './bundles.mjs';
import { noticesFor } from './notices.mjs';

const KERNEL_SOURCES = 'solver/kernels/assembly';
const KERNELS = 'dist/kernels.wasm';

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
    ...['--enable', 'simd,threads', '--importMemory', '--sharedMemory', '--importTable'],
    ...['--initialMemory', '16', '--maximumMemory', '65536'],
    // Helpers that take SIMD values are shared between files, but never exported to JavaScript.
    ...['--disableWarning', '112'],
  ];
  const { error } = await asc.main([`${KERNEL_SOURCES}/index.ts`, ...options], {
    stderr: process.stderr,
  });
  if (error) throw error;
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
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesFor(await bundleAll()));
await compileKernels();
await declareApi();
copyAssets();
copyFileSync('solver/analysis/petsc/driver.py', 'dist/petsc-driver.py');
await cacheCode();
