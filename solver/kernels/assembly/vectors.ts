import { Integers, Reals } from './pointers';

export function dot(first: i32, end: i32, _thread: i32, x: Reals, y: Reals): f64 {
  let sums = f64x2.splat(0);
  let i = first;
  for (; i + 1 < end; i += 2) sums = f64x2.add(sums, f64x2.mul(x.pair(i), y.pair(i)));
  const last = i < end ? x[i] * y[i] : 0;
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + last;
}

export function fillSequence(first: i32, end: i32, _thread: i32, numbers: Integers): void {
  for (let i = first; i < end; i++) numbers[i] = i;
}

/** x = factor |x| */
export function scaleSizes(first: i32, end: i32, _thread: i32, factor: f64, x: Reals): void {
  for (let i = first; i < end; i++) x[i] = factor * abs(x[i]);
}

/** y = a x + b y */
export function combine(
  first: i32,
  end: i32,
  _thread: i32,
  a: f64,
  x: Reals,
  b: f64,
  y: Reals,
): void {
  let i = first;
  for (; i + 1 < end; i += 2) {
    const ax = f64x2.mul(f64x2.splat(a), x.pair(i));
    const by = f64x2.mul(f64x2.splat(b), y.pair(i));
    y.setPair(i, f64x2.add(ax, by));
  }
  if (i < end) y[i] = a * x[i] + b * y[i];
}
