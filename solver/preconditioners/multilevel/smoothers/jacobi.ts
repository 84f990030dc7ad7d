import { withArena } from '../../../kernels/arena';
import { blockDiagonal, inverseBlocks } from '../../../linalg/block-jacobi';
import type { Operator } from '../../../linalg/operator';
import { diagonalBlocks } from '../../../linalg/sparse-matrix';
import type { Selection } from '../levels/selection';

/** For each copy the inverse of its node's true diagonal block, or zero if it is not selected. */
export function diagonalInverses(selection: Selection): Float64Array {
  const { assembled } = selection.level;
  return withArena((scratch) => {
    const diagonal = diagonalBlocks(assembled, scratch);
    return selection.blocksOfCopies(inverseBlocks(diagonal, assembled.blockSize, scratch));
  });
}

/** D⁻¹, from an adding vector to an adding one. */
export function diagonalScaling(selection: Selection): Operator {
  return blockDiagonal(diagonalInverses(selection), selection.level.matrix.blockSize);
}

/** D⁻¹, from an adding vector to an overlapping one. */
export function jacobi(selection: Selection): Operator {
  const scaling = diagonalScaling(selection);
  return {
    size: scaling.size,
    apply(b, x) {
      scaling.apply(b, x);
      selection.level.layout.exchange.accumulate([selection, x]);
    },
  };
}
