// Loads a large bundle with the bytecode that V8 made of it during the build. Compiling it anew
// would take longer than a small solve.
import fs from 'node:fs';
import path from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** The text of such a bundle is one function expression, in ASCII. */
type Bundle = (module: { exports?: unknown }, load: typeof lazyRequire, folder: string) => void;

/** Most solves call nothing of these, and each takes milliseconds to load. */
const RARE_MODULES = ['node:crypto', 'node:zlib'];

const scripts = new Map<string, Script>();

/** Gives its exports. Without a cache, or with one that V8 rejects, it only takes longer. */
export function loadBundle<Exports>(name: string): Exports {
  const filename = path.join(BUILD_FOLDER, `${name}.js`);
  const cachedData = fs.existsSync(cacheFile(name)) ? fs.readFileSync(cacheFile(name)) : undefined;
  // V8 takes a cache only under the flags that it was made with. The heap keeps the limit it has.
  if (cachedData) setFlagsFromString('--max-old-space-size=0');
  const script = new Script(fs.readFileSync(filename, 'latin1'), { filename, cachedData });
  scripts.set(name, script);
  const loaded: { exports?: unknown } = {};
  (script.runInThisContext() as Bundle)(loaded, lazyRequire, BUILD_FOLDER);
  return loaded.exports as Exports;
}

/** Saves the bytecode of every function of the loaded bundles that has run so far. */
export function saveCodeCaches(): void {
  for (const [name, script] of scripts) {
    const file = cacheFile(name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, script.createCachedData());
  }
}

function lazyRequire(id: string): unknown {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a bundle is CommonJS
  const load = (): object => require(id) as object;
  if (!RARE_MODULES.includes(id)) return load();
  return new Proxy({}, { get: (_, name): unknown => Reflect.get(load(), name) });
}

/** V8 checks its own version and flags, but not the patches of a Node release or the processor. */
function cacheFile(name: string): string {
  const runtime = [process.version, process.versions.v8, process.platform, process.arch].join('-');
  return path.join(BUILD_FOLDER, 'code-cache', `${name}-${runtime}.bin`);
}
