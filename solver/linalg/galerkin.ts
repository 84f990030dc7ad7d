import { withArena, type Arena } from '../kernels/arena';
import { ownerKernel, parallelKernel, serialKernel, toNumber } from '../kernels/kernel';
import { threadCount } from '../kernels/pool';
import {
  asBlockMatrix,
  asSparseMatrix,
  matrixRecord,
  withRowLengths,
  type BlockMatrix,
} from './block-matrix';
import type { SparseMatrix } from './sparse-matrix';

const FINE_ENTRIES_PER_CHUNK = 50_000;
/** One row in so many is tried to guess the room for all. A prime does not fall in step with a grid. */
const SAMPLE_STEP = 61;
/** For the error of that guess and the unused ends of claims. With too little, all is done twice. */
const ROOM_TO_SPARE = 1.4;
/** In blocks. */
const LARGEST_CLAIM = 1024;

const longestRow = serialKernel<[rowStart: Int32Array, rows: number]>('longestRow');
const poolLowerRows =
  parallelKernel<[step: number, job: Int32Array, pool: Int32Array]>('poolLowerRows');
const countMirrored = ownerKernel<[pool: Int32Array, lengths: Int32Array]>('countMirrored');
const fillMirrored =
  ownerKernel<[pool: Int32Array, next: Int32Array, coarse: Int32Array]>('fillMirrored');

/**
 * The coarse matrix R A P, where R = Pᵀ. If the blocks of P are single weights, they act on each
 * component of a node.
 */
export function galerkinProduct(
  restriction: BlockMatrix,
  matrix: SparseMatrix,
  interpolation: BlockMatrix,
  arena: Arena,
): SparseMatrix {
  const nodes = restriction.rowCount;
  const size = Math.max(interpolation.width, matrix.blockSize);
  const grain = Math.ceil((FINE_ENTRIES_PER_CHUNK * nodes) / matrix.values.length);
  return withArena((scratch) => {
    const job = jobRecord(restriction, asBlockMatrix(matrix), interpolation, size, scratch);
    const rows = { rowStart: scratch.integers(nodes), rowLength: scratch.integers(nodes) };
    const poolRows = (step: number, capacity: number): { pool: Int32Array; blocks: number } => {
      const values = scratch.reals(capacity * size ** 2);
      const columns = scratch.integers(capacity);
      const pool = scratch.record({ demand: 0, capacity, LARGEST_CLAIM, ...rows, columns, values });
      return { pool, blocks: poolLowerRows(Math.ceil(nodes / step), grain, step, job, pool) };
    };
    const guess = Math.ceil(ROOM_TO_SPARE * SAMPLE_STEP * poolRows(SAMPLE_STEP, 0).blocks);
    let { pool } = poolRows(1, guess + LARGEST_CLAIM);
    const [demand, capacity] = pool;
    if (demand > capacity) ({ pool } = poolRows(1, demand));

    const rowStart = arena.integers(nodes + 1);
    countMirrored(nodes, nodes, pool, rowStart.subarray(1));
    const shape = { rowCount: nodes, columnCount: nodes, height: size, width: size };
    const coarse = withRowLengths(shape, rowStart, arena);
    fillMirrored(nodes, nodes, pool, scratch.integers(nodes), matrixRecord(coarse, scratch));
    return asSparseMatrix(coarse);
  });
}

/** The kernels' `Galerkin`. */
function jobRecord(
  restriction: BlockMatrix,
  fine: BlockMatrix,
  interpolation: BlockMatrix,
  size: number,
  scratch: Arena,
): Int32Array {
  const longest = ({ rowStart, rowCount }: BlockMatrix): number => longestRow(rowStart, rowCount);
  const reach = Math.min(fine.columnCount, longest(restriction) * longest(fine));
  const coarseReach = Math.min(interpolation.columnCount, reach * longest(interpolation));
  const rowSum = (columnCount: number, capacity: number, width: number): number =>
    toNumber(
      scratch.record({
        slots: scratch.integers(columnCount),
        columns: scratch.integers(capacity),
        values: scratch.reals(capacity * size * width),
        height: size,
        width,
      }),
    );
  // See kernels/assembly/sparse/halves.ts.
  const isDirect = interpolation.hasHalves && size === 1;
  const rowSums = Array.from({ length: threadCount() }, () => [
    isDirect ? 0 : rowSum(fine.columnCount, reach, fine.width),
    rowSum(interpolation.columnCount, coarseReach, size),
  ]);
  return scratch.record({
    restriction: matrixRecord(restriction, scratch),
    fine: matrixRecord(fine, scratch),
    interpolation: matrixRecord(interpolation, scratch),
    rowSums: scratch.copyOfIntegers(rowSums.flat()),
  });
}
