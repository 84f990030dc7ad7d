// The diagonal blocks of a matrix.
import { Integers, Reals } from '../pointers';

/** A pivot this small against its diagonal entry is rounding noise. */
const NOISE: f64 = 1e-15;

/** Where the block of `column` lies in `row`, which must have it. */
export function findBlock(rowStart: Integers, columns: Integers, row: i32, column: i32): i32 {
  let k = rowStart[row];
  while (columns[k] < column) k++;
  return k;
}

export function copyDiagonalBlocks(
  first: i32,
  end: i32,
  _thread: i32,
  size: i32,
  rowStart: Integers,
  columns: Integers,
  values: Reals,
  diagonal: Reals,
): void {
  const area = size * size;
  for (let row = first; row < end; row++) {
    const block = values.from(area * findBlock(rowStart, columns, row, row));
    for (let entry = 0; entry < area; entry++) diagonal[area * row + entry] = block[entry];
  }
}

/** The sum of a_ii x_i². */
export function sumDiagonalSquares(
  first: i32,
  end: i32,
  _thread: i32,
  size: i32,
  rowStart: Integers,
  columns: Integers,
  values: Reals,
  x: Reals,
): f64 {
  let total: f64 = 0;
  for (let row = first; row < end; row++) {
    const block = values.from(size * size * findBlock(rowStart, columns, row, row));
    const own = x.from(size * row);
    for (let i = 0; i < size; i++) total += block[size * i + i] * own[i] * own[i];
  }
  return total;
}

/** Inverts symmetric blocks. A direction in which a block is not positive gets zeros. */
export function invertBlocks(
  first: i32,
  end: i32,
  _thread: i32,
  size: i32,
  blocks: Reals,
  inverses: Reals,
): void {
  if (size == 1) {
    for (let node = first; node < end; node++)
      inverses[node] = blocks[node] > 0 ? 1 / blocks[node] : 0;
    return;
  }
  const area = size * size;
  for (let node = first; node < end; node++) {
    const block = blocks.from(area * node);
    const inverse = inverses.from(area * node);
    for (let entry = 0; entry < area; entry++) inverse[entry] = block[entry];
    for (let p = 0; p < size; p++) {
      const pivot = inverse[p * size + p];
      exchange(size, inverse, p, pivot > NOISE * abs(block[p * size + p]) ? 1 / pivot : 0);
    }
  }
}

/** One step of Gauss-Jordan elimination in place. */
function exchange(size: i32, block: Reals, p: i32, reciprocal: f64): void {
  const pivotColumn = block.from(p * size);
  for (let j = 0; j < size; j++) {
    if (j == p) continue;
    const column = block.from(j * size);
    const factor = column[p] * reciprocal;
    for (let i = 0; i < size; i++) column[i] -= factor * pivotColumn[i];
    column[p] = factor;
  }
  for (let i = 0; i < size; i++) pivotColumn[i] *= -reciprocal;
  pivotColumn[p] = reciprocal;
}

export function multiplyBlockDiagonal(
  first: i32,
  end: i32,
  _thread: i32,
  size: i32,
  blocks: Reals,
  x: Reals,
  result: Reals,
): void {
  if (size == 1) {
    for (let node = first; node < end; node++) result[node] = blocks[node] * x[node];
    return;
  }
  for (let node = first; node < end; node++) {
    const block = blocks.from(size * size * node);
    const at = x.from(size * node);
    for (let i = 0; i < size; i++) {
      let sum: f64 = 0;
      for (let j = 0; j < size; j++) sum += block[j * size + i] * at[j];
      result[size * node + i] = sum;
    }
  }
}

/** The roots of the diagonal entries, times numbers between -1 and 1 that look random. */
export function fillRoughLoad(
  first: i32,
  end: i32,
  _thread: i32,
  size: i32,
  rowStart: Integers,
  columns: Integers,
  values: Reals,
  load: Reals,
): void {
  for (let row = first; row < end; row++) {
    const block = values.from(size * size * findBlock(rowStart, columns, row, row));
    for (let i = 0; i < size; i++) {
      load[size * row + i] = sqrt(abs(block[size * i + i])) * scramble(size * row + i + 1);
    }
  }
}

function scramble(seed: u32): f64 {
  for (let round = 0; round < 3; round++) seed = (seed ^ (seed >>> 15)) * 0x2c1b3c6d;
  return <f64>(<i32>seed) / 2147483648.0;
}
