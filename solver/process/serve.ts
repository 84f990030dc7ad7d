// Answers the requests of the parent process.
import type { Observer } from '../analysis/analyse';
import type { AnalysisRequest, Request, Response, SolverEvent } from '../problem/events';
import { Recordings } from '../views/recordings';
import { pump } from './pump';

export function serve(
  analyse: (request: AnalysisRequest, observer?: Observer) => Generator<SolverEvent>,
): void {
  const running = new Map<number, AbortController>();
  const recordings = new Recordings();

  async function answer(request: AnalysisRequest): Promise<void> {
    const cancellation = new AbortController();
    running.set(request.id, cancellation);
    const events = analyse(request, recordings.record(request));
    await pump(events, (event) => send(request.id, event), cancellation.signal);
    running.delete(request.id);
  }

  endWithParent();
  process.on('message', (request: Request) => {
    if (request.kind === 'cancel') running.get(request.id)?.abort();
    else if (request.kind === 'forget') recordings.forget(request.id);
    else if (request.kind === 'view')
      process.send?.(recordings.answer(request), undefined, {}, () => undefined);
    else void answer(request);
  });
}

/** With any program that it has started. On Windows the system does this by itself. */
function endWithParent(): void {
  if (process.platform === 'win32') return;
  process.on('disconnect', () => process.kill(-process.pid, 'SIGKILL'));
}

/** Resolves once the message has left, since the next phase may block the event loop for long. */
function send(id: number, event: SolverEvent): Promise<void> {
  const response: Response = { id, event };
  if (event.kind === 'done') response.residentBytes = process.memoryUsage.rss();
  return new Promise((resolve) => process.send?.(response, undefined, {}, () => resolve()));
}
