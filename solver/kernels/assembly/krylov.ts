import { Reals } from './pointers';
import { addProduct, sumOfLanes } from './simd';

/** x += step p and r -= step q, in one pass. Returns r · r. */
export function advanceIterate(
  first: i32,
  end: i32,
  _thread: i32,
  step: f64,
  p: Reals,
  q: Reals,
  x: Reals,
  r: Reals,
): f64 {
  const forward = f64x2.splat(step);
  const backward = f64x2.splat(-step);
  let squares = f64x2.splat(0);
  let i = first;
  for (; i + 1 < end; i += 2) {
    const residual = addProduct(r.pair(i), backward, q.pair(i));
    x.setPair(i, addProduct(x.pair(i), forward, p.pair(i)));
    r.setPair(i, residual);
    squares = addProduct(squares, residual, residual);
  }
  if (i == end) return sumOfLanes(squares);
  x[i] += step * p[i];
  r[i] -= step * q[i];
  return sumOfLanes(squares) + r[i] * r[i];
}
