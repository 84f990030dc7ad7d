// Ascending lists of integers.
import { Integers } from '../pointers';

/** Shell's method, which is insertion for the short lists that are the rule. */
export function sortIntegers(list: Integers, length: i32): void {
  let gap = 1;
  while (12 * gap < length) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) {
    for (let next = gap; next < length; next++) {
      const value = list[next];
      let at = next;
      for (; at >= gap && list[at - gap] > value; at -= gap) list[at] = list[at - gap];
      list[at] = value;
    }
  }
}

/** The first place from `low` on whose entry is at least `value`, or else `high`. */
export function lowerBound(list: Integers, low: i32, high: i32, value: i32): i32 {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (list[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
