// Ends a solver process whose parent dies while a long phase keeps it from noticing.
import { spawn, type ChildProcess } from 'node:child_process';
import { draftEnding, draftStems } from '../../solver/problem/whole-file';

/** Its input has a line for each stem of a draft, and closes when the parent ends, however it does. */
const SCRIPT = `ending=$1 group=$2; shift 2
while IFS= read -r stem; do set -- "$@" "$stem"; done
kill -KILL "-$group"
for stem do command -p rm -f -- "$stem"*"$ending"; done`.replaceAll('\n', '; ');

/**
 * A shell takes a tenth of the memory and time of a thread that would watch from within. Windows
 * needs none: Node puts its children into a job object, which ends with it.
 */
export function startGuard(processGroup: number): ChildProcess {
  const words = ['lamella-guard', draftEnding(processGroup), String(processGroup)];
  const guard = spawn('/bin/sh', ['-c', SCRIPT, ...words], {
    stdio: ['pipe', 'ignore', 'ignore'],
    env: {},
    // A signal to the parent's whole group must not reach it.
    detached: true,
  });
  guard.stdin?.on('error', () => undefined);
  return guard;
}

/** Has the guard also remove what its process may leave of an export. */
export function guardExport(guard: ChildProcess, file: string): void {
  for (const stem of draftStems(file)) guard.stdin?.write(`${stem}\n`);
}
