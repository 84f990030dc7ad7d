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
 * Subtracts the products of three rows at `a` with three at `b`: that of rows i and j from
 * `target[rowOffsets[i] + columnOffsets[j]]`, for i below `height` and j below `width`.
 * The nine sums and their operands just fit in the registers.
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
  let s00 = zero, s01 = zero, s02 = zero,
      s10 = zero, s11 = zero, s12 = zero,
      s20 = zero, s21 = zero, s22 = zero;
  for (let k = 0; k < stride; k += 2) {
    const b0 = b.pair(0);
    const b1 = b.pair(stride);
    const b2 = b.pair(2 * stride);
    const a0 = a.pair(0);
    s00 = addProduct(s00, a0, b0);
    s01 = addProduct(s01, a0, b1);
    s02 = addProduct(s02, a0, b2);
    const a1 = a.pair(stride);
    s10 = addProduct(s10, a1, b0);
    s11 = addProduct(s11, a1, b1);
    s12 = addProduct(s12, a1, b2);
    const a2 = a.pair(2 * stride);
    s20 = addProduct(s20, a2, b0);
    s21 = addProduct(s21, a2, b1);
    s22 = addProduct(s22, a2, b2);
    a = a.from(2);
    b = b.from(2);
  }
  subtractSums(target.from(rowOffsets[0]), columnOffsets, width, s00, s01, s02);
  if (height > 1) subtractSums(target.from(rowOffsets[1]), columnOffsets, width, s10, s11, s12);
  if (height > 2) subtractSums(target.from(rowOffsets[2]), columnOffsets, width, s20, s21, s22);
}

function subtractSums(
  row: Reals,
  offsets: Integers,
  width: i32,
  s0: v128,
  s1: v128,
  s2: v128,
): void {
  row[offsets[0]] -= sumOfLanes(s0);
  if (width > 1) row[offsets[1]] -= sumOfLanes(s1);
  if (width > 2) row[offsets[2]] -= sumOfLanes(s2);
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
