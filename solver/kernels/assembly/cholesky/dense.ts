// Dense work on the rows of panels. Lengths are rounded up to even: a zero stands in that place.
import { Integers, Reals } from '../pointers';
import { addProduct, sumOfLanes } from '../simd';

export function dotOfRows(a: Reals, b: Reals, length: i32): f64 {
  let sum = f64x2.splat(0);
  for (let k = 0; k < length; k += 2) sum = addProduct(sum, a.pair(k), b.pair(k));
  return sumOfLanes(sum);
}

/** x -= factor · row */
export function subtractRow(factor: f64, row: Reals, length: i32, x: Reals): void {
  const factors = f64x2.splat(-factor);
  for (let k = 0; k < length; k += 2) x.setPair(k, addProduct(x.pair(k), factors, row.pair(k)));
}

/**
 * Subtracts the products of four rows at `a` with two at `b`: that of rows i and j from
 * `target[rowOffsets[i] + columnOffsets[j]]`, for i below `height` and j below `width`.
 * The eight sums and their operands just fit in the registers.
 */
export function subtractTile(
  a: Reals,
  b: Reals,
  stride: i32,
  target: Reals,
  rowOffsets: Integers,
  height: i32,
  columnOffsets: Integers,
  width: i32,
): void {
  const zero = f64x2.splat(0);
  // prettier-ignore
  let s00 = zero, s01 = zero, s10 = zero, s11 = zero,
      s20 = zero, s21 = zero, s30 = zero, s31 = zero;
  const second = stride;
  const third = 2 * stride;
  const fourth = 3 * stride;
  for (const end = b.from(stride); b != end; a = a.from(2), b = b.from(2)) {
    const b0 = b.pair(0);
    const b1 = b.pair(second);
    const a0 = a.pair(0);
    const a1 = a.pair(second);
    const a2 = a.pair(third);
    const a3 = a.pair(fourth);
    s00 = addProduct(s00, a0, b0);
    s01 = addProduct(s01, a0, b1);
    s10 = addProduct(s10, a1, b0);
    s11 = addProduct(s11, a1, b1);
    s20 = addProduct(s20, a2, b0);
    s21 = addProduct(s21, a2, b1);
    s30 = addProduct(s30, a3, b0);
    s31 = addProduct(s31, a3, b1);
  }
  const left = target.from(columnOffsets[0]);
  left[rowOffsets[0]] -= sumOfLanes(s00);
  if (height > 1) left[rowOffsets[1]] -= sumOfLanes(s10);
  if (height > 2) left[rowOffsets[2]] -= sumOfLanes(s20);
  if (height > 3) left[rowOffsets[3]] -= sumOfLanes(s30);
  if (width == 1) return;
  const right = target.from(columnOffsets[1]);
  right[rowOffsets[0]] -= sumOfLanes(s01);
  if (height > 1) right[rowOffsets[1]] -= sumOfLanes(s11);
  if (height > 2) right[rowOffsets[2]] -= sumOfLanes(s21);
  if (height > 3) right[rowOffsets[3]] -= sumOfLanes(s31);
}

/** Replaces each of `count` rows r by the solution of L x = r, four rows at a time. */
export function solveRows(
  triangle: Reals,
  reciprocals: Reals,
  width: i32,
  stride: i32,
  rows: Reals,
  count: i32,
): void {
  for (let row = 0; row < count; row += 4) {
    // At the end the last row stands in for the missing ones, and is written more than once.
    const r0 = rows.from(stride * row);
    const r1 = rows.from(stride * min(row + 1, count - 1));
    const r2 = rows.from(stride * min(row + 2, count - 1));
    const r3 = rows.from(stride * min(row + 3, count - 1));
    for (let j = 0; j < width; j++) {
      const pivotRow = triangle.from(stride * j);
      let s0 = f64x2.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      for (let k = 0; k < j; k += 2) {
        const entries = pivotRow.pair(k);
        s0 = addProduct(s0, entries, r0.pair(k));
        s1 = addProduct(s1, entries, r1.pair(k));
        s2 = addProduct(s2, entries, r2.pair(k));
        s3 = addProduct(s3, entries, r3.pair(k));
      }
      const x0 = r0[j] - sumOfLanes(s0);
      const x1 = r1[j] - sumOfLanes(s1);
      const x2 = r2[j] - sumOfLanes(s2);
      const x3 = r3[j] - sumOfLanes(s3);
      const reciprocal = reciprocals[j];
      r0[j] = x0 * reciprocal;
      r1[j] = x1 * reciprocal;
      r2[j] = x2 * reciprocal;
      r3[j] = x3 * reciprocal;
    }
  }
}

/** Factors the square at the top of a panel. A pivot that is not positive gets the reciprocal 0. */
export function factorSquare(square: Reals, width: i32, stride: i32, reciprocals: Reals): void {
  for (let i = 0; i < width; i++) {
    const row = square.from(stride * i);
    const diagonal = row[i];
    for (let j = i; j < width; j++) row[j] = 0;
    for (let j = 0; j < i; j++) {
      row[j] = (row[j] - dotOfRows(row, square.from(stride * j), j)) * reciprocals[j];
    }
    const pivot = diagonal - dotOfRows(row, row, i);
    reciprocals[i] = pivot > 0 ? 1 / sqrt(pivot) : 0;
  }
}
