// The program of a worker thread.
import { workerData } from 'node:worker_threads';
import { JobBoard } from './job-board';
import type { WorkerData } from './pool';
import { instantiate } from './runtime';

const { module, memory, board, thread } = workerData as WorkerData;
new JobBoard(instantiate(module, memory), board).serve(thread);
