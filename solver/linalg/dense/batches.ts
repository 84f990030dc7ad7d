// Hands many small dense matrices to the threads, so many at a time that they take little memory.
import { withArena, type Arena } from '../../kernels/arena';
import { threadCount } from '../../kernels/pool';

export interface Batch {
  /** The number of its first item among all. */
  first: number;
  /** For each item its matrices, row by row, as zeros. */
  items: Float64Array[];
  /** The kernels' `Batch`. */
  record: Int32Array;
}

export interface BatchSizes {
  orders: number[];
  matricesPerItem: number;
  /** The scratch of a thread, in matrices of one row and one column more than the largest. */
  scratchMatrices: number;
}

const BATCH_ENTRIES = 2 ** 20;
/** However large they are, so that each thread has some. */
const LEAST_ITEMS = 16;

export function inBatches(sizes: BatchSizes, work: (batch: Batch, scratch: Arena) => void): void {
  const { orders, matricesPerItem } = sizes;
  for (let first = 0, end = 0; first < orders.length; first = end) {
    const start = [0];
    const hasRoom = (): boolean => end - first < LEAST_ITEMS || start[end - first] < BATCH_ENTRIES;
    for (; end < orders.length && hasRoom(); end++) {
      start.push(start[end - first] + matricesPerItem * orders[end] ** 2);
    }
    withArena((scratch) => work(batchOf(sizes, first, start, scratch), scratch));
  }
}

function batchOf(sizes: BatchSizes, first: number, start: number[], scratch: Arena): Batch {
  const orders = sizes.orders.slice(first, first + start.length - 1);
  const largest = orders.reduce((a, b) => Math.max(a, b));
  const room = sizes.scratchMatrices * (largest + 1) ** 2;
  const values = scratch.reals(start[orders.length]);
  const record = scratch.record({
    first,
    orders: scratch.copyOfIntegers(orders),
    start: scratch.copyOfIntegers(start),
    values,
    room,
    reals: scratch.reals(threadCount() * room),
    integers: scratch.integers(threadCount() * largest),
    integerRoom: largest,
  });
  return { first, record, items: orders.map((_, at) => values.subarray(start[at], start[at + 1])) };
}
