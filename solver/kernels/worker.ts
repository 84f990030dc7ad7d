// The program of a worker thread, and of the thread that watches the workers.
import { workerData } from 'node:worker_threads';
import type { WatcherData, WorkerData } from './crew';
import { JobBoard } from './job-board';
import { instantiate } from './runtime';

function work({ module, memory, board, thread }: WorkerData): void {
  new JobBoard(instantiate(module, memory), board).serve(thread);
}

function watch({ board, pulses }: WatcherData): void {
  const jobs = new JobBoard({}, board);
  pulses.forEach((pulse, index) => {
    // Only a port that is listened to hears that its other end has closed.
    pulse.on('message', () => undefined).on('close', () => jobs.markDead(index + 1));
  });
}

const data = workerData as WorkerData | WatcherData;
if ('pulses' in data) watch(data);
else work(data);
