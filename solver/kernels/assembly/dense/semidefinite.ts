// Cholesky's method with diagonal pivoting, for many small matrices that may be singular.
import { Integers, Reals } from '../pointers';
import { dot, rowOf, substitute } from './triangles';

/** An unknown that keeps less than this share of its diagonal entry depends on the others. */
const DEPENDENT: f64 = 1e-12;

/** Built by solver/linalg/dense/batches.ts. Full square matrices, with scratch for each thread. */
@unmanaged
export class Batch {
  /** The number of the first matrix among all. */
  first: i32;
  orders: Integers;
  start: Integers;
  values: Reals;
  room: i32;
  reals: Reals;
  integers: Integers;
  integerRoom: i32;
}

/** Built by solver/linalg/dense/block-inverse.ts. */
@unmanaged
export class DenseBlocks {
  /** Of each block's unknowns in a vector. */
  start: Integers;
  ranks: Integers;
  /** Laid out as a vector: each block's unknowns in the order of their elimination. */
  pivots: Integers;
  factorStart: Integers;
  factors: Reals;
  /** Laid out as a vector. */
  work: Reals;
}

/**
 * Eliminates among the first `size` unknowns, and returns the rank. Row i of `rows` becomes that of
 * the factor for unknown i. It needs order² + order entries.
 */
export function eliminate(
  order: i32,
  size: i32,
  matrix: Reals,
  pivots: Integers,
  rows: Reals,
): i32 {
  const left = rows.from(order * order);
  for (let i = 0; i < order; i++) left[i] = matrix[i * order + i];
  for (let i = 0; i < size; i++) pivots[i] = i;
  for (let rank = 0; rank < size; rank++) {
    if (!choosePivot(order, size, rank, matrix, left, pivots)) return rank;
    const pivot = pivots[rank];
    const own = rows.from(pivot * order);
    own[rank] = 1 / sqrt(left[pivot]);
    for (let at = rank + 1; at < order; at++) {
      const i = at < size ? pivots[at] : at;
      const row = rows.from(i * order);
      row[rank] = (matrix[pivot * order + i] - dot(rank, row, own)) * own[rank];
      left[i] -= row[rank] * row[rank];
    }
  }
  return size;
}

/** Brings forward the unknown that keeps most of its diagonal entry, unless all are dependent. */
function choosePivot(
  order: i32,
  size: i32,
  rank: i32,
  matrix: Reals,
  left: Reals,
  pivots: Integers,
): bool {
  let best = -1;
  let largest = DEPENDENT;
  for (let at = rank; at < size; at++) {
    const diagonal = matrix[pivots[at] * (order + 1)];
    if (diagonal <= 0 || left[pivots[at]] <= largest * diagonal) continue;
    largest = left[pivots[at]] / diagonal;
    best = at;
  }
  if (best < 0) return false;
  const pivot = pivots[best];
  pivots[best] = pivots[rank];
  pivots[rank] = pivot;
  return true;
}

export function packFactor(
  order: i32,
  rank: i32,
  pivots: Integers,
  rows: Reals,
  factor: Reals,
): void {
  for (let row = 0; row < rank; row++) {
    memory.copy(rowOf(factor, row).address(0), rows.address(pivots[row] * order), (row + 1) << 3);
  }
}

/** Factors each matrix's leading block, and leaves the Schur complement in the trailing one. */
export function factorDenseBlocks(
  first: i32,
  end: i32,
  thread: i32,
  batch: Batch,
  blocks: DenseBlocks,
): void {
  const rows = batch.reals.from(thread * batch.room);
  for (let item = first; item < end; item++) {
    const block = batch.first + item;
    const order = batch.orders[item];
    const size = blocks.start[block + 1] - blocks.start[block];
    const matrix = batch.values.from(batch.start[item]);
    const pivots = blocks.pivots.from(blocks.start[block]);
    const rank = eliminate(order, size, matrix, pivots, rows);
    blocks.ranks[block] = rank;
    packFactor(order, rank, pivots, rows, blocks.factors.from(blocks.factorStart[block]));
    for (let i = size; i < order; i++) {
      for (let j = size; j <= i; j++) {
        matrix[i * order + j] -= dot(rank, rows.from(i * order), rows.from(j * order));
        matrix[j * order + i] = matrix[i * order + j];
      }
    }
  }
}

/** In place, from block `offset` on. Dependent unknowns get 0. */
export function solveDenseBlocks(
  first: i32,
  end: i32,
  _thread: i32,
  offset: i32,
  blocks: DenseBlocks,
  vector: Reals,
): void {
  for (let block = offset + first; block < offset + end; block++) {
    const start = blocks.start[block];
    const rank = blocks.ranks[block];
    const pivots = blocks.pivots.from(start);
    const work = blocks.work.from(start);
    const x = vector.from(start);
    for (let at = 0; at < rank; at++) work[at] = x[pivots[at]];
    substitute(blocks.factors.from(blocks.factorStart[block]), rank, work);
    for (let at = 0, size = blocks.start[block + 1] - start; at < size; at++) {
      x[pivots[at]] = at < rank ? work[at] : 0;
    }
  }
}
