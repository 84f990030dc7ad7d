// One level for the order and for each refinement, with the matrices Pᵀ A P, on the subdomains.
import { withArena, type Arena } from '../../../kernels/arena';
import { multiply, transpose } from '../../../linalg/block-matrix';
import type { BlockMatrix } from '../../../linalg/block-matrix';
import { galerkinProduct } from '../../../linalg/galerkin';
import { holdInMatrix, projectOnFree } from '../../../linalg/held-nodes';
import type { Operator } from '../../../linalg/operator';
import { buildRows, scalarShape } from '../../../linalg/row-builder';
import { heldAmong, picking, placesIn, submatrix } from '../../../linalg/submatrix';
import { copy } from '../../../linalg/vectors';
import type { LevelSummary } from '../../../problem/events';
import { withHeldDirections } from '../../held-directions';
import type { LinearSystem, Preconditioner } from '../../preconditioner';
import { levelSummary } from '../../summaries';
import { Exchange } from './exchange';
import { Level, levelsFrom, Transfer, type Layout } from './level';
import { nestingOf } from './nesting';
import { ownershipOf } from './ownership';

export interface HierarchyOptions {
  subdomains?: number;
  mostLevels?: number;
}

/** A coarser level could not resolve the subdomains. */
const LEAST_NODES_A_SUBDOMAIN = 1.5;

export class Hierarchy {
  readonly finest: Level;
  readonly layout: Layout;
  /** Gives each copy an equal share of a load. Its transpose takes the mean of the copies. */
  private readonly sharing: BlockMatrix;
  private readonly averaging: BlockMatrix;
  private readonly work: Record<'free' | 'load' | 'values', Float64Array>;

  constructor(
    readonly system: LinearSystem,
    private readonly options: HierarchyOptions,
    arena: Arena,
  ) {
    const { subdomains = 1, mostLevels = Infinity } = options;
    const corners = 2 ** system.mesh.dimension;
    const leastNodes =
      subdomains > 1 ? Math.max(LEAST_NODES_A_SUBDOMAIN * subdomains, corners + 1) : 1;
    const nesting = nestingOf(system, mostLevels, leastNodes);
    const ownership = ownershipOf(system, nesting, subdomains);
    this.layout = { nesting, ownership, held: system.held, exchange: new Exchange(), arena };

    const { order } = ownership;
    const finest = new Level(this.layout, 0, order, submatrix(system.matrix, order, arena));
    let level = (this.finest = finest);
    while (level.depth < nesting.last) level = (level.below = transferBelow(level)).coarse;

    const { rows } = finest.copies;
    const nodeOfCopies = rows.map((row) => order[row]);
    this.sharing = picking(nodeOfCopies, order.length, arena);
    rows.forEach((row, at) => (this.sharing.values[at] = 1 / finest.copies.ownerCount(row)));
    this.averaging = transpose(this.sharing, arena);
    const free = arena.reals(order.length * system.matrix.blockSize);
    this.work = { free, load: finest.vector(), values: finest.vector() };
  }

  /** A map from adding to overlapping vectors, as one of the system's vectors in their free directions. */
  onSystem(operator: Pick<Operator, 'apply'>): Operator {
    const { held } = this.system;
    const { free, load, values } = this.work;
    return {
      size: free.length,
      apply: (residual, result) => {
        copy(residual, free);
        projectOnFree(held, free);
        multiply(this.sharing, free, 'set', load);
        operator.apply(load, values);
        multiply(this.averaging, values, 'set', result);
        projectOnFree(held, result);
      },
    };
  }

  /** `remark` says what is done on a level. */
  preconditioner(operator: Operator, remark: (level: Level) => string): Preconditioner {
    const levels = levelsFrom(this.finest).map((level) => this.summary(level, remark(level)));
    const whole = withHeldDirections({ ...this.onSystem(operator), levels }, this.system);
    const { subdomains } = this.options;
    if (subdomains === undefined) return whole;
    const { load, values } = this.work;
    const traffic = this.layout.exchange.measure(() => operator.apply(load, values));
    return { ...whole, traffic: { subdomains, ...traffic } };
  }

  private summary({ depth, assembled }: Level, remark: string): LevelSummary {
    const { order } = this.system;
    const mesh = depth === 1 && order > 1 ? 'order 1' : 'coarser mesh';
    return levelSummary(`${depth === 0 ? `order ${order}` : mesh}, ${remark}`, assembled);
  }
}

function transferBelow(fine: Level): Transfer {
  const { layout } = fine;
  const { arena } = layout;
  const nodes = fine.nodes.filter((_, row) => !fine.isNew(row));
  const interpolation = interpolationTo(fine, nodes);
  const matrix = withArena((scratch) =>
    galerkinProduct(transpose(interpolation, scratch), fine.assembled, interpolation, arena),
  );
  withArena((scratch) => holdInMatrix(matrix, heldAmong(layout.held, nodes, scratch)));
  return new Transfer(fine, new Level(layout, fine.depth + 1, nodes, matrix), interpolation);
}

function interpolationTo(fine: Level, coarseNodes: Int32Array): BlockMatrix {
  const { nesting, arena } = fine.layout;
  const rowOf = placesIn(coarseNodes, nesting.depths.length);
  const shape = scalarShape(fine.nodes.length, coarseNodes.length);
  return buildRows(shape, arena, (row, builder) => {
    const add = (parent: number, weight: number): void => builder.add(rowOf[parent], weight);
    if (fine.isNew(row)) nesting.forEachParent(fine.nodes[row], add);
    else add(fine.nodes[row], 1);
  });
}
