import { allocate, release, type Span } from './heap';
import { toNumber, type Argument } from './kernel';
import { runtime } from './runtime';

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

  /**
   * An instance of a kernel's `@unmanaged` class whose fields are all integers or addresses.
   * Give the fields in the order that the class declares them.
   */
  record(fields: Record<string, Argument>): Int32Array {
    return this.copyOfIntegers(Object.values(fields).map(toNumber));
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
