// Looks at the machine's processes.
import { spawnSync } from 'node:child_process';
import { expect } from 'vitest';

export const IS_WINDOWS = process.platform === 'win32';

/** A process that has ended, but that nobody has waited for yet, does not count. */
export function isRunning(pid) {
  if (!IS_WINDOWS) {
    const { stdout } = spawnSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' });
    return /^\s*[^Z\s]/.test(stdout);
  }
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

export function expectToEnd(pids) {
  expect(pids).not.toEqual([]);
  return expect.poll(() => pids.filter(isRunning), { timeout: 30_000, interval: 100 }).toEqual([]);
}

/** Those whose command line matches the pattern. Not on Windows. */
export function childrenOf(pid, command = '.') {
  const { stdout } = spawnSync('pgrep', ['-P', String(pid), '-f', command], { encoding: 'utf8' });
  return stdout.split('\n').filter(Boolean).map(Number);
}
