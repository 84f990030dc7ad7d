// Long work yields now and then, so that the analysis can be cancelled in the middle of it.
import type { SolverEvent } from '../problem/events';

/** Yields the same event at each pause of the work. */
export function* withHeartbeat<Result>(
  heartbeat: SolverEvent,
  work: Iterator<unknown, Result>,
): Generator<SolverEvent, Result> {
  try {
    for (;;) {
      const next = work.next();
      if (next.done) return next.value;
      yield heartbeat;
    }
  } finally {
    // When cancelled, the work must free its arenas too.
    work.return?.();
  }
}

/** Runs the work to its end. */
export function drained<Result>(work: Iterator<unknown, Result>): Result {
  for (;;) {
    const next = work.next();
    if (next.done) return next.value;
  }
}
