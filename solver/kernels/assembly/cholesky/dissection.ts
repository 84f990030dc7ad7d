// The state of a nested dissection. A part is a range of `order`, and its nodes touch only each
// other and placed nodes, so threads can cut different parts at the same time.
import { Integers } from '../pointers';

// The sides that a node can be on.
export const LOW = 0;
export const HIGH = 1;
export const CUT = 2;
export const PLACED = 3;

@unmanaged
export class Dissection {
  rowStart: Integers;
  columns: Integers;
  order: Integers;

  // By node.
  side: Integers;
  bestSide: Integers;
  distance: Integers;
  otherDistance: Integers;
  loss: Integers;
  next: Integers;
  previous: Integers;

  // By place in `order`: one entry in the queue, two in the log.
  queue: Integers;
  log: Integers;

  /** `bucketCount` for each thread. */
  buckets: Integers;
  bucketCount: i32;
}

@unmanaged
export class Part {
  first: i32;
  end: i32;
  /** How many nodes lie on either side of the cut. */
  low: i32;
  high: i32;
}

/** Small for a short cut between two large sides, and infinite if a side is empty. */
export function costOfCut(count: i32, low: i32, high: i32): f64 {
  if (low == 0 || high == 0) return Infinity;
  return <f64>(count - low - high) / (<f64>low * <f64>high);
}

export function costOf(part: Part): f64 {
  return costOfCut(part.end - part.first, part.low, part.high);
}
