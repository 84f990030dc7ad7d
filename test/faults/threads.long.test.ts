// A real worker of a real solver process dies, under a language server that must go on.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../formats/tools';
import { Editor } from '../lsp/harness';
import { STRIP } from '../runs/problems';

const folder = scratchFolder();
const claims = path.join(folder, 'claims');

/**
 * Loaded into every thread. A worker claims a chunk by `Atomics.sub`. Each notes its first claim,
 * and the first of all dies with it.
 */
const FATE = `
const fs = require('node:fs');
const { isMainThread } = require('node:worker_threads');
const { sub } = Atomics;
if (!isMainThread) Atomics.sub = (...words) => {
  const unclaimed = sub(...words);
  if (unclaimed <= 0) return unclaimed;
  Atomics.sub = sub;
  const isFirst = !fs.existsSync(${JSON.stringify(claims)});
  fs.appendFileSync(${JSON.stringify(claims)}, process.pid + '\\n');
  return isFirst ? process.exit(1) : unclaimed;
};`;

const LARGE_STRIP = STRIP.replace('(8, 8)', '(96, 96)').replace('jacobi', 'multigrid');
const MOST_SOLVES = 30;

function claimants() {
  return fs.existsSync(claims) ? fs.readFileSync(claims, 'utf8').trim().split('\n') : [];
}

test.skipIf(os.availableParallelism() < 2)(
  'the solve after a dead worker gets a new one in the same process',
  async () => {
    const fate = path.join(folder, 'fate.cjs');
    fs.writeFileSync(fate, FATE);
    const environment = { NODE_OPTIONS: `--require ${JSON.stringify(fate)}` };
    const editor = await Editor.start({ settings: { threads: 2 }, environment });
    onTestFinished(() => editor.stop());
    const file = editor.open(LARGE_STRIP);
    await file.reaches('unsolved');

    /** On a busy machine the main thread may finish a solve before a worker gets a core. */
    async function solveUntilClaimed(count) {
      let status;
      for (let left = MOST_SOLVES; left > 0 && (!status || claimants().length < count); left--) {
        status = await file.solve();
      }
      expect(claimants().length).toBeGreaterThanOrEqual(count);
      return status.state;
    }

    expect(await solveUntilClaimed(1)).toBe('failed');
    expect((await file.diagnostic('solver-crashed')).message).toContain('thread');
    expect(await solveUntilClaimed(2)).toBe('solved');
    expect(await file.hintAt('report')).toBe('= 1');
    expect(new Set(claimants()).size).toBe(1);
  },
);
