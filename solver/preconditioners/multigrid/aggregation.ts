// Smoothed aggregation: a coarse node stands for a group of nodes, and has an unknown for each mode.
import { withArena, type Arena } from '../../kernels/arena';
import { parallelKernel } from '../../kernels/kernel';
import { asBlockMatrix, matrixRecord, transpose } from '../../linalg/block-matrix';
import { galerkinProduct } from '../../linalg/galerkin';
import { rowGrain } from '../../linalg/sparse-matrix';
import { gatherBlocks } from '../../linalg/submatrix';
import type { LinearSystem } from '../preconditioner';
import { aggregate, type Places } from './aggregates';
import { nodePoints, type CoarseLevel, type Level } from './level';
import { nearNullSpace, type Modes } from './modes';
import { factorModes, smoothedInterpolation } from './smoothed-interpolation';
import { metricMedium, nodeMetrics } from './stretch';

const restIdleUnknowns = parallelKernel<[matrix: Int32Array]>('restIdleUnknowns');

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
