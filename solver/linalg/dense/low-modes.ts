// The low end of many small eigenproblems A x = λ M x, shared among the threads.
import { parallelKernel } from '../../kernels/kernel';
import { inBatches } from './batches';

export interface Mode {
  eigenvalue: number;
  vector: Float64Array;
}

/** Sets the entries of A and M, row by row. They come as zeros. */
export type PairFiller = (item: number, stiffness: Float64Array, mass: Float64Array) => void;

const GRAIN = 2;

const findDominantModes =
  parallelKernel<[batch: Int32Array, least: number, counts: Int32Array]>('findDominantModes');

/**
 * For each pair the modes with λ below the threshold. Both matrices are positive semidefinite, and
 * may share a null space. What is solved is M x = μ (A + M) x with μ = 1 / (1 + λ): its spectrum
 * lies in [0, 1], so the huge λ of a high contrast cannot drown the small ones in rounding.
 */
export function lowModes(orders: number[], threshold: number, fill: PairFiller): Mode[][] {
  const modes: Mode[][] = [];
  inBatches({ orders, matricesPerItem: 2, scratchMatrices: 14 }, (batch, scratch) => {
    const { first, items, record } = batch;
    items.forEach((pair, at) => {
      const area = pair.length / 2;
      fill(first + at, pair.subarray(0, area), pair.subarray(area));
      for (let entry = 0; entry < area; entry++) pair[entry] += pair[area + entry];
    });
    const counts = scratch.integers(items.length);
    if (findDominantModes(items.length, GRAIN, record, 1 / (1 + threshold), counts) > 0) {
      throw new Error('The QL method did not converge.');
    }
    items.forEach((pair, at) => {
      const order = orders[first + at];
      const modeAt = (_: unknown, index: number): Mode => ({
        eigenvalue: 1 / pair[order ** 2 + index] - 1,
        vector: pair.slice(index * order, (index + 1) * order),
      });
      modes.push(Array.from({ length: counts[at] }, modeAt));
    });
  });
  return modes;
}
