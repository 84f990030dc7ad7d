// Operations on vectors that live in an Arena.
import { clearBytes, copyBytes } from '../kernels/bytes';
import { parallelKernel } from '../kernels/kernel';

const GRAIN = 16384;

const dotKernel = parallelKernel<[x: Float64Array, y: Float64Array]>('dot');
const combineKernel =
  parallelKernel<[a: number, x: Float64Array, b: number, y: Float64Array]>('combine');

const scaleSizesKernel = parallelKernel<[factor: number, x: Float64Array]>('scaleSizes');

export function dot(x: Float64Array, y: Float64Array): number {
  return dotKernel(x.length, GRAIN, x, y);
}

export function norm(x: Float64Array): number {
  return Math.sqrt(dot(x, x));
}

/** y = a x + b y */
export function combine(a: number, x: Float64Array, b: number, y: Float64Array): void {
  combineKernel(x.length, GRAIN, a, x, b, y);
}

/** x = factor |x| */
export function scaleSizes(factor: number, x: Float64Array): void {
  scaleSizesKernel(x.length, GRAIN, factor, x);
}

export function copy(source: Float64Array, target: Float64Array): void {
  copyBytes(target, source, source.byteLength);
}

export function clear(x: Float64Array): void {
  clearBytes(x, x.byteLength);
}

/** Unlike the others, it takes an array from outside the shared memory too. */
export function sumOfEntries(x: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < x.length; index++) sum += x[index];
  return sum;
}
