// Tells a feature when what it shows of a document has changed, and only then.
import type { ProblemDocument } from './document';
import type { Documents } from './documents';

export function onNewValue<T>(
  documents: Documents,
  valueOf: (document: ProblemDocument) => T,
  listener: (value: T) => void,
): void {
  const last = new WeakMap<ProblemDocument, string>();
  documents.onChange((document) => {
    const value = valueOf(document);
    const text = JSON.stringify(value);
    if (last.get(document) === text) return;
    last.set(document, text);
    listener(value);
  });
}

/** For a request to the client whose failure changes nothing, such as a refresh. */
export function ignoreFailure(request: unknown): void {
  Promise.resolve(request).catch(() => undefined);
}
