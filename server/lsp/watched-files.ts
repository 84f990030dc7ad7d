// Notices when a mesh or STEP file that a problem names is changed, made or deleted.
import fs from 'node:fs';
import type { ProblemDocument } from './document';
import type { Feature } from './feature';

/** Polling works outside the workspace, on network drives, and for a file yet to be made. */
const POLLING = { interval: 500, persistent: false };

export const watchedFiles: Feature = ({ documents }) => {
  const watched = new Map<ProblemDocument, Map<string, fs.StatsListener>>();

  function watch(document: ProblemDocument, files: string[]): void {
    const listeners = watched.get(document) ?? new Map<string, fs.StatsListener>();
    watched.set(document, listeners);
    for (const [file, listener] of listeners) {
      if (files.includes(file)) continue;
      fs.unwatchFile(file, listener);
      listeners.delete(file);
    }
    for (const file of files) {
      if (listeners.has(file) || file.includes('\0')) continue;
      const listener: fs.StatsListener = (now, before) => {
        const hasChanged = now.mtimeMs !== before.mtimeMs || now.size !== before.size;
        if (hasChanged || now.ino !== before.ino) documents.invalidate(document);
      };
      listeners.set(file, listener);
      fs.watchFile(file, POLLING, listener);
    }
  }

  documents.onEdit((document) => watch(document, document.compilation.files));
  documents.onClose((document) => {
    watch(document, []);
    watched.delete(document);
  });
  return {};
};
