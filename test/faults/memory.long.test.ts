import fs from 'node:fs';
import path from 'node:path';
import { deserialize } from 'node:v8';
import { expect, onTestFinished, test, vi } from 'vitest';
import { PREVIEW } from '../../server/protocol-preview';
import { DEFAULT_LOOK, fetchScenery } from '../../solver/drawing/look';
import { scratchFolder } from '../formats/tools';
import { Editor } from '../lsp/harness';
import { STRIP } from '../runs/problems';
import { childrenOf, IS_WINDOWS } from '../runs/processes';

const folder = scratchFolder();
/** The preview is told of every solve, but skips those that are replaced before it has drawn them. */
const CYCLES_A_PICTURE = 3;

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

/** Asks for all that the preview does, and returns the legend. */
async function drawSolution(editor, { uri }) {
  const [run] = await editor.until(() => {
    const { solve } = editor.messages(PREVIEW.state).at(-1);
    return !solve.isStale && solve.study.cases[0].outcome && solve.runs;
  });
  let count = 0;
  const ask = async (view) => {
    const file = path.join(folder, `view ${count++}`);
    await editor.request(PREVIEW.view, { uri, run, view, file });
    return deserialize(fs.readFileSync(file));
  };
  return (await fetchScenery(ask, 0, DEFAULT_LOOK)).legend;
}

test.skipIf(IS_WINDOWS)(
  'memory is flat over 500 cycles of editing, solving and drawing',
  async () => {
    const probe = path.join(folder, 'probe.cjs');
    fs.writeFileSync(probe, PROBE);
    // Left alone, the space for young objects grows by 30 MB, which would hide a leak.
    const NODE_OPTIONS = `--max-semi-space-size=2 --require ${JSON.stringify(probe)}`;
    const editor = await Editor.start({ environment: { NODE_OPTIONS } });
    onTestFinished(() => editor.stop());

    const file = editor.open(STRIP);
    await editor.notify(PREVIEW.follow, { uri: file.uri });
    let value = 1;
    async function editAndSolve(cycles) {
      for (let cycle = 0; cycle < cycles; cycle++) {
        file.change({ text: STRIP.replace('load = 8', `load = ${8 * ++value}`) });
        await file.solve();
        expect(await file.hintAt('report')).toBe(`= ${value}`);
        if (cycle % CYCLES_A_PICTURE > 0) continue;
        expect((await drawSolution(editor, file)).max.value).toBeCloseTo(value, 3);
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
