// The solutions of M x = μ B x with large μ, for many small pairs with 0 ≤ M ≤ B.
import { Integers, Reals } from '../pointers';
import { diagonalise, eigenvector, tridiagonalise } from './eigen';
import { Batch, eliminate, packFactor } from './semidefinite';
import { solveLower, solveUpper } from './triangles';

/**
 * Each item of the batch is B and then M. The vectors with μ > `least` replace B, row by row, and
 * their μ replace M. Returns the number of failures. A thread needs 14 order² + 4 order entries.
 */
export function findDominantModes(
  first: i32,
  end: i32,
  thread: i32,
  batch: Batch,
  least: f64,
  counts: Integers,
): f64 {
  const scratch = batch.reals.from(thread * batch.room);
  const pivots = batch.integers.from(thread * batch.integerRoom);
  let failures = 0;
  for (let item = first; item < end; item++) {
    const pair = batch.values.from(batch.start[item]);
    counts[item] = modesOf(batch.orders[item], pair, least, pivots, scratch);
    if (counts[item] < 0) failures++;
  }
  return failures;
}

function modesOf(order: i32, pair: Reals, least: f64, pivots: Integers, scratch: Reals): i32 {
  const area = order * order;
  const mass = pair.from(area);
  const factor = scratch;
  const reduced = factor.from(area);
  const diagonal = reduced.from(area + order);
  const couplings = diagonal.from(order);
  const x = couplings.from(order);
  const record = x.from(order);

  const rank = eliminate(order, order, pair, pivots, reduced);
  if (rank == 0) return 0;
  packFactor(order, rank, pivots, reduced, factor);
  reduce(order, rank, pivots, factor, mass, record, reduced);
  tridiagonalise(rank, reduced, diagonal, couplings, x);
  const length = diagonalise(rank, diagonal, couplings, record);
  if (length < 0) return -1;

  let count = 0;
  for (let index = 0; index < rank; index++) {
    if (diagonal[index] <= least) continue;
    eigenvector(rank, index, reduced, record, length, x);
    solveUpper(factor, rank, x);
    for (let at = 0; at < order; at++) pair[count * order + pivots[at]] = at < rank ? x[at] : 0;
    mass[count++] = diagonal[index];
  }
  return count;
}

/** The lower triangle of L⁻¹ M L⁻ᵀ, among the independent unknowns. */
function reduce(
  order: i32,
  rank: i32,
  pivots: Integers,
  factor: Reals,
  mass: Reals,
  half: Reals,
  result: Reals,
): void {
  for (let i = 0; i < rank; i++) {
    const row = half.from(i * rank);
    for (let j = 0; j < rank; j++) row[j] = mass[pivots[i] * order + pivots[j]];
    solveLower(factor, rank, row);
  }
  for (let i = 0; i < rank; i++) {
    const row = result.from(i * rank);
    for (let j = 0; j <= i; j++) row[j] = half[j * rank + i];
    solveLower(factor, i + 1, row);
  }
}
