import { excerpt, FileFault } from '../faults';

const NEWLINE = 0x0a;
const SPACE = 0x20;
const MINUS = 0x2d;
const ZERO = 0x30;
/** Longer words are no numbers, and integers of more digits are not exact. */
const LONGEST_NUMBER = 64;
const LONGEST_INTEGER = 15;
/** Of a number: a digit and a space. */
const LEAST_BYTES = 2;

export interface BinaryLayout {
  isLittleEndian: boolean;
  /** The bytes of a count or tag in version 4. */
  sizeBytes: number;
}

/** Reads the numbers of a .msh file one by one. No claimed count is trusted. */
export class Scanner {
  /** The section being read, for messages. */
  section = 'its header';
  /** Absent in an ASCII file. */
  binary?: BinaryLayout;
  private position = 0;
  private readonly view: DataView;

  constructor(private readonly bytes: Buffer) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  isAtEnd(): boolean {
    this.skipSpace();
    return this.position >= this.bytes.length;
  }

  /** What is left of the line, trimmed. */
  restOfLine(): string {
    const newline = this.bytes.indexOf(NEWLINE, this.position);
    const end = newline < 0 ? this.bytes.length : newline;
    const text = this.bytes.toString('utf8', this.position, Math.min(end, this.position + 1000));
    this.position = Math.min(end + 1, this.bytes.length);
    return text.trim();
  }

  word(): string {
    if (this.isAtEnd()) throw this.truncated();
    const start = this.position;
    const limit = Math.min(this.bytes.length, start + LONGEST_NUMBER);
    while (this.position < limit && this.bytes[this.position] > SPACE) this.position++;
    return this.bytes.toString('latin1', start, this.position);
  }

  /** A whole number written as text, as some are in binary files too. */
  textInteger(): number {
    const { bytes } = this;
    const { length } = bytes;
    let start = this.position;
    while (start < length && bytes[start] <= SPACE) start++;
    this.position = start;
    if (start >= length) throw this.truncated();
    const isNegative = bytes[start] === MINUS;
    const first = isNegative ? start + 1 : start;
    let end = first;
    let value = 0;
    for (; end < length && bytes[end] > SPACE; end++) {
      const digit = bytes[end] - ZERO;
      if (digit < 0 || digit > 9) throw this.unexpected('a whole number', this.word());
      value = 10 * value + digit;
    }
    if (end === first || end - first > LONGEST_INTEGER) {
      throw this.unexpected('a whole number', this.word());
    }
    this.position = end;
    return isNegative ? -value : value;
  }

  integer(): number {
    if (!this.binary) return this.textInteger();
    return this.view.getInt32(this.take(4), this.binary.isLittleEndian);
  }

  size(): number {
    if (!this.binary) return this.textInteger();
    const { isLittleEndian, sizeBytes } = this.binary;
    const start = this.take(sizeBytes);
    const first = this.view.getUint32(start, isLittleEndian);
    if (sizeBytes === 4) return first;
    const second = this.view.getUint32(start + 4, isLittleEndian);
    return isLittleEndian ? first + second * 2 ** 32 : second + first * 2 ** 32;
  }

  /** Any number, finite or not. */
  real(): number {
    if (this.binary) return this.view.getFloat64(this.take(8), this.binary.isLittleEndian);
    const word = this.word();
    const value = Number(word);
    if (Number.isNaN(value) && !/^-?(inf|nan)$/.test(word)) throw this.unexpected('a number', word);
    return value;
  }

  /** A claimed count of records of so many numbers, as far as the rest of the file has room. */
  plausible(count: number, numbers: number): number {
    const room = Math.floor((this.bytes.length - this.position) / (LEAST_BYTES * numbers));
    return Math.max(0, Math.min(count, room));
  }

  expect(expected: string): void {
    const word = this.word();
    if (word !== expected) throw this.unexpected(expected, word);
  }

  /** A word that touches the end of the file is most likely only the first part of one. */
  expectMore(): void {
    if (this.position >= this.bytes.length) throw this.truncated();
  }

  skipTo(text: string): void {
    const found = this.bytes.indexOf(text, this.position, 'latin1');
    this.position = found < 0 ? this.bytes.length : found;
  }

  fault(cause: string, code: FileFault['code'] = 'mesh-file-damaged'): FileFault {
    return new FileFault(code, `${this.place()}: ${cause}`);
  }

  unexpected(expected: string, found: string): FileFault {
    this.expectMore();
    return this.fault(
      `expected ${expected} in ${this.section}, but found ${excerpt(found)}. Export the mesh again.`,
    );
  }

  private truncated(): FileFault {
    this.position = this.bytes.length - 1;
    return this.fault(
      `the file is truncated: it ends in the middle of ${this.section}. Export or copy it again.`,
    );
  }

  private place(): string {
    if (this.binary) return `byte ${this.position}`;
    let line = 1;
    for (let i = 0; i < this.position; i++) if (this.bytes[i] === NEWLINE) line++;
    return `line ${line}`;
  }

  private take(length: number): number {
    if (this.position + length > this.bytes.length) throw this.truncated();
    this.position += length;
    return this.position - length;
  }

  private skipSpace(): void {
    const { bytes } = this;
    while (this.position < bytes.length && bytes[this.position] <= SPACE) this.position++;
  }
}
