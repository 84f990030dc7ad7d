// Products of one row of blocks with a vector. Blocks are stored column by column.
import { Integers, Reals } from '../pointers';
import { addProduct, sumOfLanes, sumsOfLanes } from '../simd';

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
  if (height == 3 && width == 3) addRowOf3(0, count, 1, columns, values, x, scales, result);
  else if (height == 2 && width == 2) addRowOf2(count, columns, values, x, scales, result);
  else if (height == 6) addRowOf6(width, count, columns, values, x, scales, result);
  else addAnyRow(height, width, count, columns, values, x, scale, result);
}

/** The same for square blocks and a scale of -1, reading the row from its end. */
export function subtractRowBackwards(
  size: i32,
  count: i32,
  columns: Integers,
  values: Reals,
  x: Reals,
  result: Reals,
): void {
  const scales = f64x2.splat(-1);
  if (size == 3) addRowOf3(count - 1, -1, -1, columns, values, x, scales, result);
  else addRowProduct(size, size, count, columns, values, x, -1, result);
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
  first: i32,
  end: i32,
  step: i32,
  columns: Integers,
  values: Reals,
  x: Reals,
  scales: v128,
  result: Reals,
): void {
  let top = f64x2.splat(0);
  // Only its first lane counts: the second reads into the next column.
  let bottom = f64x2.splat(0);
  for (let k = first; k != end; k += step) {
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

/** result -= rowᵀ · x, for a row of `count` square blocks of size 2, 3 or 6. */
export function subtractTransposedRow(
  size: i32,
  count: i32,
  columns: Integers,
  values: Reals,
  x: Reals,
  result: Reals,
): void {
  if (size == 2) subtractTransposedRowOf2(count, columns, values, x, result);
  else if (size == 3) subtractTransposedRowOf3(count, columns, values, x, result);
  else subtractTransposedRowOf6(count, columns, values, x, result);
}

function subtractTransposedRowOf2(
  count: i32,
  columns: Integers,
  values: Reals,
  x: Reals,
  result: Reals,
): void {
  const factors = x.pair(0);
  for (let k = 0; k < count; k++) {
    const block = values.from(4 * k);
    const target = result.from(2 * columns[k]);
    const sums = sumsOfLanes(f64x2.mul(block.pair(0), factors), f64x2.mul(block.pair(2), factors));
    target.setPair(0, f64x2.sub(target.pair(0), sums));
  }
}

function subtractTransposedRowOf3(
  count: i32,
  columns: Integers,
  values: Reals,
  x: Reals,
  result: Reals,
): void {
  // The nine entries are read as pairs, of which the second straddles two columns.
  const x01 = f64x2(x[0], x[1]);
  const x20 = f64x2(x[2], x[0]);
  const x12 = f64x2(x[1], x[2]);
  const x2 = x[2];
  for (let k = 0; k < count; k++) {
    const block = values.from(9 * k);
    const target = result.from(3 * columns[k]);
    const whole = sumsOfLanes(f64x2.mul(block.pair(0), x01), f64x2.mul(block.pair(4), x12));
    target.setPair(0, f64x2.sub(target.pair(0), addProduct(whole, block.pair(2), x20)));
    target[2] -= sumOfLanes(f64x2.mul(block.pair(6), x01)) + block[8] * x2;
  }
}

function subtractTransposedRowOf6(
  count: i32,
  columns: Integers,
  values: Reals,
  x: Reals,
  result: Reals,
): void {
  const top = x.pair(0);
  const middle = x.pair(2);
  const bottom = x.pair(4);
  for (let k = 0; k < count; k++) {
    const target = result.from(6 * columns[k]);
    for (let j = 0; j < 6; j += 2) {
      const two = values.from(36 * k + 6 * j);
      const left = addProduct(f64x2.mul(two.pair(0), top), two.pair(2), middle);
      const right = addProduct(f64x2.mul(two.pair(6), top), two.pair(8), middle);
      const sums = sumsOfLanes(
        addProduct(left, two.pair(4), bottom),
        addProduct(right, two.pair(10), bottom),
      );
      target.setPair(j, f64x2.sub(target.pair(j), sums));
    }
  }
}
