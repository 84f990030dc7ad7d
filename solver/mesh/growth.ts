import type { Arena } from '../kernels/arena';

type NumberArray = Uint8Array | Uint16Array | Int32Array | Float64Array;

/** The array itself if it has `length` entries, or else a longer copy that ends in `filler`. */
export function withRoom<T extends NumberArray>(array: T, length: number, filler = 0): T {
  if (length <= array.length) return array;
  const Constructor = array.constructor as new (length: number) => T;
  const longer = new Constructor(Math.max(length, Math.ceil(1.5 * array.length), 16));
  longer.set(array);
  if (filler !== 0) longer.fill(filler, array.length);
  return longer;
}

/** The same for an array of an arena. */
export function withRoomIn(arena: Arena, array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const longer = arena.integers(Math.max(length, Math.ceil(1.5 * array.length)));
  longer.set(array);
  return longer;
}

/** A list of integers whose final length is not known. */
export class IntList {
  length = 0;
  /** Longer than the list, and replaced as it grows. */
  values = new Int32Array(16);

  push(value: number): void {
    if (this.length === this.values.length) this.values = withRoom(this.values, this.length + 1);
    this.values[this.length++] = value;
  }

  /** Makes room for so many more at once. */
  reserve(more: number): void {
    this.values = withRoom(this.values, this.length + more);
  }

  toArray(): Int32Array {
    return this.values.slice(0, this.length);
  }
}
