import { dirname, resolve } from 'node:path';
import { excerpt, FileFault } from '../faults';
import { FileTooLarge } from '../plain-file';

/** Gives the bytes of an included file, or throws. */
export type Include = (path: string) => Buffer;

export interface Keyword {
  /** In capitals and without spaces, as are the names of the parameters. */
  name: string;
  parameters: Map<string, string>;
}

interface OpenFile {
  bytes: Buffer;
  /** As messages name it. Empty for the main file. */
  name: string;
  path: string;
  position: number;
  line: number;
}

const MOST_INCLUDES = 1000;
const LONGEST_LINE = 1e7;

/** The keyword and data lines of an input deck, with comments left out and includes put in. */
export class Lines {
  private readonly files: OpenFile[];
  private readonly folder: string;
  private current: OpenFile;
  private includes = 0;
  /** A keyword that ended the last run of data lines. */
  private pending?: Keyword;

  constructor(
    path: string,
    bytes: Buffer,
    private readonly include: Include,
  ) {
    this.current = { bytes, name: '', path: resolve(path), position: 0, line: 0 };
    this.files = [this.current];
    this.folder = dirname(path);
  }

  /** The next keyword, past any data. */
  keyword(): Keyword | undefined {
    while (this.data());
    const keyword = this.pending;
    this.pending = undefined;
    if (keyword?.name === 'NODE' || keyword?.name === 'ELEMENT') this.open(keyword);
    return keyword;
  }

  /** The next data line of the keyword, if it has one. */
  data(): string | undefined {
    while (!this.pending) {
      const line = this.nextLine();
      if (!line?.startsWith('*')) return line;
      const keyword = this.parseKeyword(line);
      if (keyword.name === 'INCLUDE') this.open(keyword);
      else this.pending = keyword;
    }
    return undefined;
  }

  /** The entries of the next data line, without the empty one after a last comma. */
  fields(): string[] | undefined {
    const fields = this.data()?.split(',');
    if (fields?.at(-1) === '') fields.pop();
    return fields;
  }

  /** An empty entry is 0. */
  real(field = ''): number {
    const plain = Number(field);
    // Fortran writes 1.5D-3.
    const value = Number.isNaN(plain) ? Number(field.replace(/d/i, 'e')) : plain;
    if (!Number.isFinite(value)) throw this.unexpected('a number', field);
    return value;
  }

  label(field = ''): number {
    const value = Number(field);
    if (!(value >= 0 && value === (value | 0)) || (value === 0 && field.trim() === '')) {
      throw this.unexpected('the number of a node or element', field);
    }
    return value;
  }

  place(): string {
    const { line, name } = this.current;
    return name ? `line ${line} of ${name}` : `line ${line}`;
  }

  /** Whether the last line read is the last of its file and lacks a line end. */
  isCutShort(): boolean {
    return this.current.position > this.current.bytes.length;
  }

  fault(cause: string, code: FileFault['code'] = 'mesh-file-damaged'): FileFault {
    return new FileFault(code, `${this.place()}: ${cause}`);
  }

  private unexpected(expected: string, found: string): FileFault {
    return this.fault(`expected ${expected}, but found ${excerpt(found.trim())}.`);
  }

  private nextLine(): string | undefined {
    for (let file = this.files.at(-1); file; file = this.files.at(-1)) {
      if (file.position >= file.bytes.length) {
        this.files.pop();
        continue;
      }
      const newline = file.bytes.indexOf(0x0a, file.position);
      const end = newline < 0 ? file.bytes.length : newline;
      this.current = file;
      file.line++;
      if (end - file.position > LONGEST_LINE) throw this.fault('this is not a line of text.');
      const line = file.bytes.toString('utf8', file.position, end).trim();
      file.position = end + 1;
      if (line !== '' && !line.startsWith('**')) return line;
    }
    return undefined;
  }

  private parseKeyword(line: string): Keyword {
    let text = line;
    while (text.endsWith(',') && this.nextLineHasParameter()) text += this.nextLine() ?? '';
    const [name, ...entries] = text.slice(1).match(/(?:[^,"]|"[^"]*")+/g) ?? [''];
    const parameters = new Map<string, string>();
    for (const entry of entries) {
      const [key, ...value] = entry.split('=');
      parameters.set(squeezed(key), unquoted(value.join('=')));
    }
    return { name: squeezed(name), parameters };
  }

  /** Some writers end a keyword line with a comma although data follows. */
  private nextLineHasParameter(): boolean {
    const { bytes, position } = this.current;
    const ahead = bytes.toString('latin1', position, position + 200);
    return /^[ \t]*([a-z][^\n]*=|generate|internal|unsorted)/i.test(ahead);
  }

  private open({ parameters }: Keyword): void {
    const name = parameters.get('INPUT');
    if (name === undefined) return;
    const candidates = [this.folder, dirname(this.current.path)].map((folder) =>
      resolve(folder, name.replaceAll('\\', '/')),
    );
    if (++this.includes > MOST_INCLUDES) {
      throw this.fault(
        `more than ${MOST_INCLUDES} files are included. Export the mesh as one file.`,
      );
    }
    for (const path of candidates) {
      if (this.files.some((file) => file.path === path)) {
        throw this.fault(`including ${excerpt(name)} leads in a circle. Remove this line.`);
      }
      try {
        this.files.push({ bytes: this.include(path), name, path, position: 0, line: 0 });
        return;
      } catch (error) {
        // Unless it is too large, the next folder may have it.
        if (!(error instanceof FileTooLarge)) continue;
        throw this.fault(`${excerpt(name)} cannot be included: ${error.message}`, error.code);
      }
    }
    throw this.fault(`the included file ${excerpt(name)} cannot be read. Put it beside this one.`);
  }
}

function squeezed(text: string): string {
  return text.replace(/\s/g, '').toUpperCase();
}

export function unquoted(text: string): string {
  return text.trim().replace(/^"|"$/g, '');
}
