// The only kernels that reach from one subdomain into another. `first` and `end` count ranges of
// shared nodes, which `bounds` holds as pairs.
import { Integers, Reals } from '../pointers';

/** Node n has the copies `rows[start[n]]` up to `rows[start[n + 1] - 1]`. */
@unmanaged
export class Copies {
  size: i32;
  start: Integers;
  rows: Integers;
}

export function sumCopies(
  first: i32,
  end: i32,
  _thread: i32,
  bounds: Integers,
  copies: Copies,
  local: Reals,
  sums: Reals,
): void {
  const size = copies.size;
  for (let range = first; range < end; range++) {
    for (let node = bounds[2 * range]; node < bounds[2 * range + 1]; node++) {
      for (let i = 0; i < size; i++) {
        let sum: f64 = 0;
        for (let k = copies.start[node]; k < copies.start[node + 1]; k++) {
          sum += local[size * copies.rows[k] + i];
        }
        sums[size * node + i] = sum;
      }
    }
  }
}

/** Sets each copy to its node's value, or adds that to it. */
export function spreadToCopies(
  first: i32,
  end: i32,
  _thread: i32,
  bounds: Integers,
  copies: Copies,
  values: Reals,
  adds: bool,
  local: Reals,
): void {
  const size = copies.size;
  for (let range = first; range < end; range++) {
    for (let node = bounds[2 * range]; node < bounds[2 * range + 1]; node++) {
      for (let k = copies.start[node]; k < copies.start[node + 1]; k++) {
        const copy = local.from(size * copies.rows[k]);
        for (let i = 0; i < size; i++) copy[i] = values[size * node + i] + (adds ? copy[i] : 0);
      }
    }
  }
}
