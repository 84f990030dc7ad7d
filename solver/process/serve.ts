// Answers the requests of the parent process.
import type { AnalysisRequest, Request, Response, SolverEvent } from '../problem/events';
import { endWithParent } from './lifeline';
import { pump } from './pump';

export function serve(analyse: (request: AnalysisRequest) => Generator<SolverEvent>): void {
  const running = new Map<number, AbortController>();

  async function answer(request: AnalysisRequest): Promise<void> {
    const cancellation = new AbortController();
    running.set(request.id, cancellation);
    await pump(analyse(request), (event) => send(request.id, event), cancellation.signal);
    running.delete(request.id);
  }

  endWithParent();
  process.on('message', (request: Request) => {
    if (request.kind === 'cancel') running.get(request.id)?.abort();
    else void answer(request);
  });
}

/** Resolves once the message has left, since the next phase may block the event loop for long. */
function send(id: number, event: SolverEvent): Promise<void> {
  const response: Response = { id, event };
  if (event.kind === 'done') response.residentBytes = process.memoryUsage.rss();
  return new Promise((resolve) => process.send?.(response, undefined, {}, () => resolve()));
}
