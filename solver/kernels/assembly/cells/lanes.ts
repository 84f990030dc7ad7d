// Cell kernels work on batches. A register holds one number for each cell of the batch, so every
// operation is a short run of SIMD instructions whatever the element's shape and order. The sums
// have one variable for each pair of lanes, which keeps them in the processor's registers.
import { Integers, Reals } from '../pointers';
import { addProduct } from '../simd';

export const LANES: i32 = 16;

export function register(registers: Reals, index: i32): Reals {
  return registers.from(index * LANES);
}

/** target = the sum of weights[k] times register k of `sources`, over k < count. */
export function weightedSum(target: Reals, weights: Reals, sources: Reals, count: i32): void {
  stridedSum(target, weights, 1, sources, 1, count);
}

/** The same, over weights and registers that lie these steps apart. */
export function stridedSum(
  target: Reals,
  weights: Reals,
  weightStep: i32,
  sources: Reals,
  sourceStep: i32,
  count: i32,
): void {
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  let sum4 = sum0;
  let sum5 = sum0;
  let sum6 = sum0;
  let sum7 = sum0;
  let source = sources;
  for (let left = count; left > 0; left--) {
    if (!weights.isZero(0)) {
      const weight = weights.splat(0);
      sum0 = addProduct(sum0, weight, source.pair(0));
      sum1 = addProduct(sum1, weight, source.pair(2));
      sum2 = addProduct(sum2, weight, source.pair(4));
      sum3 = addProduct(sum3, weight, source.pair(6));
      sum4 = addProduct(sum4, weight, source.pair(8));
      sum5 = addProduct(sum5, weight, source.pair(10));
      sum6 = addProduct(sum6, weight, source.pair(12));
      sum7 = addProduct(sum7, weight, source.pair(14));
    }
    weights = weights.from(weightStep);
    source = register(source, sourceStep);
  }
  target.setPair(0, sum0);
  target.setPair(2, sum1);
  target.setPair(4, sum2);
  target.setPair(6, sum3);
  target.setPair(8, sum4);
  target.setPair(10, sum5);
  target.setPair(12, sum6);
  target.setPair(14, sum7);
}

/**
 * target = scale · Σ coefficient · a · b. The operands are the scale's place in `numbers`, and then
 * for each term that of its coefficient and the registers a and b. A negative b stands for 1.
 */
export function sumOfTerms(
  target: Reals,
  operands: Integers,
  count: i32,
  numbers: Reals,
  registers: Reals,
): void {
  // Unlike 0, this leaves the sign of any zero that is added to it.
  let sum0 = f64x2.splat(-0.0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  let sum4 = sum0;
  let sum5 = sum0;
  let sum6 = sum0;
  let sum7 = sum0;
  for (let at = 1; at < count; at += 3) {
    const term = operands.from(at);
    const coefficient = numbers.splat(term[0]);
    const a = register(registers, term[1]);
    if (term[2] < 0) {
      sum0 = addProduct(sum0, coefficient, a.pair(0));
      sum1 = addProduct(sum1, coefficient, a.pair(2));
      sum2 = addProduct(sum2, coefficient, a.pair(4));
      sum3 = addProduct(sum3, coefficient, a.pair(6));
      sum4 = addProduct(sum4, coefficient, a.pair(8));
      sum5 = addProduct(sum5, coefficient, a.pair(10));
      sum6 = addProduct(sum6, coefficient, a.pair(12));
      sum7 = addProduct(sum7, coefficient, a.pair(14));
    } else {
      const b = register(registers, term[2]);
      sum0 = addProduct(sum0, coefficient, f64x2.mul(a.pair(0), b.pair(0)));
      sum1 = addProduct(sum1, coefficient, f64x2.mul(a.pair(2), b.pair(2)));
      sum2 = addProduct(sum2, coefficient, f64x2.mul(a.pair(4), b.pair(4)));
      sum3 = addProduct(sum3, coefficient, f64x2.mul(a.pair(6), b.pair(6)));
      sum4 = addProduct(sum4, coefficient, f64x2.mul(a.pair(8), b.pair(8)));
      sum5 = addProduct(sum5, coefficient, f64x2.mul(a.pair(10), b.pair(10)));
      sum6 = addProduct(sum6, coefficient, f64x2.mul(a.pair(12), b.pair(12)));
      sum7 = addProduct(sum7, coefficient, f64x2.mul(a.pair(14), b.pair(14)));
    }
  }
  const scale = numbers.splat(operands[0]);
  target.setPair(0, f64x2.mul(scale, sum0));
  target.setPair(2, f64x2.mul(scale, sum1));
  target.setPair(4, f64x2.mul(scale, sum2));
  target.setPair(6, f64x2.mul(scale, sum3));
  target.setPair(8, f64x2.mul(scale, sum4));
  target.setPair(10, f64x2.mul(scale, sum5));
  target.setPair(12, f64x2.mul(scale, sum6));
  target.setPair(14, f64x2.mul(scale, sum7));
}

export function fill(target: Reals, value: f64): void {
  const pair = f64x2.splat(value);
  for (let lane = 0; lane < LANES; lane += 2) target.setPair(lane, pair);
}

/** target -= source */
export function subtract(target: Reals, source: Reals): void {
  target.setPair(0, f64x2.sub(target.pair(0), source.pair(0)));
  target.setPair(2, f64x2.sub(target.pair(2), source.pair(2)));
  target.setPair(4, f64x2.sub(target.pair(4), source.pair(4)));
  target.setPair(6, f64x2.sub(target.pair(6), source.pair(6)));
  target.setPair(8, f64x2.sub(target.pair(8), source.pair(8)));
  target.setPair(10, f64x2.sub(target.pair(10), source.pair(10)));
  target.setPair(12, f64x2.sub(target.pair(12), source.pair(12)));
  target.setPair(14, f64x2.sub(target.pair(14), source.pair(14)));
}
