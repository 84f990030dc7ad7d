// Reads a whole file, if its size allows. That is judged before a byte is read.
import { readFileSync, statSync } from 'node:fs';
import { totalmem } from 'node:os';
import { formatBytes } from '../problem/wording';
import { FileFault } from './faults';

/** The most that Node reads at once. What is made of a file takes up to three times as much again. */
export const MOST_FILE_BYTES = Math.min(2 ** 31 - 1, totalmem() / 4);

const BYTE_ORDER_MARK = Buffer.from('\ufeff');

const CAUSES: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file. The path counts from the folder of the problem file.',
  EACCES: 'you lack the permission to read it.',
};

export class FileTooLarge extends FileFault {
  constructor(bytes: number, room: number) {
    super(
      'unreadable-file',
      `it has ${formatBytes(bytes)}, and no more than ${formatBytes(room)} can be read. ` +
        'Export a smaller model, without results, and as a binary file if it is a .msh.',
    );
  }
}

export function readPlainFile(path: string, room = MOST_FILE_BYTES): Buffer {
  requirePlainFile(path, room);
  return explained(() => readFileSync(path));
}

/** Refuses folders, and pipes and devices, which might never end. */
export function requirePlainFile(path: string, room = MOST_FILE_BYTES): void {
  const stats = explained(() => statSync(path));
  if (!stats.isFile()) throw new FileFault('unreadable-file', 'it is not a plain file.');
  if (stats.size > room) throw new FileTooLarge(stats.size, room);
}

export function withoutByteOrderMark(bytes: Buffer): Buffer {
  return bytes.subarray(0, 3).equals(BYTE_ORDER_MARK) ? bytes.subarray(3) : bytes;
}

function explained<T>(access: () => T): T {
  try {
    return access();
  } catch (error) {
    const { code = 'no memory for it' } = error as NodeJS.ErrnoException;
    throw new FileFault('unreadable-file', CAUSES[code] ?? `it cannot be read (${code}).`);
  }
}
