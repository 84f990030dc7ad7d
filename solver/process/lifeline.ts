// Ends the solver process, with any program it has started, when its parent has gone.
import path from 'node:path';
import { Worker } from 'node:worker_threads';

/** On Windows the system does this by itself: Node puts its children into a job object. */
export function endWithParent(): void {
  if (process.platform === 'win32') return;
  process.on('disconnect', endProcessGroup);
  // Its output is not passed on, which would open this process' own streams for nothing.
  const options = { workerData: process.ppid, execArgv: [], stdout: true, stderr: true };
  new Worker(path.join(BUILD_FOLDER, 'watchdog.js'), options).unref();
}

export function endProcessGroup(): void {
  process.kill(-process.pid, 'SIGKILL');
}
