// Arithmetic on single blocks, which are stored column by column.
import { Reals } from '../pointers';
import { addProduct } from '../simd';

export function copyBlock(area: i32, block: Reals, target: Reals): void {
  target[0] = block[0];
  for (let entry = 1; entry < area; entry++) target[entry] = block[entry];
}

export function transposeBlock(height: i32, width: i32, block: Reals, result: Reals): void {
  for (let j = 0; j < width; j++) {
    for (let i = 0; i < height; i++) result[width * i + j] = block[height * j + i];
  }
}

/** sum += factor · block */
export function addScaled(area: i32, factor: f64, block: Reals, sum: Reals): void {
  const factors = f64x2.splat(factor);
  let entry = 0;
  for (; entry + 1 < area; entry += 2) {
    sum.setPair(entry, f64x2.add(sum.pair(entry), f64x2.mul(factors, block.pair(entry))));
  }
  if (entry < area) sum[entry] += factor * block[entry];
}

/** sum += a b, where a has `inner` columns. */
export function addBlockProduct(
  height: i32,
  inner: i32,
  width: i32,
  a: Reals,
  b: Reals,
  sum: Reals,
): void {
  if (height * inner * width == 1) {
    sum[0] += a[0] * b[0];
    return;
  }
  let k = 0;
  for (; k + 3 <= inner; k += 3)
    addThreeColumns(height, inner, width, a.from(height * k), b.from(k), sum);
  for (; k < inner; k++) {
    for (let j = 0; j < width; j++)
      addScaled(height, b[inner * j + k], a.from(height * k), sum.from(height * j));
  }
}

function addThreeColumns(
  height: i32,
  inner: i32,
  width: i32,
  a: Reals,
  b: Reals,
  sum: Reals,
): void {
  for (let i = 0; i < height; i += 2) {
    const a0 = a.pair(i);
    const a1 = a.pair(height + i);
    const a2 = a.pair(2 * height + i);
    for (let j = 0; j < width; j++) {
      const factors = b.from(inner * j);
      const target = sum.from(height * j + i);
      const partial = addProduct(f64x2.mul(a0, factors.splat(0)), a1, factors.splat(1));
      const product = addProduct(partial, a2, factors.splat(2));
      if (i + 1 < height) target.setPair(0, f64x2.add(target.pair(0), product));
      else target[0] += f64x2.extract_lane(product, 0);
    }
  }
}

/** The Frobenius norm of √left · block · √right, as the root of (left block) : (block right). */
export function scaledNorm(size: i32, left: Reals, block: Reals, right: Reals): f64 {
  let squares: f64 = 0;
  for (let j = 0; j < size; j++) {
    for (let i = 0; i < size; i++) {
      let before: f64 = 0;
      let after: f64 = 0;
      for (let k = 0; k < size; k++) {
        before += left[size * k + i] * block[size * j + k];
        after += block[size * k + i] * right[size * j + k];
      }
      squares += before * after;
    }
  }
  return sqrt(abs(squares));
}
