// A line to the keeper that blocks, since a solve does not return to the event loop for an answer.
import { spawn, type ChildProcess } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { HEARTBEAT_MILLISECONDS, MARK, type Launch } from './messages';

const MOST_SILENT_MILLISECONDS = 60 * HEARTBEAT_MILLISECONDS;
const NAP_MILLISECONDS = { first: 0.1, longest: 20 };

export class Channel {
  private readonly keeper: ChildProcess;
  /** Node cannot read a child's pipe synchronously, so the keeper prints to a file without a name. */
  private readonly replies: number;
  private position = 0;
  private unread = Buffer.alloc(0);
  private isGone = false;

  constructor(launch: Launch) {
    const file = path.join(tmpdir(), `lamella-replies-${randomUUID()}`);
    this.replies = fs.openSync(file, 'ax+', 0o600);
    fs.unlinkSync(file);
    const program = path.join(BUILD_FOLDER, 'keeper.js');
    this.keeper = spawn(process.execPath, [program, JSON.stringify(launch)], {
      stdio: ['pipe', this.replies, 'ignore'],
      detached: true,
      windowsHide: true,
    });
    this.keeper.on('error', () => undefined).stdin?.on('error', () => undefined);
  }

  send(command: string): void {
    this.keeper.stdin?.write(`${command}\n`);
  }

  /** Waits as long as the keeper lives: a job may sit in a queue for hours. */
  receive(): { kind: string; cause?: string } {
    for (;;) {
      const line = this.nextLine();
      if (line === '') continue;
      const reply = line && (JSON.parse(line.split(MARK)[1]) as { kind: string });
      if (reply && reply.kind !== 'gone') return reply;
      this.isGone = true;
      return { kind: 'failed', cause: 'the process that runs the launcher has ended' };
    }
  }

  /** Returns when the ranks have ended and their files are removed. */
  close(): void {
    this.send('end');
    while (!this.isGone) this.receive();
    this.keeper.stdin?.destroy();
    fs.closeSync(this.replies);
  }

  private nextLine(): string | undefined {
    const chunk = Buffer.allocUnsafe(1024);
    const sleeper = new Int32Array(new SharedArrayBuffer(4));
    let silence = 0;
    while (!this.unread.includes('\n')) {
      const count = fs.readSync(this.replies, chunk, 0, chunk.length, this.position);
      this.position += count;
      this.unread = Buffer.concat([this.unread, chunk.subarray(0, count)]);
      if (count > 0) continue;
      if (silence > MOST_SILENT_MILLISECONDS) return undefined;
      const nap = Math.min(NAP_MILLISECONDS.first + silence / 10, NAP_MILLISECONDS.longest);
      Atomics.wait(sleeper, 0, 0, nap);
      silence += nap;
    }
    const end = this.unread.indexOf('\n');
    const line = this.unread.toString('utf8', 0, end);
    this.unread = this.unread.subarray(end + 1);
    return line;
  }
}
