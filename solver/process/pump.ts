// Drives an analysis, and passes its events on while it is still running.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { noSeconds, type SolverEvent } from '../problem/events';

/** The event loop turns after every event, so that a cancellation is seen before the next. */
export async function pump(
  events: Generator<SolverEvent>,
  send: (event: SolverEvent) => Promise<void>,
  cancellation: AbortSignal,
): Promise<void> {
  let last: SolverEvent = { kind: 'done', outcome: 'cancelled', seconds: noSeconds() };
  for (const event of events) {
    if (event.kind === 'done') {
      last = event;
      break;
    }
    await send(event);
    await nextTurn();
    if (cancellation.aborted) break;
  }
  // Leaving the loop has freed the analysis' memory, so the process is ready for the next.
  await send(last);
}
