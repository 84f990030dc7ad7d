// The page's line to the extension.
import type { ViewOf, ViewRequest } from '../../../solver/problem/views';
import type { FromPage, ToPage } from '../messages';

declare function acquireVsCodeApi(): {
  postMessage(message: FromPage): void;
  getState(): unknown;
  setState(state: unknown): void;
};

export const host = acquireVsCodeApi();

const waiting = new Map<number, { resolve(view: unknown): void; reject(error: Error): void }>();
let nextId = 0;

export function onMessage(listener: (message: ToPage) => void): void {
  window.addEventListener('message', (event: MessageEvent<ToPage>) => listener(event.data));
}

export function askView<Request extends ViewRequest>(
  run: number,
  view: Request,
): Promise<ViewOf<Request>> {
  return new Promise((resolve, reject) => {
    const id = nextId++;
    waiting.set(id, { resolve, reject });
    host.postMessage({ kind: 'view', id, run, view });
  });
}

onMessage((message) => {
  if (message.kind === 'view') waiting.get(message.id)?.resolve(message.view);
  else if (message.kind === 'refusal') waiting.get(message.id)?.reject(new Error(message.reason));
  else return;
  waiting.delete(message.id);
});
