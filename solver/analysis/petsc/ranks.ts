// The MPI ranks of one analysis. They start with its first system, and serve all its meshes.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import type { ClusterOptions } from '../../problem/events';
import type { SourceId } from '../../problem/findings';
import { SolveFailure } from '../failure';
import { Channel } from './channel';
import type { Answers, Fault, Replies } from './messages';

/** Node reads and writes less than 2 GB at a time. */
const MOST_BYTES_AT_ONCE = 1 << 30;
const LAUNCHER = 'the setting lamella.cluster.launcher or with --launcher';
const PYTHON = 'the setting lamella.cluster.python or with --python';

export class Ranks {
  count = 0;
  version = '';
  /** Counts the systems that were loaded. The ranks hold only the last. */
  systems = 0;
  private channel?: Channel;
  private folder = '';

  constructor(
    /** Absent if no program may be run. */
    private readonly options: ClusterOptions | undefined,
    readonly source: SourceId,
  ) {}

  start(): void {
    if (this.channel) return;
    if (!this.options) {
      throw this.failure(
        'petsc-missing',
        'PETSc is another program, and none is run in an untrusted workspace. Trust the workspace.',
      );
    }
    const { launcher, python, folder } = this.options;
    const launcherWords = splitWords(launcher);
    if (!launcherWords) {
      throw this.failure('petsc-missing', `A quote is not closed in the launcher: ${launcher}`);
    }
    const words = [
      ...launcherWords,
      path.basename(python) === python ? python : path.resolve(python),
    ];
    this.channel = new Channel({ words, parent: path.resolve(folder || tmpdir()) });
    this.folder = this.expect('folder').folder;
    ({ ranks: this.count, version: this.version } = this.expect('ready'));
  }

  ask<Command extends keyof Answers>(command: Command): Replies[Command] {
    this.channel?.send(command);
    return this.expect(command);
  }

  write(name: string, content: ArrayBufferView): void {
    this.withFile(name, 'w', (file) => {
      for (let done = 0; done < content.byteLength;) {
        done += fs.writeSync(file, bytesFrom(content, done));
      }
    });
  }

  /** Joins the rows that the ranks have written. */
  read(name: string, vector: Float64Array): void {
    let done = 0;
    for (let rank = 0; rank < this.count; rank++) {
      this.withFile(`${name}-${rank}`, 'r', (file) => {
        for (let count = 1; count > 0 && done < vector.byteLength; done += count) {
          count = fs.readSync(file, bytesFrom(vector, done));
        }
      });
    }
    if (done < vector.byteLength) throw this.explain({ kind: 'no-folder', cause: 'a short file' });
  }

  close(): void {
    this.channel?.close();
    this.channel = undefined;
  }

  private withFile(name: string, mode: string, use: (file: number) => void): void {
    try {
      const file = fs.openSync(path.join(this.folder, name), mode);
      try {
        use(file);
      } finally {
        fs.closeSync(file);
      }
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      throw this.explain({ kind: 'no-folder', cause: code ?? message });
    }
  }

  private expect<Kind extends keyof Replies>(kind: Kind): Replies[Kind] {
    const reply = this.channel?.receive();
    if (reply?.kind === kind) return reply as unknown as Replies[Kind];
    throw this.explain(reply as Fault);
  }

  private explain({ kind, cause }: Fault): SolveFailure {
    const { launcher = '', python = '', folder } = this.options ?? {};
    const [program] = splitWords(launcher) ?? [];
    const missing = (message: string): SolveFailure => this.failure('petsc-missing', message);
    const noPython = `The Python "${python}" cannot be run. Name one that has petsc4py in ${PYTHON}.`;
    switch (kind) {
      case 'no-folder':
        return this.failure(
          'petsc-failed',
          `The work folder ${folder || tmpdir()} cannot be used (${cause}). Name one that has room ` +
            'and that all nodes share in the setting lamella.cluster.folder or with --work-folder.',
        );
      case 'no-program':
        if (!program) return missing(noPython);
        return missing(
          `The launcher "${program}" ${cause === 'ENOENT' ? 'was not found' : 'cannot be run'}. ` +
            `Install MPI (apt install openmpi-bin), or name a launcher in ${LAUNCHER}.`,
        );
      case 'missing':
        return missing(
          `"${python}" cannot use petsc4py: ${cause}. Install it (apt install python3-petsc4py), ` +
            `or name another Python in ${PYTHON}.`,
        );
      case 'failed':
        return this.failure('petsc-failed', `PETSc failed: ${cause}. Try engine = embedded.`);
      case 'exited':
        if (this.count === 0 && blamesProgram(cause, python)) return missing(noPython);
        return this.failure(
          'petsc-failed',
          `"${program ?? python}" ended ${this.count ? 'during' : 'before'} the solve: ${gist(cause)}`,
        );
      default:
        return this.failure(
          'petsc-failed',
          `The ranks do not know of each other, so "${program}" is not of the MPI that PETSc was ` +
            `built with. Name that one in ${LAUNCHER}.`,
        );
    }
  }

  private failure(code: string, message: string): SolveFailure {
    return new SolveFailure({ severity: 'error', code, message, source: this.source });
  }
}

/** Spaces part words, except within quotes. Nothing else is special. Absent if a quote is open. */
export function splitWords(text: string): string[] | undefined {
  const quoted = /"([^"]*)"|'([^']*)'/g;
  if (/["']/.test(text.replace(quoted, ''))) return undefined;
  const words = text.match(/(?:"[^"]*"|'[^']*'|[^\s"'])+/g) ?? [];
  return words.map((word) => word.replace(quoted, '$1$2'));
}

function bytesFrom({ buffer, byteOffset, byteLength }: ArrayBufferView, first: number): Uint8Array {
  const count = Math.min(byteLength - first, MOST_BYTES_AT_ONCE);
  return new Uint8Array(buffer, byteOffset + first, count);
}

function blamesProgram(errorOutput: string, program: string): boolean {
  return errorOutput.includes(path.basename(program)) && /executable|execv/i.test(errorOutput);
}

/** The start of a launcher's complaint, on one line and without its rules. */
function gist(errorOutput: string): string {
  const text = errorOutput.replace(/[-=]{5,}/g, '').replace(/\s+/g, ' ');
  return text.trim().replace(/^(.{400}).+/, '$1…');
}
