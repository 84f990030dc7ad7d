import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratchFolder } from '../formats/tools';
import { Editor } from '../lsp/harness';
import { STRIP } from '../runs/problems';
import { childrenOf, IS_WINDOWS } from '../runs/processes';

const folder = scratchFolder();

/** Loaded into the server and its solvers: on a signal, collects the garbage and notes the rest. */
const PROBE = `
const fs = require('node:fs');
require('node:v8').setFlagsFromString('--expose-gc');
process.on('SIGUSR2', () => {
  require('node:vm').runInNewContext('gc')();
  fs.writeFileSync(__dirname + '/' + process.pid, JSON.stringify(process.memoryUsage()));
});`;

/** In MB. The kernels' memory shows only in what is resident. */
async function memoryOf(pid) {
  const note = path.join(folder, String(pid));
  fs.rmSync(note, { force: true });
  process.kill(pid, 'SIGUSR2');
  const read = () => JSON.parse(fs.readFileSync(note, 'utf8'));
  const { heapUsed, arrayBuffers, rss } = await vi.waitFor(read, { timeout: 60_000 });
  return { objects: (heapUsed + arrayBuffers) / 1e6, resident: rss / 1e6 };
}

test.skipIf(IS_WINDOWS)(
  'memory is flat over 500 cycles of editing and solving',
  async () => {
    const probe = path.join(folder, 'probe.cjs');
    fs.writeFileSync(probe, PROBE);
    // Left alone, the space for young objects grows by 30 MB, which would hide a leak.
    vi.stubEnv('NODE_OPTIONS', `--max-semi-space-size=2 --require ${JSON.stringify(probe)}`);
    const starting = Editor.start();
    vi.unstubAllEnvs();
    const editor = await starting;
    onTestFinished(() => editor.stop());

    const file = editor.open(STRIP);
    let value = 1;
    async function editAndSolve(cycles) {
      for (let cycle = 0; cycle < cycles; cycle++) {
        file.change({ text: STRIP.replace('load = 8', `load = ${8 * ++value}`) });
        await file.solve();
        expect(await file.hintAt('report')).toBe(`= ${value}`);
      }
      const solvers = childrenOf(editor.server.pid, 'solver[.]js');
      expect(solvers.length).toBeLessThanOrEqual(3);
      // Further solvers come and go with the timing, but the one with most memory does the work.
      const ofSolvers = await Promise.all(solvers.map(memoryOf));
      ofSolvers.sort((a, b) => b.objects - a.objects);
      return [await memoryOf(editor.server.pid), ofSolvers[0]];
    }

    const warm = await editAndSolve(100);
    const after = await editAndSolve(500);
    after.forEach(({ objects, resident }, index) => {
      expect(objects - warm[index].objects).toBeLessThan(3);
      expect(resident - warm[index].resident).toBeLessThan(25);
    });
  },
  600_000,
);
