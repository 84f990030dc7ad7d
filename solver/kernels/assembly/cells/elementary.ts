// The exponential, sine and cosine of two reals at once, to about one unit in the last place. Each
// takes off a whole multiple of a constant (Cody and Waite), and sums Taylor's series of the rest.
import { Reals } from '../pointers';
import { addProduct } from '../simd';

/** Up to these sizes of the argument the reductions are exact, and e^x is a normal number. */
export const LARGEST_EXPONENT: f64 = 700;
export const LARGEST_ANGLE: f64 = 1e6;

/** Added to a number, it leaves the nearest integer in the lowest bits. */
const ROUNDER: f64 = 6755399441055744;

// The first parts end in zeros, so their products with a small integer are exact.
const LOG_OF_2 = memory.data<f64>([0.6931471803691238, 1.9082149292705877e-10]);
const HALF_PI = memory.data<f64>([
  1.5707963267341256, 6.077100506303966e-11, 2.0222662487959506e-21,
]);

/** 1/2!, 1/3! and so on. */
// prettier-ignore
const EXPONENTIAL = memory.data<f64>([
  1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880,
  1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800,
]);
// prettier-ignore
const SINE = memory.data<f64>([
  -1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880, -1.0 / 39916800, 1.0 / 6227020800,
  -1.0 / 1307674368000, 1.0 / 355687428096000,
]);
// prettier-ignore
const COSINE = memory.data<f64>([
  -1.0 / 2, 1.0 / 24, -1.0 / 720, 1.0 / 40320, -1.0 / 3628800, 1.0 / 479001600,
  -1.0 / 87178291200, 1.0 / 20922789888000,
]);

/** e^x = 2^n e^r, with x = n log 2 + r. */
export function exponential(x: v128): v128 {
  const rounded = addProduct(f64x2.splat(ROUNDER), x, f64x2.splat(Math.LOG2E));
  const n = f64x2.sub(rounded, f64x2.splat(ROUNDER));
  const parts = changetype<Reals>(LOG_OF_2);
  const r = less(less(x, n, parts.splat(0)), n, parts.splat(1));

  const series = changetype<Reals>(EXPONENTIAL);
  const square = f64x2.mul(r, r);
  const fourth = f64x2.mul(square, square);
  const tail = addProduct(Series.cubic(series.from(4), r), fourth, Series.cubic(series.from(8), r));
  const rest = addProduct(Series.cubic(series, r), fourth, tail);
  const power = f64x2.add(f64x2.splat(1), addProduct(r, square, rest));
  return i64x2.add(power, i64x2.shl(rounded, 52));
}

/** sin(x + quarterTurns · π/2), with x = n π/2 + r. */
export function sine(x: v128, quarterTurns: i64): v128 {
  const rounded = addProduct(f64x2.splat(ROUNDER), x, f64x2.splat(2 / Math.PI));
  const n = f64x2.sub(rounded, f64x2.splat(ROUNDER));
  const parts = changetype<Reals>(HALF_PI);
  const r = less(less(less(x, n, parts.splat(0)), n, parts.splat(1)), n, parts.splat(2));

  const square = f64x2.mul(r, r);
  const sineOfRest = addProduct(r, f64x2.mul(r, square), Series.septic(SINE, square));
  const cosineOfRest = addProduct(f64x2.splat(1), square, Series.septic(COSINE, square));
  // An odd number of quarter turns makes a cosine, and two of them change the sign.
  const turns = i64x2.add(rounded, i64x2.splat(quarterTurns));
  const isOdd = i64x2.neg(i64x2.shr_u(i64x2.shl(turns, 63), 63));
  const sign = i64x2.shl(i64x2.shr_u(turns, 1), 63);
  return v128.xor(v128.bitselect(cosineOfRest, sineOfRest, isOdd), sign);
}

/** x - n · part */
function less(x: v128, n: v128, part: v128): v128 {
  return f64x2.sub(x, f64x2.mul(n, part));
}

/** Polynomials by their coefficients, the lowest first. Only a method can be marked to be inlined. */
class Series {
  @inline static cubic(coefficients: Reals, x: v128): v128 {
    const linear = addProduct(coefficients.splat(2), x, coefficients.splat(3));
    return addProduct(coefficients.splat(0), x, addProduct(coefficients.splat(1), x, linear));
  }

  @inline static septic(table: usize, x: v128): v128 {
    const coefficients = changetype<Reals>(table);
    const square = f64x2.mul(x, x);
    const high = Series.cubic(coefficients.from(4), x);
    return addProduct(Series.cubic(coefficients, x), f64x2.mul(square, square), high);
  }
}
