import { statSync } from 'node:fs';
import { MOST_FILE_BYTES, readPlainFile } from './plain-file';

interface Entry<T> {
  /** For each file that was read, its stamp at the time. */
  stamps: Map<string, string>;
  value: T;
}

/** Keeps what was last made from files, for as long as they do not change. */
export class FileCache<T> {
  private readonly entries = new Map<string, Entry<T>>();

  /** `mostBytes` is for all the files of one entry together. */
  constructor(
    private readonly capacity: number,
    private readonly mostBytes = MOST_FILE_BYTES,
  ) {}

  /** `make` must get its files through `read`. */
  get(key: string, make: (read: (path: string) => Buffer) => T): T {
    let entry = this.entries.get(key);
    this.entries.delete(key);
    if (!entry || [...entry.stamps].some(([path, stamp]) => stampOf(path) !== stamp)) {
      const stamps = new Map<string, string>();
      let room = this.mostBytes;
      const value = make((path) => {
        stamps.set(path, stampOf(path));
        const bytes = readPlainFile(path, room);
        room -= bytes.length;
        return bytes;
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
