// The host's side of kernels/assembly/multilevel/factor.ts.
import { withArena } from '../../../kernels/arena';
import { parallelKernel, serialKernel } from '../../../kernels/kernel';
import { matrixRecord, type BlockMatrix } from '../../../linalg/block-matrix';

const factorFromLastRow =
  serialKernel<
    [lower: Int32Array, pivots: Float64Array, inverses: Float64Array, work: Float64Array]
  >('factorFromLastRow');
/** The two halves of a solve with the factor. */
export const eliminateRanges =
  parallelKernel<
    [start: Int32Array, lower: Int32Array, inverses: Float64Array, r: Float64Array, z: Float64Array]
  >('eliminateRanges');
export const substituteRanges =
  parallelKernel<[start: Int32Array, lower: Int32Array, z: Float64Array]>('substituteRanges');

/**
 * Factorises in place the matrix with these lower and diagonal blocks, and sets the inverses of its
 * pivots. Returns the row whose pivot is not positive, or -1.
 */
export function factorise(
  lower: BlockMatrix,
  diagonal: Float64Array,
  inverses: Float64Array,
): number {
  return withArena((scratch) => {
    const work = scratch.reals(lower.height ** 2);
    return factorFromLastRow(matrixRecord(lower, scratch), diagonal, inverses, work) - 1;
  });
}
