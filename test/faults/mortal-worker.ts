// A worker thread whose one kernel meets the fate that its job names.
import { workerData } from 'node:worker_threads';
import { JobBoard } from '../../solver/kernels/job-board';

const { memory, board, thread } = workerData;
const signals = new Int32Array(memory.buffer);

function kernel(first, end, _, dies) {
  Atomics.store(signals, 0, 1);
  Atomics.notify(signals, 0);
  // This ends the thread alone, and no `catch` or `finally` runs.
  if (dies) process.exit(1);
  // Outlasts the patience of the main thread twice.
  Atomics.wait(signals, 1, 0, 1200);
  return end - first;
}

new JobBoard({ kernel }, board).serve(thread);
