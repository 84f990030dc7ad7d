import { readFileSync, statSync } from 'node:fs';
import { FileFault } from './faults';

interface Entry<T> {
  /** For each file that was read, its stamp at the time. */
  stamps: Map<string, string>;
  value: T;
}

/** Keeps what was last made from files, for as long as they do not change. */
export class FileCache<T> {
  private readonly entries = new Map<string, Entry<T>>();

  constructor(private readonly capacity: number) {}

  /** `make` must get its files through `read`. */
  get(key: string, make: (read: (path: string) => Buffer) => T): T {
    let entry = this.entries.get(key);
    this.entries.delete(key);
    if (!entry || [...entry.stamps].some(([path, stamp]) => stampOf(path) !== stamp)) {
      const stamps = new Map<string, string>();
      const value = make((path) => {
        stamps.set(path, stampOf(path));
        return readPlainFile(path);
      });
      entry = { stamps, value };
    }
    this.entries.set(key, entry);
    const [oldest] = this.entries.keys();
    if (this.entries.size > this.capacity) this.entries.delete(oldest);
    return entry.value;
  }
}

function stampOf(path: string): string {
  try {
    const { mtimeMs, ctimeMs, size, ino } = statSync(path);
    return `${mtimeMs} ${ctimeMs} ${size} ${ino}`;
  } catch {
    return 'missing';
  }
}

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file. The path counts from the folder of the problem file.',
  EACCES: 'you lack the permission to read it.',
  ERR_FS_FILE_TOO_LARGE: 'it is larger than 2 GB. Export a coarser mesh, or a binary .msh file.',
};

/** Refuses folders, and pipes and devices, which might never end. */
export function readPlainFile(path: string): Buffer {
  try {
    if (statSync(path).isFile()) return readFileSync(path);
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    throw new FileFault('unreadable-file', CAUSES[code] ?? `it cannot be read (${code}).`);
  }
  throw new FileFault('unreadable-file', 'it is not a plain file.');
}
