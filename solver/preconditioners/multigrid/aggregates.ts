// Groups the nodes that are strongly coupled.
import type { Arena } from '../../kernels/arena';
import { parallelKernel, serialKernel } from '../../kernels/kernel';
import { inverseBlocks } from '../../linalg/block-jacobi';
import { asBlockMatrix, matrixRecord } from '../../linalg/block-matrix';
import { diagonalBlocks, rowGrain, type SparseMatrix } from '../../linalg/sparse-matrix';

/** A coupling is strong if it has this share of a node's strongest. */
const STRONG_SHARE = { scalar: 0.3, vector: 0.4 };
/** On stretched cells it must also end within so many distances to the nearest neighbour. */
const STRONG_REACH = 2.3;

const measureCouplings = parallelKernel<[graph: Int32Array]>('measureCouplings');
const ignoreFarCouplings =
  parallelKernel<
    [
      graph: Int32Array,
      dimension: number,
      points: Float64Array,
      metrics: Float64Array | 0,
      reach: number,
    ]
  >('ignoreFarCouplings');
const setThresholds = parallelKernel<[graph: Int32Array, share: number]>('setThresholds');
const formAggregates = serialKernel<[graph: Int32Array, roots: Int32Array]>('formAggregates');

export interface Aggregates {
  /** The kernels' `Aggregation`. */
  graph: Int32Array;
  /** Of the diagonal blocks. */
  inverses: Float64Array;
  aggregateOf: Int32Array;
  /** A node of each aggregate. */
  roots: Int32Array;
}

/** Where the nodes are, and how each measures a distance if the material is anisotropic. */
export interface Places {
  points: Float64Array;
  metrics?: Float64Array;
}

export function aggregate(
  matrix: SparseMatrix,
  places: Places | undefined,
  arena: Arena,
): Aggregates {
  const inverses = inverseBlocks(diagonalBlocks(matrix, arena), matrix.blockSize, arena);
  const aggregateOf = arena.integers(matrix.nodes);
  const graph = arena.record({
    matrix: matrixRecord(asBlockMatrix(matrix), arena),
    inverses,
    strengths: arena.reals(matrix.columns.length),
    thresholds: arena.reals(matrix.nodes),
    aggregateOf,
  });
  const grain = rowGrain(matrix);
  measureCouplings(matrix.nodes, grain, graph);
  if (places)
    ignoreFarCouplings(
      matrix.nodes,
      grain,
      graph,
      places.points.length / matrix.nodes,
      places.points,
      places.metrics ?? 0,
      STRONG_REACH,
    );
  setThresholds(
    matrix.nodes,
    grain,
    graph,
    STRONG_SHARE[matrix.blockSize > 1 ? 'vector' : 'scalar'],
  );
  const roots = arena.integers(matrix.nodes);
  return { graph, inverses, aggregateOf, roots: roots.subarray(0, formAggregates(graph, roots)) };
}
