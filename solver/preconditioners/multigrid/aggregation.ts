// Smoothed aggregation: a coarse node stands for a group of nodes, and has an unknown for each mode.
import { withArena, type Arena } from '../../kernels/arena';
import { parallelKernel, serialKernel } from '../../kernels/kernel';
import { threadCount } from '../../kernels/pool';
import { ConjugateGradients } from '../../krylov/conjugate-gradients';
import { blockDiagonal, inverseBlocks } from '../../linalg/block-jacobi';
import {
  asBlockMatrix,
  matrixRecord,
  transpose,
  withRowLengths,
  type BlockMatrix,
} from '../../linalg/block-matrix';
import {
  diagonalBlocks,
  matrixOperator,
  roughLoad,
  rowGrain,
  type SparseMatrix,
} from '../../linalg/sparse-matrix';
import { galerkinProduct } from '../../linalg/galerkin';
import { gatherBlocks } from '../../linalg/submatrix';
import type { LinearSystem } from '../preconditioner';
import { nodePoints, type CoarseLevel, type Level } from './level';
import { nearNullSpace, type Modes } from './modes';
import { metricMedium, nodeMetrics } from './stretch';

/** A coupling is strong if it has this share of a node's strongest. */
const STRONG_SHARE = { scalar: 0.3, vector: 0.4 };
/** On stretched cells it must also end within so many distances to the nearest neighbour. */
const STRONG_REACH = 2.3;
const LANCZOS_STEPS = 8;
/** Against the largest eigenvalue of D⁻¹ A. It damps the upper half of the spectrum best. */
const DAMPING = 4 / 3;
const AGGREGATES_PER_CHUNK = 1024;
/** Room for any block, and keeps the threads' blocks in different cache lines. */
const SCRATCH_STRIDE = 64;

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
const restIdleUnknowns = parallelKernel<[matrix: Int32Array]>('restIdleUnknowns');

interface Aggregates {
  /** The kernels' `Aggregation`. */
  graph: Int32Array;
  /** Of the diagonal blocks. */
  inverses: Float64Array;
  aggregateOf: Int32Array;
  /** A node of each aggregate. */
  roots: Int32Array;
}

/** The levels live in `arena`, all else in `scratch`. */
export class AggregateLevels {
  /** On the level made last. */
  private modes: Modes | undefined;
  /** At the nodes of the system. */
  private metrics: Float64Array | undefined;

  constructor(
    private readonly system: LinearSystem,
    private readonly isStretched: boolean,
    private readonly arena: Arena,
    private readonly scratch: Arena,
  ) {}

  /** Takes any level at first, and then the one it made last. Uncoupled nodes have none below. */
  below(fine: Level): CoarseLevel | undefined {
    return withArena((scratch) => {
      const { arena } = this;
      const places = this.isStretched ? this.placesOf(fine, scratch) : undefined;
      const aggregates = aggregate(fine.matrix, places, scratch);
      if (aggregates.roots.length === 0) return undefined;

      const modes = this.modes ?? nearNullSpace(this.system, fine, scratch);
      this.modes = {
        ...modes,
        blocks: this.scratch.reals(aggregates.roots.length * modes.count ** 2),
      };
      const inverseFactors = factorModes(aggregates, modes, this.modes, scratch);
      const interpolation = smoothedInterpolation(
        fine.matrix,
        aggregates,
        modes,
        inverseFactors,
        arena,
      );
      const restriction = transpose(interpolation, arena);
      const matrix = galerkinProduct(restriction, fine.matrix, interpolation, arena);
      restIdleUnknowns(
        matrix.nodes,
        rowGrain(matrix),
        matrixRecord(asBlockMatrix(matrix), scratch),
      );

      const held = { blockSize: modes.count, nodes: arena.integers(0), projectors: arena.reals(0) };
      const origins = aggregates.roots.map((root) => fine.origins[root]);
      return { kind: 'aggregates', matrix, held, origins, interpolation, restriction };
    });
  }

  private placesOf(level: Level, arena: Arena): Places {
    const { system } = this;
    const points = nodePoints(system, level, arena);
    const medium = metricMedium(system);
    if (!medium) return { points };
    this.metrics ??= nodeMetrics(system, medium, this.scratch);
    const area = system.mesh.dimension ** 2;
    const metrics = arena.reals(area * level.origins.length);
    return { points, metrics: gatherBlocks(this.metrics, area, level.origins, metrics) };
  }
}

/** Where the nodes are, and how each measures a distance if the material is anisotropic. */
interface Places {
  points: Float64Array;
  metrics?: Float64Array;
}

function aggregate(matrix: SparseMatrix, places: Places | undefined, arena: Arena): Aggregates {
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

/** With the modes on each aggregate as Q R, puts R in `coarse` and returns the inverses of R. */
function factorModes(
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

function smoothedInterpolation(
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
