// Typed handles on the functions that assembly/index.ts exports.
import { runInChunks, threadCount } from './pool';
import { runtime } from './runtime';

/** A number, or an array of an `Arena`, which the kernel receives as its address. */
export type Argument = number | Float64Array | Int32Array;

const INPUTS_WORTH_SHARING = 30_000;

export function isInArena(array: Float64Array | Int32Array): boolean {
  return array.buffer instanceof SharedArrayBuffer;
}

export function toNumber(argument: Argument): number {
  if (typeof argument === 'number') return argument;
  if (!isInArena(argument)) {
    throw new Error('A kernel can only reach arrays of an Arena.');
  }
  return argument.byteOffset;
}

/** A kernel that runs on the calling thread. */
export function serialKernel<Arguments extends Argument[]>(
  name: string,
): (...values: Arguments) => number {
  return (...values) => runtime().exports[name](...values.map(toNumber)) ?? 0;
}

/**
 * A kernel `(first, end, thread, ...values)` that the threads run over the items 0 to `count`, in
 * chunks of `grain` items. The handle returns the sum of what the chunks return. Chunks do not
 * depend on the number of threads, so neither does the result.
 */
export function parallelKernel<Arguments extends Argument[]>(
  name: string,
): (count: number, grain: number, ...values: Arguments) => number {
  return (count, grain, ...values) =>
    runInChunks(name, { count, grain, values: values.map(toNumber) });
}

/**
 * A kernel `(first, end, thread, ...values, from, to)` that scatters an input among `count` items.
 * Each thread owns the items from `first` to `end`, and goes through the whole input in order, a slice
 * at a time. So the result is that of one thread.
 */
export function ownerKernel<Arguments extends Argument[]>(
  name: string,
): (count: number, inputs: number, ...values: Arguments) => number {
  return (count, inputs, ...values) => {
    if (count === 0 || inputs === 0) return 0;
    const grain = Math.ceil(count / (inputs < INPUTS_WORTH_SHARING ? 1 : threadCount()));
    return runInChunks(name, { count, grain, inputs, values: values.map(toNumber) });
  };
}
