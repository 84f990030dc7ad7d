// The sum of exact solves on vertex patches: the nodes at which a vertex's hat is not zero.
import type { Arena } from '../../kernels/arena';
import { parallelKernel, serialKernel } from '../../kernels/kernel';
import { threadCount } from '../../kernels/pool';
import type { BlockMatrix } from '../../linalg/block-matrix';
import type { SparseMatrix } from '../../linalg/sparse-matrix';

export interface VertexPatches {
  unknowns: number;
  /** The entries of the factors that are kept. */
  nonzeros: number;
  addTo(residual: Float64Array, result: Float64Array): void;
}

const GRAIN = 128;

const factorPatches = parallelKernel<[patches: Int32Array]>('factorPatches');
const solvePatches = parallelKernel<[patches: Int32Array, residual: Float64Array]>('solvePatches');
const addPatchSolutions =
  serialKernel<[patches: Int32Array, count: number, result: Float64Array]>('addPatchSolutions');

/** Each row of `members` lists the nodes of a patch, in ascending order. */
export function vertexPatches(
  matrix: SparseMatrix,
  members: BlockMatrix,
  storage: 'stored' | 'recomputed',
  arena: Arena,
): VertexPatches {
  const { rowCount: count, rowStart } = members;
  const factorStart = arena.integers(count);
  let [total, largest] = [0, 0];
  for (let patch = 0; patch < count; patch++) {
    const order = (rowStart[patch + 1] - rowStart[patch]) * matrix.blockSize;
    factorStart[patch] = total;
    total += (order * (order + 1)) / 2;
    largest = Math.max(largest, (order * (order + 1)) / 2);
  }

  const isStored = storage === 'stored';
  const unknowns = members.columns.length * matrix.blockSize;
  const patches = arena.record({
    size: matrix.blockSize,
    rowStart: matrix.rowStart,
    columns: matrix.columns,
    values: matrix.values,
    memberStart: rowStart,
    members: members.columns,
    factorStart,
    factors: arena.reals(isStored ? total : threadCount() * largest),
    roomPerThread: isStored ? 0 : largest,
    solutions: arena.reals(unknowns),
  });
  if (isStored) factorPatches(count, GRAIN, patches);
  return {
    unknowns,
    nonzeros: isStored ? total : 0,
    addTo(residual, result) {
      solvePatches(count, GRAIN, patches, residual);
      addPatchSolutions(patches, count, result);
    },
  };
}
