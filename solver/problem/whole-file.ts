// Files that appear whole or not at all: each is written as a draft beside it, and then renamed.
import fs from 'node:fs';
import path from 'node:path';

/** Such as `plate.vtu.lamella-4711.part`: the file's name, and the id of the process that writes. */
const DRAFT = /^(.*)\.lamella-(\d+)\.part$/s;

/** Writes a file piece by piece, and leaves either the whole new file or the old one. */
export function writeWholeFile(file: string, pieces: Iterable<string | Uint8Array>): void {
  const old = fs.statSync(file, { throwIfNoEntry: false });
  // A device or a pipe must not be replaced.
  if (old && !old.isFile()) return writePieces(file, pieces);
  const target = old ? fs.realpathSync(file) : file;
  const draft = target + draftEnding(process.pid);
  removeAbandonedDrafts(target);
  try {
    writePieces(draft, pieces, old?.mode);
    fs.renameSync(draft, target);
  } catch (error) {
    fs.rmSync(draft, { force: true });
    throw error;
  }
}

export function draftEnding(pid: number): string {
  return `.lamella-${pid}.part`;
}

/** What the paths of the drafts of a file, and of any companion beside it, start with. */
export function draftStems(file: string): string[] {
  const targets = fs.existsSync(file) ? [file, fs.realpathSync(file)] : [file];
  return targets.map((target) => path.join(path.dirname(target), path.parse(target).name));
}

/** Clears up after a process that was killed while it wrote `file`. */
export function removeDrafts(file: string, pid: number): void {
  for (const { dir, base } of draftStems(file).map((stem) => path.parse(stem))) {
    removeDraftsIn(dir, (of, writer) => writer === pid && of.startsWith(base));
  }
}

/**
 * Those that nobody was left to remove, as after a power cut. Drafts of other files stay, since in
 * a shared folder their writers may run on other machines.
 */
function removeAbandonedDrafts(target: string): void {
  const { dir, base } = path.parse(target);
  removeDraftsIn(dir, (of, writer) => of === base && !isRunning(writer));
}

function removeDraftsIn(folder: string, isDue: (of: string, writer: number) => boolean): void {
  try {
    for (const name of fs.readdirSync(folder || '.')) {
      const draft = DRAFT.exec(name);
      if (draft && isDue(draft[1], Number(draft[2]))) {
        fs.rmSync(path.join(folder, name), { force: true });
      }
    }
  } catch {
    // The folder has gone, or is not ours to change.
  }
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

function writePieces(file: string, pieces: Iterable<string | Uint8Array>, mode?: number): void {
  const descriptor = fs.openSync(file, 'w', mode);
  try {
    for (const piece of pieces) fs.writeFileSync(descriptor, piece);
  } finally {
    fs.closeSync(descriptor);
  }
}
