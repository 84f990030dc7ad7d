// Writes a WebAssembly module with one function on the shared memory. The function has no loop and
// no call, and imports nothing else, so all that it can do is arithmetic on that memory.
import { MAX_PAGES, RESERVED_PAGES } from '../runtime';

/** The number of a parameter or a local variable. Each is set once. */
export type Local = number;

/** A local that holds an address, and a number of bytes to go on from there. */
export type Place = [base: Local, offset: number];

const INTEGER = 0x7f;
const PAIR = 0x7b;
const SIMD = 0xfd;

// The binary format of the WebAssembly 2.0 specification, section 5.4.
const GET_LOCAL = 0x20;
const SET_LOCAL = 0x21;
const CONSTANT = 0x41;
const LOAD_INTEGER = 0x28;
const LOAD_REAL = 0x2b;
const STORE_REAL = 0x39;
const ADD_INTEGERS = 0x6a;
const MULTIPLY_INTEGERS = 0x6c;
const ARE_EQUAL = 0x46;
const ADD_REALS = 0xa0;
const LEAVE_IF = [0x0d, 0];
const END = 0x0b;
const LOAD_PAIR = [SIMD, 0x00];
const LOAD_TWICE = [SIMD, 0x0a];
const STORE_PAIR = [SIMD, 0x0b];
const TAKE_LANE = [SIMD, 0x21];
const LOAD_LANE = [SIMD, 0x57];
const LOAD_FIRST_LANE = [SIMD, 0x5d];
const ON_PAIRS = {
  negate: [SIMD, 0xed, 1],
  add: [SIMD, 0xf0, 1],
  subtract: [SIMD, 0xf1, 1],
  multiply: [SIMD, 0xf2, 1],
  divide: [SIMD, 0xf3, 1],
};

export type PairOperator = keyof typeof ON_PAIRS;

/** The function takes integers and returns nothing. A pair is two reals in one SIMD value. */
export class FunctionWriter {
  private readonly body: number[] = [];
  private readonly localTypes: number[] = [];

  constructor(private readonly parameterCount: number) {}

  loadInteger([base, offset]: Place): Local {
    return this.define(INTEGER, [...get(base), LOAD_INTEGER, ...at(offset)]);
  }

  /** base + index · bytes */
  addressOf(base: Local, index: Local, bytes: number): Local {
    const scaled = [...get(index), CONSTANT, ...signed(bytes), MULTIPLY_INTEGERS];
    return this.define(INTEGER, [...get(base), ...scaled, ADD_INTEGERS]);
  }

  loadPair([base, offset]: Place): Local {
    return this.define(PAIR, [...get(base), ...LOAD_PAIR, ...at(offset)]);
  }

  /** The pair of one real with itself. */
  loadTwice([base, offset]: Place): Local {
    return this.define(PAIR, [...get(base), ...LOAD_TWICE, ...at(offset)]);
  }

  /** The pair of the reals that lie `offset` bytes behind two addresses. */
  loadApart([first, second]: Local[], offset: number): Local {
    const half = [...get(first), ...LOAD_FIRST_LANE, ...at(offset)];
    return this.define(PAIR, [...get(second), ...half, ...LOAD_LANE, ...at(offset), 1]);
  }

  compute(operator: PairOperator, operands: Local[]): Local {
    return this.define(PAIR, [...operands.flatMap(get), ...ON_PAIRS[operator]]);
  }

  storePair([base, offset]: Place, pair: Local): void {
    this.body.push(...get(base), ...get(pair), ...STORE_PAIR, ...at(offset));
  }

  storeLane([base, offset]: Place, pair: Local, lane: number): void {
    this.body.push(...get(base), ...get(pair), ...TAKE_LANE, lane, STORE_REAL, ...at(offset));
  }

  addLane([base, offset]: Place, pair: Local, lane: number): void {
    const before = [...get(base), LOAD_REAL, ...at(offset)];
    const sum = [...before, ...get(pair), ...TAKE_LANE, lane, ADD_REALS];
    this.body.push(...get(base), ...sum, STORE_REAL, ...at(offset));
  }

  returnIfEqual(a: Local, b: Local): void {
    this.body.push(...get(a), ...get(b), ARE_EQUAL, ...LEAVE_IF);
  }

  /** The module imports `env.memory` and exports `run`. */
  toModule(): Uint8Array {
    const parameters = new Array<number>(this.parameterCount).fill(INTEGER);
    const signature = [0x60, ...sized(parameters), ...sized([])];
    const sharedMemory = [2, 3, ...unsigned(RESERVED_PAGES), ...unsigned(MAX_PAGES)];
    const locals = this.localTypes.flatMap((type) => [1, type]);
    const code = [...unsigned(this.localTypes.length), ...locals, ...this.body, END];
    return Uint8Array.from([
      ...[0, ...letters('asm'), 1, 0, 0, 0],
      ...section(1, signature),
      ...section(2, [...sized(letters('env')), ...sized(letters('memory')), ...sharedMemory]),
      ...section(3, [0]),
      ...section(7, [...sized(letters('run')), 0, 0]),
      ...section(10, sized(code)),
    ]);
  }

  private define(type: number, instructions: number[]): Local {
    const local = this.parameterCount + this.localTypes.length;
    this.localTypes.push(type);
    this.body.push(...instructions, SET_LOCAL, ...unsigned(local));
    return local;
  }
}

function get(local: Local): number[] {
  return [GET_LOCAL, ...unsigned(local)];
}

/** Promises no alignment. */
function at(offset: number): number[] {
  return [0, ...unsigned(offset)];
}

/** Of one entry. */
function section(id: number, entry: number[]): number[] {
  return [id, ...sized([1, ...entry])];
}

function sized(bytes: number[]): number[] {
  return [...unsigned(bytes.length), ...bytes];
}

function letters(name: string): number[] {
  return [...new TextEncoder().encode(name)];
}

/** LEB128: seven bits a byte, the lowest first, and the eighth bit set if more follow. */
function unsigned(value: number): number[] {
  return value < 128 ? [value] : [128 | (value & 127), ...unsigned(value >>> 7)];
}

/** The same for a positive number whose highest bit would be read as a sign. */
function signed(value: number): number[] {
  return value < 64 ? [value] : [128 | (value & 127), ...signed(value >>> 7)];
}
