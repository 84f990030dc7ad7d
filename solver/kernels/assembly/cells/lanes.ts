// Cell kernels work on batches. A register holds one number for each cell of the batch, so every
// operation is a short SIMD loop whatever the element's shape and order.
import { Reals } from '../pointers';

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
  // One variable for each pair of lanes keeps all the sums in the processor's registers.
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  let sum4 = sum0;
  let sum5 = sum0;
  let sum6 = sum0;
  let sum7 = sum0;
  for (let k = 0; k < count; k++) {
    if (weights[k * weightStep] === 0) continue;
    const weight = weights.splat(k * weightStep);
    const source = changetype<usize>(register(sources, k * sourceStep));
    sum0 = f64x2.add(sum0, f64x2.mul(weight, v128.load(source, 0)));
    sum1 = f64x2.add(sum1, f64x2.mul(weight, v128.load(source, 16)));
    sum2 = f64x2.add(sum2, f64x2.mul(weight, v128.load(source, 32)));
    sum3 = f64x2.add(sum3, f64x2.mul(weight, v128.load(source, 48)));
    sum4 = f64x2.add(sum4, f64x2.mul(weight, v128.load(source, 64)));
    sum5 = f64x2.add(sum5, f64x2.mul(weight, v128.load(source, 80)));
    sum6 = f64x2.add(sum6, f64x2.mul(weight, v128.load(source, 96)));
    sum7 = f64x2.add(sum7, f64x2.mul(weight, v128.load(source, 112)));
  }
  const address = changetype<usize>(target);
  v128.store(address, sum0, 0);
  v128.store(address, sum1, 16);
  v128.store(address, sum2, 32);
  v128.store(address, sum3, 48);
  v128.store(address, sum4, 64);
  v128.store(address, sum5, 80);
  v128.store(address, sum6, 96);
  v128.store(address, sum7, 112);
}

export function fill(target: Reals, value: f64): void {
  const pair = f64x2.splat(value);
  for (let lane = 0; lane < LANES; lane += 2) target.setPair(lane, pair);
}

export function copy(target: Reals, source: Reals): void {
  for (let lane = 0; lane < LANES; lane += 2) target.setPair(lane, source.pair(lane));
}

export function add(target: Reals, a: Reals, b: Reals): void {
  for (let lane = 0; lane < LANES; lane += 2) {
    target.setPair(lane, f64x2.add(a.pair(lane), b.pair(lane)));
  }
}

export function subtract(target: Reals, a: Reals, b: Reals): void {
  for (let lane = 0; lane < LANES; lane += 2) {
    target.setPair(lane, f64x2.sub(a.pair(lane), b.pair(lane)));
  }
}

export function multiply(target: Reals, a: Reals, b: Reals): void {
  for (let lane = 0; lane < LANES; lane += 2) {
    target.setPair(lane, f64x2.mul(a.pair(lane), b.pair(lane)));
  }
}

/** target = a b + c */
export function multiplyAdd(target: Reals, a: Reals, b: Reals, c: Reals): void {
  for (let lane = 0; lane < LANES; lane += 2) {
    target.setPair(lane, f64x2.add(f64x2.mul(a.pair(lane), b.pair(lane)), c.pair(lane)));
  }
}

export function divide(target: Reals, a: Reals, b: Reals): void {
  for (let lane = 0; lane < LANES; lane += 2) {
    target.setPair(lane, f64x2.div(a.pair(lane), b.pair(lane)));
  }
}
