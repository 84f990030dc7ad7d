// Gauss-Seidel sweeps that read only the lower triangle L. A row takes the earlier nodes from x,
// and the later ones from `pending`, where their rows have left -Lᵀ x for it.
import { Integers, Reals } from '../pointers';
import { addProduct, sumOfLanes, sumsOfLanes } from '../simd';
import { addRowProduct, subtractRowBackwards, subtractTransposedRow } from '../sparse/block-rows';
import { addScaled } from '../sparse/blocks';
import { Matrix } from '../sparse/matrix';
import { RowParts } from './split';

/** Relaxes the rows of a chunk, upwards for the `direction` 1 and downwards for -1. */
export function sweepChunk(
  first: i32,
  end: i32,
  _thread: i32,
  direction: i32,
  lower: RowParts,
  inverses: Reals,
  b: Reals,
  x: Reals,
  pending: Reals,
): void {
  const from = direction > 0 ? first : end - 1;
  const to = direction > 0 ? end : first - 1;
  if (lower.matrix.height == 1) sweepScalars(from, to, direction, lower, inverses, b, x, pending);
  else sweepBlocks(from, to, direction, lower, inverses, b, x, pending);
}

function sweepScalars(
  from: i32,
  to: i32,
  direction: i32,
  lower: RowParts,
  inverses: Reals,
  b: Reals,
  x: Reals,
  pending: Reals,
): void {
  const starts = lower.starts;
  const ends = lower.ends;
  const columns = lower.matrix.columns;
  const values = lower.matrix.values;
  for (let row = from; row != to; row += direction) {
    const start = starts[row];
    const stop = ends[row];
    let load = b[row] + pending[row];
    for (let k = start; k < stop; k++) load -= values[k] * x[columns[k]];
    const value = load * inverses[row];
    x[row] = value;
    pending[row] = 0;
    for (let k = start; k < stop; k++) pending[columns[k]] -= values[k] * value;
  }
}

function sweepBlocks(
  from: i32,
  to: i32,
  direction: i32,
  lower: RowParts,
  inverses: Reals,
  b: Reals,
  x: Reals,
  pending: Reals,
): void {
  const size = lower.matrix.height;
  for (let row = from; row != to; row += direction) {
    const start = lower.starts[row];
    const count = lower.ends[row] - start;
    const columns = lower.matrix.columns.from(start);
    const values = lower.matrix.values.from(size * size * start);
    const load = pending.from(size * row);
    const own = x.from(size * row);
    const inverse = inverses.from(size * size * row);

    // The processor fetches ahead only if memory is read in one direction.
    if (direction > 0) addRowProduct(size, size, count, columns, values, x, -1, load);
    else subtractRowBackwards(size, count, columns, values, x, load);
    if (size == 2) relaxNodeOf2(inverse, b.from(2 * row), load, own);
    else if (size == 3) relaxNodeOf3(inverse, b.from(3 * row), load, own);
    else relaxNode(size, inverse, b.from(size * row), load, own);
    subtractTransposedRow(size, count, columns, values, own, pending);
  }
}

/** x = inverse (b + pending), and then pending = 0. */
function relaxNode(size: i32, inverse: Reals, b: Reals, pending: Reals, x: Reals): void {
  for (let i = 0; i < size; i++) x[i] = 0;
  for (let j = 0; j < size; j++) {
    addScaled(size, b[j] + pending[j], inverse.from(size * j), x);
    pending[j] = 0;
  }
}

function relaxNodeOf2(inverse: Reals, b: Reals, pending: Reals, x: Reals): void {
  const load = f64x2.add(b.pair(0), pending.pair(0));
  x.setPair(0, sumsOfLanes(f64x2.mul(inverse.pair(0), load), f64x2.mul(inverse.pair(2), load)));
  pending.setPair(0, f64x2.splat(0));
}

function relaxNodeOf3(inverse: Reals, b: Reals, pending: Reals, x: Reals): void {
  const load = f64x2.add(b.pair(0), pending.pair(0));
  const last = b[2] + pending[2];
  const partial = sumsOfLanes(f64x2.mul(inverse.pair(0), load), f64x2.mul(inverse.pair(3), load));
  x.setPair(0, addProduct(partial, inverse.pair(6), f64x2.splat(last)));
  x[2] = sumOfLanes(f64x2.mul(inverse.pair(6), load)) + inverse[8] * last;
  pending.setPair(0, f64x2.splat(0));
  pending[2] = 0;
}

/** pending -= O x, where row k of `outer` is row `border[k]` of O. */
export function subtractOuter(
  first: i32,
  end: i32,
  _thread: i32,
  outer: Matrix,
  border: Integers,
  x: Reals,
  pending: Reals,
): void {
  const size = outer.height;
  for (let index = first; index < end; index++) {
    const start = outer.rowStart[index];
    const count = outer.rowStart[index + 1] - start;
    const columns = outer.columns.from(start);
    const values = outer.values.from(size * size * start);
    const target = pending.from(size * border[index]);
    if (size > 1) addRowProduct(size, size, count, columns, values, x, -1, target);
    else {
      let sum: f64 = 0;
      for (let k = 0; k < count; k++) sum += values[k] * x[columns[k]];
      target[0] -= sum;
    }
  }
}
