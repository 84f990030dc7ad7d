import fs from 'node:fs';
import path from 'node:path';

/** Writes a file piece by piece, and leaves either the whole new file or the old one. */
export function writeWholeFile(file: string, pieces: Iterable<string | Uint8Array>): void {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  // A device or a pipe must not be replaced.
  if (old && !old.isFile()) return writePieces(file, pieces);
  const target = old ? fs.realpathSync(file) : file;
  const draft = target + draftEnding(process.pid);
  try {
    writePieces(draft, pieces, old?.mode);
    fs.renameSync(draft, target);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}

/** Clears up after a process that was killed while it wrote `file`, or a companion beside it. */
export function removeDrafts(file: string, pid: number): void {
  try {
    const targets = fs.existsSync(file) ? [file, fs.realpathSync(file)] : [file];
    for (const { dir, name } of targets.map((target) => path.parse(target))) {
      const drafts = fs
        .readdirSync(dir || '.')
        .filter((other) => other.startsWith(name) && other.endsWith(draftEnding(pid)));
      for (const draft of drafts) fs.rmSync(path.join(dir, draft));
    }
  } catch {
    // The folder has gone, or is not ours to change.
  }
}

function draftEnding(pid: number): string {
  return `.${pid}.part`;
}

function writePieces(file: string, pieces: Iterable<string | Uint8Array>, mode?: number): void {
  const descriptor = fs.openSync(file, 'w', mode);
  try {
    for (const piece of pieces) fs.writeFileSync(descriptor, piece);
  } finally {
    fs.closeSync(descriptor);
  }
}
