// Products of one row of blocks with a vector. Blocks are stored column by column.
import { Integers, Reals } from '../pointers';
import { addProduct } from '../simd';

/** result += scale · row · x, for a row of `count` blocks. */
export function addRowProduct(
  height: i32,
  width: i32,
  count: i32,
  columns: Integers,
  values: Reals,
  x: Reals,
  scale: f64,
  result: Reals,
): void {
  const scales = f64x2.splat(scale);
  if (height == 3 && width == 3) addRowOf3(count, columns, values, x, scales, result);
  else if (height == 2 && width == 2) addRowOf2(count, columns, values, x, scales, result);
  else if (height == 6) addRowOf6(width, count, columns, values, x, scales, result);
  else addAnyRow(height, width, count, columns, values, x, scale, result);
}

function addRowOf2(
  count: i32,
  columns: Integers,
  values: Reals,
  x: Reals,
  scales: v128,
  result: Reals,
): void {
  let sum = f64x2.splat(0);
  for (let k = 0; k < count; k++) {
    const block = values.from(4 * k);
    const at = x.from(2 * columns[k]);
    const product = addProduct(f64x2.mul(block.pair(0), at.splat(0)), block.pair(2), at.splat(1));
    sum = f64x2.add(sum, product);
  }
  result.setPair(0, addProduct(result.pair(0), scales, sum));
}

function addRowOf3(
  count: i32,
  columns: Integers,
  values: Reals,
  x: Reals,
  scales: v128,
  result: Reals,
): void {
  let top = f64x2.splat(0);
  // Only its first lane counts: the second reads into the next column.
  let bottom = f64x2.splat(0);
  for (let k = 0; k < count; k++) {
    const block = values.from(9 * k);
    const at = x.from(3 * columns[k]);
    const x0 = at.splat(0);
    const x1 = at.splat(1);
    const x2 = at.splat(2);
    const upper = addProduct(f64x2.mul(block.pair(0), x0), block.pair(3), x1);
    const lower = addProduct(f64x2.mul(block.pair(2), x0), block.pair(5), x1);
    top = f64x2.add(top, addProduct(upper, block.pair(6), x2));
    bottom = f64x2.add(bottom, addProduct(lower, block.pair(8), x2));
  }
  result.setPair(0, addProduct(result.pair(0), scales, top));
  result[2] += f64x2.extract_lane(f64x2.mul(scales, bottom), 0);
}

function addRowOf6(
  width: i32,
  count: i32,
  columns: Integers,
  values: Reals,
  x: Reals,
  scales: v128,
  result: Reals,
): void {
  let top = f64x2.splat(0);
  let middle = f64x2.splat(0);
  let bottom = f64x2.splat(0);
  for (let k = 0; k < count; k++) {
    const at = x.from(width * columns[k]);
    for (let j = 0; j < width; j++) {
      const column = values.from(6 * (width * k + j));
      const factor = at.splat(j);
      top = addProduct(top, column.pair(0), factor);
      middle = addProduct(middle, column.pair(2), factor);
      bottom = addProduct(bottom, column.pair(4), factor);
    }
  }
  result.setPair(0, addProduct(result.pair(0), scales, top));
  result.setPair(2, addProduct(result.pair(2), scales, middle));
  result.setPair(4, addProduct(result.pair(4), scales, bottom));
}

function addAnyRow(
  height: i32,
  width: i32,
  count: i32,
  columns: Integers,
  values: Reals,
  x: Reals,
  scale: f64,
  result: Reals,
): void {
  for (let i = 0; i < height; i += 2) {
    let sum = f64x2.splat(0);
    for (let k = 0; k < count; k++) {
      const block = values.from(height * width * k + i);
      const at = x.from(width * columns[k]);
      for (let j = 0; j < width; j++) sum = addProduct(sum, block.pair(height * j), at.splat(j));
    }
    result[i] += scale * f64x2.extract_lane(sum, 0);
    if (i + 1 < height) result[i + 1] += scale * f64x2.extract_lane(sum, 1);
  }
}
