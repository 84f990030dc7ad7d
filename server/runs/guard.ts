// Ends a solver process whose parent dies while a long phase keeps it from noticing.
import { spawn, type ChildProcess } from 'node:child_process';

/** Nothing is ever written to its input, which closes when the parent ends, however it does. */
const SCRIPT = 'read nothing; kill -KILL "-$1"';

/**
 * A shell takes a tenth of the memory and time of a thread that would watch from within. Windows
 * needs none: Node puts its children into a job object, which ends with it.
 */
export function startGuard(processGroup: number): ChildProcess {
  return spawn('/bin/sh', ['-c', SCRIPT, 'lamella-guard', String(processGroup)], {
    stdio: ['pipe', 'ignore', 'ignore'],
    env: {},
    // A signal to the parent's whole group must not reach it.
    detached: true,
  });
}
