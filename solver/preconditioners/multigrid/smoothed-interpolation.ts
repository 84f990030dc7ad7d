// The modes on each aggregate, made orthonormal and then smoothed by one step of damped Jacobi.
import { withArena, type Arena } from '../../kernels/arena';
import { parallelKernel, serialKernel } from '../../kernels/kernel';
import { threadCount } from '../../kernels/pool';
import { ConjugateGradients } from '../../krylov/conjugate-gradients';
import { blockDiagonal } from '../../linalg/block-jacobi';
import {
  matrixRecord,
  transpose,
  withRowLengths,
  type BlockMatrix,
} from '../../linalg/block-matrix';
import { matrixOperator, roughLoad, rowGrain, type SparseMatrix } from '../../linalg/sparse-matrix';
import type { Aggregates } from './aggregates';
import type { Modes } from './modes';

const LANCZOS_STEPS = 8;
/** Against the largest eigenvalue of D⁻¹ A. It damps the upper half of the spectrum best. */
const DAMPING = 4 / 3;
const AGGREGATES_PER_CHUNK = 1024;
/** Room for any block, and keeps the threads' blocks in different cache lines. */
const SCRATCH_STRIDE = 64;

const fillMembership =
  serialKernel<[aggregateOf: Int32Array, membership: Int32Array]>('fillMembership');
const orthonormaliseModes =
  parallelKernel<
    [
      members: Int32Array,
      size: number,
      count: number,
      modes: Float64Array,
      coarseModes: Float64Array,
      inverses: Float64Array,
    ]
  >('orthonormaliseModes');
const countReach =
  parallelKernel<[graph: Int32Array, aggregates: number, lists: Int32Array, rowStart: Int32Array]>(
    'countReach',
  );
const fillSmoothed =
  parallelKernel<
    [
      graph: Int32Array,
      damping: number,
      modes: Float64Array,
      inverseFactors: Float64Array,
      scratch: Float64Array,
      stride: number,
      result: Int32Array,
    ]
  >('fillSmoothed');

/** With the modes on each aggregate as Q R, puts R in `coarse` and returns the inverses of R. */
export function factorModes(
  { aggregateOf, roots }: Aggregates,
  { count, blocks }: Modes,
  coarse: Modes,
  arena: Arena,
): Float64Array {
  const inverses = arena.reals(coarse.blocks.length);
  withArena((scratch) => {
    const nodes = aggregateOf.length;
    const membership: BlockMatrix = {
      ...{ rowCount: nodes, columnCount: roots.length, height: 0, width: 0 },
      rowStart: scratch.integers(nodes + 1),
      columns: scratch.integers(nodes),
      values: scratch.reals(0),
    };
    fillMembership(aggregateOf, matrixRecord(membership, scratch));
    const members = matrixRecord(transpose(membership, scratch), scratch);
    const size = blocks.length / (nodes * count);
    const copy = scratch.copyOfReals(blocks);
    orthonormaliseModes(
      roots.length,
      AGGREGATES_PER_CHUNK,
      members,
      size,
      count,
      copy,
      coarse.blocks,
      inverses,
    );
  });
  return inverses;
}

export function smoothedInterpolation(
  matrix: SparseMatrix,
  { graph, inverses, roots }: Aggregates,
  modes: Modes,
  inverseFactors: Float64Array,
  arena: Arena,
): BlockMatrix {
  const { nodes, blockSize } = matrix;
  const damping = DAMPING / largestEigenvalue(matrix, inverses);
  return withArena((scratch) => {
    const grain = rowGrain(matrix);
    const rowStart = arena.integers(nodes + 1);
    countReach(
      nodes,
      grain,
      graph,
      roots.length,
      scratch.integers(threadCount() * roots.length),
      rowStart,
    );
    const shape = {
      rowCount: nodes,
      columnCount: roots.length,
      height: blockSize,
      width: modes.count,
    };
    const interpolation = withRowLengths(shape, rowStart, arena);
    const blocks = scratch.reals(threadCount() * SCRATCH_STRIDE);
    const record = matrixRecord(interpolation, scratch);
    fillSmoothed(
      nodes,
      grain,
      graph,
      damping,
      modes.blocks,
      inverseFactors,
      blocks,
      SCRATCH_STRIDE,
      record,
    );
    return interpolation;
  });
}

/** Of D⁻¹ A, from below. */
function largestEigenvalue(matrix: SparseMatrix, inverses: Float64Array): number {
  return withArena((scratch) => {
    const jacobi = blockDiagonal(inverses, matrix.blockSize);
    const load = roughLoad(matrix, scratch);
    const iteration = new ConjugateGradients(
      matrixOperator(matrix),
      jacobi,
      load,
      scratch.reals(load.length),
      scratch,
    );
    for (let step = 0; step < LANCZOS_STEPS; step++) iteration.step();
    return iteration.spectrum().largest;
  });
}
