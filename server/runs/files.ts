// Reads problem files and writes results, with failures in plain words.
import fs from 'node:fs';
import path from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { writeWholeFile } from '../../solver/problem/whole-file';
import { MAX_MEGABYTES } from '../language/limits';

/** A fault of the call or of its files, as opposed to one of a problem's text. */
export class CallError extends Error {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export function readProblemBytes(file: string): Uint8Array {
  try {
    const stats = fs.statSync(file);
    if (stats.isDirectory()) throw new Error('it is a folder');
    if (stats.size > 1e6 * MAX_MEGABYTES)
      throw new Error(`a problem file has at most ${MAX_MEGABYTES} MB`);
    return fs.readFileSync(file);
  } catch (error) {
    throw new CallError('unreadable-file', `Cannot read ${file}: ${reasonOf(error)}.`);
  }
}

/** Finds out before a long solve what would keep its results from being written. */
export function checkWritable(file: string, inputs: string[]): void {
  try {
    if (file === '') throw new Error('the name of the file is empty');
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (stats?.isDirectory()) throw new Error('it is a folder');
    if (stats && inputs.some((input) => isSameFile(input, file))) {
      throw new Error('the problem is read from it');
    }
    if (!fs.existsSync(path.dirname(file))) throw new Error('its folder does not exist');
    // A device or a pipe is written in place, and a file as a draft beside it.
    fs.accessSync(stats && !stats.isFile() ? file : path.dirname(file), fs.constants.W_OK);
  } catch (error) {
    throw unwritable(file, error);
  }
}

/** Leaves either the whole new file or the old one. */
export function writeWhole(file: string, content: string | Uint8Array): void {
  try {
    writeWholeFile(file, [content]);
  } catch (error) {
    throw unwritable(file, error);
  }
}

function isSameFile(first: string, second: string): boolean {
  return fs.existsSync(first) && fs.realpathSync.native(first) === fs.realpathSync.native(second);
}

function unwritable(file: string, error: unknown): CallError {
  return new CallError('unwritable-file', `Cannot write ${file}: ${reasonOf(error)}.`);
}

function reasonOf(error: unknown): string {
  const { errno, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}
