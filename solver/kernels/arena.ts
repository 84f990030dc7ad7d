import { allocate, release, shorten, type Span } from './heap';
import { isInArena, parallelKernel, toNumber, type Argument } from './kernel';
import { runtime } from './runtime';

const GRAIN = 65536;

const fillSequence = parallelKernel<[numbers: Int32Array]>('fillSequence');

/** Arrays in the kernels' shared memory that are freed together. All start as zeros. */
export class Arena {
  private spans: Span[] = [];
  private readonly children: Arena[] = [];

  /** An arena that may be freed earlier, and is freed with this one at the latest. */
  child(): Arena {
    const child = new Arena();
    this.children.push(child);
    return child;
  }

  reals(length: number): Float64Array {
    const address = this.reserve(8 * length);
    return new Float64Array(runtime().memory.buffer, address, length);
  }

  integers(length: number): Int32Array {
    const address = this.reserve(4 * length);
    return new Int32Array(runtime().memory.buffer, address, length);
  }

  /** 0, 1, 2 and so on. */
  sequence(length: number): Int32Array {
    const numbers = this.integers(length);
    fillSequence(length, GRAIN, numbers);
    return numbers;
  }

  copyOfReals(values: ArrayLike<number>): Float64Array {
    const copy = this.reals(values.length);
    copy.set(values);
    return copy;
  }

  copyOfIntegers(values: ArrayLike<number>): Int32Array {
    const copy = this.integers(values.length);
    copy.set(values);
    return copy;
  }

  /** The array itself if the kernels can read it where it is, or else a copy. */
  reach<Numbers extends Float64Array | Int32Array>(array: Numbers): Numbers {
    if (isInArena(array)) return array;
    const copy = array instanceof Int32Array ? this.copyOfIntegers(array) : this.copyOfReals(array);
    return copy as Numbers;
  }

  /**
   * An instance of a kernel's `@unmanaged` class whose fields are all integers or addresses.
   * Give the fields in the order that the class declares them.
   */
  record(fields: Record<string, Argument>): Int32Array {
    return this.copyOfIntegers(Object.values(fields).map(toNumber));
  }

  /** The start of one of its arrays. The memory of the rest is given back. */
  shorten<Numbers extends Float64Array | Int32Array>(array: Numbers, length: number): Numbers {
    const span = this.spans.findLast(({ start }) => start === array.byteOffset);
    if (span) shorten(span, length * array.BYTES_PER_ELEMENT);
    return array.subarray(0, length) as Numbers;
  }

  free(): void {
    for (const child of this.children) child.free();
    this.spans.forEach(release);
    this.spans = [];
  }

  private reserve(bytes: number): number {
    const span = allocate(bytes);
    this.spans.push(span);
    return span.start;
  }
}

/** Runs `work` with an arena that is freed afterwards. */
export function withArena<Result>(work: (arena: Arena) => Result): Result {
  const arena = new Arena();
  try {
    return work(arena);
  } finally {
    arena.free();
  }
}
