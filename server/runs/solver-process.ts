// One solver process, as its parent sees it.
import { fork, type ChildProcess } from 'node:child_process';
import os from 'node:os';
import type {
  AnalysisRequest,
  Request,
  Response,
  SolverEvent,
  ViewCall,
  ViewResponse,
} from '../../solver/problem/events';
import { guardExport, startGuard } from './guard';

export interface Listener {
  onEvent(event: SolverEvent): void;
  /** The process ended before the request was done. */
  onLost(cause: string): void;
}

const LARGE_BYTES = 600e6;
const KEPT_ERROR_CHARACTERS = 4000;
const RESULTS_LOST = 'The solver process that held these results has ended.';
const IS_WINDOWS = process.platform === 'win32';

/**
 * On Linux, arrays get huge pages, which are many times cheaper to touch first. Large ones are
 * mapped on their own. The small ones of all threads share a heap that grows by several such pages.
 */
const MALLOC_TUNING = ['hugetlb=1', 'mmap_threshold=0x400000', 'arena_max=1', 'top_pad=0x800000']
  .map((setting) => `glibc.malloc.${setting}`)
  .join(':');

const ENVIRONMENT = {
  // Under Electron, the executable is the editor unless it is told to be Node.
  ELECTRON_RUN_AS_NODE: '1',
  // The solver opens no connection, and reading certificates can triple Node's start-up time.
  NODE_EXTRA_CA_CERTS: undefined,
  GLIBC_TUNABLES: process.env.GLIBC_TUNABLES ?? MALLOC_TUNING,
};

export class SolverProcess {
  /** Resolves when the process has ended, for whatever reason. */
  readonly ended: Promise<void>;
  isAlive = true;
  /** WebAssembly memory never shrinks, so a process that has grown large takes no more work. */
  isLarge = false;

  private readonly child: ChildProcess;
  private guard?: { process: ChildProcess; ended: Promise<unknown> };
  private readonly listeners = new Map<number, Listener>();
  private readonly viewListeners = new Map<number, (response: ViewResponse) => void>();
  private lastViewId = 0;
  private errorOutput = '';

  constructor(program: string) {
    this.child = fork(program, {
      serialization: 'advanced',
      execArgv: heapFlags(),
      env: { ...process.env, ...ENVIRONMENT },
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      // In a process group of its own, one signal also reaches any Gmsh that it has started.
      detached: !IS_WINDOWS,
    });
    this.child.on('message', (response: Response | ViewResponse) => {
      if ('event' in response) this.receive(response);
      else this.receiveView(response);
    });
    this.child.stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.errorOutput = (this.errorOutput + text).slice(-KEPT_ERROR_CHARACTERS);
    });
    this.child.on('exit', () => this.kill());
    this.ended = new Promise<string>((resolve) => {
      this.child.on('error', (error) => resolve(`could not be started (${error.message})`));
      this.child.on('close', (code, signal) => resolve(causeOfEnd(code, signal, this.errorOutput)));
    }).then(async (cause) => {
      this.abandonRequests(cause);
      await this.guard?.ended;
    });
  }

  get pid(): number | undefined {
    return this.child.pid;
  }

  get isBusy(): boolean {
    return this.listeners.size > 0;
  }

  /** Sends a request that is answered by events, the last of which is `done`. */
  ask(request: AnalysisRequest, listener: Listener): void {
    this.listeners.set(request.id, listener);
    this.tell(request);
    this.keepGuarded();
    const { vtu, matrix } = request.options.exports ?? {};
    for (const file of [vtu, matrix]) if (file && this.guard) guardExport(this.guard.process, file);
  }

  /** Does not make the process busy: a view takes little time, and may be asked during a solve. */
  askView(call: Omit<ViewCall, 'kind' | 'id'>): Promise<ViewResponse> {
    const id = ++this.lastViewId;
    if (!this.isAlive) return Promise.resolve({ id, refusal: RESULTS_LOST });
    this.tell({ ...call, kind: 'view', id });
    return new Promise((resolve) => this.viewListeners.set(id, resolve));
  }

  tell(request: Request): void {
    // A message fails only when the process is ending, which `ended` deals with.
    if (this.child.connected) this.child.send(request, () => undefined);
  }

  kill(): void {
    if (!this.isAlive || this.child.pid === undefined) return;
    this.isAlive = false;
    this.guard?.process.kill('SIGKILL');
    try {
      process.kill(IS_WINDOWS ? this.child.pid : -this.child.pid, 'SIGKILL');
    } catch {
      // Nothing of it is left.
    }
  }

  /** Until its first request the process is idle, and sees for itself when its parent has gone. */
  private keepGuarded(): void {
    if (this.guard || IS_WINDOWS || !this.isAlive || this.pid === undefined) return;
    const guard = startGuard(this.pid);
    // Where there is no shell, a process without a parent ends when its phase does.
    guard.on('error', () => undefined).on('exit', () => this.kill());
    this.guard = { process: guard, ended: new Promise((resolve) => guard.on('close', resolve)) };
  }

  private receive({ id, event, residentBytes }: Response): void {
    const listener = this.listeners.get(id);
    if (event.kind === 'done') this.listeners.delete(id);
    if (residentBytes) this.isLarge = residentBytes > LARGE_BYTES;
    listener?.onEvent(event);
  }

  private receiveView(response: ViewResponse): void {
    this.viewListeners.get(response.id)?.(response);
    this.viewListeners.delete(response.id);
  }

  private abandonRequests(cause: string): void {
    this.isAlive = false;
    for (const id of this.viewListeners.keys()) this.receiveView({ id, refusal: RESULTS_LOST });
    const listeners = [...this.listeners.values()];
    this.listeners.clear();
    for (const listener of listeners) listener.onLost(cause);
  }
}

/**
 * Lets the heap grow to half the memory, up to 4 GiB. On a large machine V8 does so by itself,
 * and a flag would only keep Node from using the cached code of its own modules.
 */
function heapFlags(): string[] {
  const mebibytes = os.totalmem() / 2 ** 20;
  if (mebibytes >= 16 * 1024) return [];
  return [`--max-old-space-size=${Math.min(Math.floor(mebibytes / 2), 4096)}`];
}

function causeOfEnd(code: number | null, signal: string | null, errorOutput: string): string {
  if (/out of memory/i.test(errorOutput)) return 'ran out of memory';
  if (signal === 'SIGKILL') return 'was killed, as the system does when memory runs out';
  const ending = signal ? `was ended by ${signal}` : `ended with exit code ${code}`;
  const error = /^\w*Error\b.*/m.exec(errorOutput);
  return error ? `${ending} (${error[0].trim()})` : ending;
}
