import path from 'node:path';
import { buildSync } from 'esbuild';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { explainFailure } from '../../solver/analysis/failure';
import { Crew } from '../../solver/kernels/crew';
import { ThreadLost } from '../../solver/kernels/job-board';
import { scratchFolder } from '../formats/tools';
import { lowered, SQUARE } from '../language/check';

const program = path.join(scratchFolder(), 'worker.js');
let crew;

beforeAll(() => {
  const entryPoints = [path.join(import.meta.dirname, 'mortal-worker.ts')];
  buildSync({ entryPoints, outfile: program, bundle: true, platform: 'node' });
});
afterEach(() => crew?.dismiss());

/** A job of two chunks. The main thread holds on to one until the worker has taken the other. */
function runShared(dies) {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });
  const kernel = (first, end) => {
    Atomics.wait(new Int32Array(memory.buffer), 0, 0, 60_000);
    return end - first;
  };
  crew = new Crew({ memory, exports: { kernel } }, 2, program);
  return crew.run({ kernel: 0, count: 10, grain: 5, values: [Number(dies)] });
}

test('a worker that dies with a chunk fails the job', () => {
  expect(() => runShared(true)).toThrow(ThreadLost);
  expect(explainFailure(new ThreadLost(), lowered(SQUARE))).toMatchObject({
    outcome: 'failed',
    finding: { code: 'solver-crashed' },
  });
});

test('a worker that is only slow is waited for', () => {
  expect(runShared(false)).toBe(10);
});
