// The compiled kernels and the one memory that all threads share.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Socket } from './generated/socket';

export const PAGE_BYTES = 2 ** 16;
/** WebAssembly addresses have 32 bits. */
export const MAX_PAGES = 2 ** 16;
/** The first pages hold the kernels' constant tables. */
export const RESERVED_PAGES = 16;

export type Exports = Record<string, (...values: number[]) => number | undefined>;

export interface Runtime {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  exports: Exports;
}

/** The engine reserves 10 GB of addresses around the memory, however little of it is used. */
export class NoAddressSpace extends Error {}

let loaded: Runtime | undefined;

/** Loads the kernels on first use, so that importing a method's settings costs nothing. */
export function runtime(): Runtime {
  if (!loaded) {
    const module = new WebAssembly.Module(readFileSync(path.join(BUILD_FOLDER, 'kernels.wasm')));
    const memory = reserveMemory();
    loaded = { module, memory, exports: instantiate(module, memory) };
  }
  return loaded;
}

function reserveMemory(): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: RESERVED_PAGES, maximum: MAX_PAGES, shared: true });
  } catch (cause) {
    throw new NoAddressSpace('The system refuses to reserve the memory.', { cause });
  }
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory): Exports {
  const socket = new Socket(memory);
  const imports = { env: { memory, table: socket.table } };
  const exports = new WebAssembly.Instance(module, imports).exports as Exports;
  return {
    ...exports,
    runPairs(first, end, thread, plug, ...values) {
      socket.connect(plug);
      return exports.runPairs(first, end, thread, ...values);
    },
  };
}
