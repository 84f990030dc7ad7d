import { withArena, type Arena } from '../../kernels/arena';
import { parallelKernel } from '../../kernels/kernel';
import { threadCount } from '../../kernels/pool';
import {
  asBlockMatrix,
  asSparseMatrix,
  matrixRecord,
  withRowLengths,
  type BlockMatrix,
} from '../../linalg/block-matrix';
import type { SparseMatrix } from '../../linalg/sparse-matrix';

const FINE_ENTRIES_PER_CHUNK = 50_000;

type Factors = [restriction: Int32Array, fine: Int32Array, interpolation: Int32Array];

const countGalerkin =
  parallelKernel<[...Factors, marks: Int32Array, rowStart: Int32Array]>('countGalerkin');
const fillGalerkin =
  parallelKernel<[...Factors, marks: Int32Array, sums: Float64Array, coarse: Int32Array]>(
    'fillGalerkin',
  );

/** R A P, where the blocks of P and R = Pᵀ are single weights. */
export function galerkinProduct(
  restriction: BlockMatrix,
  fine: SparseMatrix,
  interpolation: BlockMatrix,
  arena: Arena,
): SparseMatrix {
  return withArena((scratch) => {
    const nodes = restriction.rowCount;
    const size = fine.blockSize;
    const grain = Math.ceil((FINE_ENTRIES_PER_CHUNK * nodes) / fine.values.length);
    const record = (matrix: BlockMatrix): Int32Array => matrixRecord(matrix, scratch);
    const factors: Factors = [
      record(restriction),
      record(asBlockMatrix(fine)),
      record(interpolation),
    ];
    const marks = (): Int32Array => scratch.integers(threadCount() * nodes);

    const rowStart = arena.integers(nodes + 1);
    countGalerkin(nodes, grain, ...factors, marks(), rowStart);
    const shape = { rowCount: nodes, columnCount: nodes, height: size, width: size };
    const coarse = withRowLengths(shape, rowStart, arena);
    const sums = scratch.reals(threadCount() * nodes * size ** 2);
    fillGalerkin(nodes, grain, ...factors, marks(), sums, record(coarse));
    return asSparseMatrix(coarse);
  });
}
