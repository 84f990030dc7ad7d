// Lets a kernel call a generated function. Its module travels to the threads in the shared memory.
import type { Arena } from '../arena';

/** `GENERATED` in assembly/cells/pairs.ts. */
const SLOT = 1;
const MOST_KEPT = 64;

export interface GeneratedModule {
  /** Tells it from all others of this process. */
  id: number;
  bytes: Uint8Array;
}

/** A module in an arena: its id, its length and its bytes. */
export type Plug = Int32Array;
const HEADER = 2;

let lastId = 0;

export function generatedModule(bytes: Uint8Array): GeneratedModule {
  return { id: ++lastId, bytes };
}

export function plugOf({ id, bytes }: GeneratedModule, arena: Pick<Arena, 'integers'>): Plug {
  const plug = arena.integers(HEADER + Math.ceil(bytes.length / 4));
  plug.set([id, bytes.length]);
  new Uint8Array(plug.buffer, plug.byteOffset + 4 * HEADER).set(bytes);
  return plug;
}

/** One thread's. The engine shares the machine code of equal modules between threads. */
export class Socket {
  readonly table = new WebAssembly.Table({ element: 'anyfunc', initial: SLOT + 1 });
  private readonly functions = new Map<number, unknown>();

  constructor(private readonly memory: WebAssembly.Memory) {}

  /** From now on the kernels call the function of the `Plug` at this address. */
  connect(address: number): void {
    const { memory, functions } = this;
    // A thread's buffer takes in another's growth of the memory only when it is asked to grow.
    const header = 4 * HEADER;
    if (address + header > memory.buffer.byteLength) memory.grow(0);
    const [id, length] = new Int32Array(memory.buffer, address, HEADER);
    if (!functions.has(id)) {
      if (functions.size >= MOST_KEPT) functions.clear();
      if (address + header + length > memory.buffer.byteLength) memory.grow(0);
      const bytes = new Uint8Array(memory.buffer, address + header, length).slice();
      const instance = new WebAssembly.Instance(new WebAssembly.Module(bytes), { env: { memory } });
      functions.set(id, instance.exports.run);
    }
    this.table.set(SLOT, functions.get(id));
  }
}
