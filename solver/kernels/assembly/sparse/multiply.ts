// Products of a matrix in compressed rows with a vector.
import { Integers, Reals } from '../pointers';
import { addProduct } from '../simd';
import { addRowProduct } from './block-rows';

/** result = A x, or result += A x if `adds`, for blocks of the given height and width. */
export function multiplySparse(
  first: i32,
  end: i32,
  _thread: i32,
  height: i32,
  width: i32,
  rowStart: Integers,
  columns: Integers,
  values: Reals,
  x: Reals,
  adds: bool,
  result: Reals,
): void {
  if (height * width == 1) {
    multiplyScalars(first, end, rowStart, columns, values, x, adds, result);
    return;
  }
  if (!adds) memory.fill(result.address(height * first), 0, 8 * height * (end - first));
  for (let row = first; row < end; row++) {
    const start = rowStart[row];
    const count = rowStart[row + 1] - start;
    const blocks = values.from(height * width * start);
    addRowProduct(
      height,
      width,
      count,
      columns.from(start),
      blocks,
      x,
      1,
      result.from(height * row),
    );
  }
}

function multiplyScalars(
  first: i32,
  end: i32,
  rowStart: Integers,
  columns: Integers,
  values: Reals,
  x: Reals,
  adds: bool,
  result: Reals,
): void {
  let k = rowStart[first];
  for (let row = first; row < end; row++) {
    const stop = rowStart[row + 1];
    let even: f64 = adds ? result[row] : 0;
    let odd: f64 = 0;
    for (; k + 1 < stop; k += 2) {
      even += values[k] * x[columns[k]];
      odd += values[k + 1] * x[columns[k + 1]];
    }
    if (k < stop) {
      even += values[k] * x[columns[k]];
      k++;
    }
    result[row] = even + odd;
  }
}

/** The squared norm of |A| |x|. */
export function squaredAbsoluteProduct(
  first: i32,
  end: i32,
  _thread: i32,
  size: i32,
  rowStart: Integers,
  columns: Integers,
  values: Reals,
  x: Reals,
): f64 {
  let squares: f64 = 0;
  for (let row = first; row < end; row++) {
    for (let i = 0; i < size; i++) {
      let sum: f64 = 0;
      for (let k = rowStart[row], stop = rowStart[row + 1]; k < stop; k++) {
        const entries = values.from(size * size * k + i);
        const at = x.from(size * columns[k]);
        for (let j = 0; j < size; j++) sum += abs(entries[size * j] * at[j]);
      }
      squares += sum * sum;
    }
  }
  return squares;
}

/** Like `multiplySparse`, for a matrix whose entries are all `weights[0]`. */
export function multiplyUniform(
  first: i32,
  end: i32,
  _thread: i32,
  rowStart: Integers,
  columns: Integers,
  weights: Reals,
  x: Reals,
  adds: bool,
  result: Reals,
): void {
  const weight = weights[0];
  let k = rowStart[first];
  for (let row = first; row < end; row++) {
    const stop = rowStart[row + 1];
    let sum: f64 = 0;
    for (; k + 1 < stop; k += 2) sum += x[columns[k]] + x[columns[k + 1]];
    if (k < stop) sum += x[columns[k++]];
    result[row] = adds ? result[row] + weight * sum : weight * sum;
  }
}

/** The same for single weights, `step` apart, that act on each of 2 or 3 components. */
export function multiplyComponents(
  first: i32,
  end: i32,
  _thread: i32,
  components: i32,
  step: i32,
  rowStart: Integers,
  columns: Integers,
  weights: Reals,
  x: Reals,
  adds: bool,
  result: Reals,
): void {
  for (let row = first; row < end; row++) {
    const target = result.from(components * row);
    let pair = adds ? target.pair(0) : f64x2.splat(0);
    let last: f64 = adds ? target[components - 1] : 0;
    for (let k = rowStart[row], stop = rowStart[row + 1]; k < stop; k++) {
      const at = x.from(components * columns[k]);
      pair = addProduct(pair, weights.splat(step * k), at.pair(0));
      last += weights[step * k] * at[components - 1];
    }
    target.setPair(0, pair);
    target[components - 1] = last;
  }
}
