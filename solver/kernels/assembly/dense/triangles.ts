// A dense Cholesky factor is a lower triangle, row by row, with the reciprocals on its diagonal.
import { Reals } from '../pointers';
import { addScaled } from '../sparse/blocks';

export function rowOf(triangle: Reals, row: i32): Reals {
  return triangle.from((row * (row + 1)) >> 1);
}

export function solveLower(factor: Reals, order: i32, x: Reals): void {
  for (let row = 0; row < order; row++) {
    const entries = rowOf(factor, row);
    x[row] = (x[row] - dot(row, entries, x)) * entries[row];
  }
}

export function substitute(factor: Reals, order: i32, x: Reals): void {
  solveLower(factor, order, x);
  solveUpper(factor, order, x);
}

export function solveUpper(factor: Reals, order: i32, x: Reals): void {
  for (let row = order - 1; row >= 0; row--) {
    const entries = rowOf(factor, row);
    x[row] *= entries[row];
    addScaled(row, -x[row], entries, x);
  }
}

export function dot(length: i32, a: Reals, b: Reals): f64 {
  let sums = f64x2.splat(0);
  let at = 0;
  for (; at + 1 < length; at += 2) sums = f64x2.add(sums, f64x2.mul(a.pair(at), b.pair(at)));
  const sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
  return at < length ? sum + a[at] * b[at] : sum;
}
