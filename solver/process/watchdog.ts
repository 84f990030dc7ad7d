// The program of the thread that watches the parent while a long phase blocks the main thread.
import { workerData as parent } from 'node:worker_threads';
import { endProcessGroup } from './lifeline';

const POLL_MILLISECONDS = 200;

setInterval(() => {
  if (process.ppid !== parent) endProcessGroup();
}, POLL_MILLISECONDS);
