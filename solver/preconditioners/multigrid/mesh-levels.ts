// The levels that the elements and the history of the mesh provide. Their nodes are nodes of the
// system, and keep their order and their held directions.
import { withArena, type Arena } from '../../kernels/arena';
import { ownerKernel, parallelKernel, serialKernel } from '../../kernels/kernel';
import { threadCount } from '../../kernels/pool';
import {
  matrixRecord,
  transpose,
  withRowLengths,
  type BlockMatrix,
  type BlockShape,
} from '../../linalg/block-matrix';
import { holdInMatrix, type HeldNodes } from '../../linalg/held-nodes';
import { galerkinProduct } from '../../linalg/galerkin';
import { dropZeros } from '../../linalg/stored-zeros';
import type { LinearSystem } from '../preconditioner';
import type { CoarseLevel, Level } from './level';

const GRAIN = 16384;
/** Generations are removed until a level has at most this share of the nodes above it. */
const WANTED_SHARE = 0.5;
/** A level with more than this share is not worth its work. */
const LARGEST_SHARE = 0.75;

type Round = [ancestry: Int32Array, nodes: Int32Array, round: number];

const traceAncestry = ownerKernel<[ancestry: Int32Array]>('traceAncestry');
const markParents = parallelKernel<Round>('markParents');
const removeChildless = parallelKernel<Round>('removeChildless');
const listMidpoints =
  parallelKernel<
    [ancestry: Int32Array, nodes: Int32Array, rowStart: Int32Array, columns: Int32Array]
  >('listMidpoints');
const numberSurvivors =
  serialKernel<[ancestry: Int32Array, nodes: Int32Array, count: number, survivors: Int32Array]>(
    'numberSurvivors',
  );
const rowsOfVertices = parallelKernel<[ancestry: Int32Array, list: Int32Array]>('rowsOfVertices');
const countAncestors =
  parallelKernel<
    [ancestry: Int32Array, nodes: Int32Array, scratch: Int32Array, rowStart: Int32Array]
  >('countAncestors');
const fillAncestors =
  parallelKernel<[ancestry: Int32Array, nodes: Int32Array, interpolation: Int32Array]>(
    'fillAncestors',
  );

/** Each method takes the level made last. The levels live in `arena`, all else in `scratch`. */
export class MeshLevels {
  private readonly ancestry: Int32Array;
  /** For each node of the system its row on the last level, or a negative number. */
  private readonly rowOf: Int32Array;
  private readonly vertexNodeCount: number;
  private round = 0;

  constructor(
    private readonly system: LinearSystem,
    private readonly arena: Arena,
    scratch: Arena,
  ) {
    const { matrix, mesh, vertexNodes } = system;
    this.rowOf = scratch.integers(matrix.nodes);
    this.ancestry = scratch.record({
      parentStart: scratch.reach(mesh.parents.start),
      parents: scratch.reach(mesh.parents.vertices),
      vertexNodes: scratch.reach(vertexNodes),
      vertexOf: scratch.integers(matrix.nodes),
      neededIn: scratch.integers(matrix.nodes),
      rowOf: this.rowOf,
    });
    this.vertexNodeCount = traceAncestry(matrix.nodes, vertexNodes.length, this.ancestry);
  }

  /** Elements of order 1 on the same mesh. */
  firstOrder(fine: Level): CoarseLevel {
    const origins = this.survivors(fine, this.vertexNodeCount);
    const { start, vertices, weights } = this.system.vertexInterpolation(this.arena);
    const interpolation: BlockMatrix = {
      ...weightsBetween(fine, origins),
      rowStart: this.arena.reach(start),
      columns: this.arena.reach(vertices),
      values: this.arena.reach(weights),
    };
    rowsOfVertices(vertices.length, GRAIN, this.ancestry, interpolation.columns);
    return this.levelBelow(fine, 'order 1', origins, interpolation);
  }

  /** Undoes the latest refinements, unless they are too few to pay. After that it is spent. */
  coarserMesh(fine: Level): CoarseLevel | undefined {
    const firstRound = this.round + 1;
    const left = this.removeGenerations(fine.origins);
    if (left > LARGEST_SHARE * fine.origins.length) return undefined;
    const origins = this.survivors(fine, left);
    const midpoints = this.round === firstRound ? this.midpoints(fine, origins) : undefined;
    const interpolation = midpoints ?? this.meansOfAncestors(fine, origins);
    return this.levelBelow(fine, 'coarser mesh', origins, interpolation);
  }

  /** Stops after two halvings of a cell by bisection, since a smoother cannot bridge more. */
  private removeGenerations(nodes: Int32Array): number {
    const mostGenerations = 2 * this.system.mesh.dimension;
    let left = nodes.length;
    for (let done = 0; done < mostGenerations && left > WANTED_SHARE * nodes.length; done++) {
      const round: Round = [this.ancestry, nodes, ++this.round];
      markParents(nodes.length, GRAIN, ...round);
      left -= removeChildless(nodes.length, GRAIN, ...round);
    }
    return left;
  }

  private survivors(fine: Level, count: number): Int32Array {
    const origins = this.arena.integers(count);
    numberSurvivors(this.ancestry, fine.origins, fine.origins.length, origins);
    return origins;
  }

  /** If all removed nodes halve an edge, one weight serves them all, which saves half the memory. */
  private midpoints(fine: Level, origins: Int32Array): BlockMatrix | undefined {
    const shape = weightsBetween(fine, origins);
    const own = this.arena.child();
    const rowStart = own.integers(shape.rowCount + 1);
    const columns = own.integers(2 * shape.rowCount);
    if (listMidpoints(shape.rowCount, GRAIN, this.ancestry, fine.origins, rowStart, columns) === 0)
      return { ...shape, rowStart, columns, values: own.copyOfReals([1 / 2]), hasHalves: true };
    own.free();
    return undefined;
  }

  private meansOfAncestors(fine: Level, origins: Int32Array): BlockMatrix {
    return withArena((scratch) => {
      const shape = weightsBetween(fine, origins);
      const roomy = scratch.integers(threadCount() + 1).fill(origins.length, 1);
      const threadRows = withRowLengths({ ...shape, rowCount: threadCount() }, roomy, scratch);
      const rowStart = this.arena.integers(shape.rowCount + 1);
      countAncestors(
        shape.rowCount,
        GRAIN,
        this.ancestry,
        fine.origins,
        matrixRecord(threadRows, scratch),
        rowStart,
      );
      const means = withRowLengths(shape, rowStart, this.arena);
      fillAncestors(
        shape.rowCount,
        GRAIN,
        this.ancestry,
        fine.origins,
        matrixRecord(means, scratch),
      );
      return means;
    });
  }

  private levelBelow(
    fine: Level,
    kind: Level['kind'],
    origins: Int32Array,
    interpolation: BlockMatrix,
  ): CoarseLevel {
    const restriction = transpose(interpolation, this.arena);
    const matrix = galerkinProduct(restriction, fine.matrix, interpolation, this.arena);
    const held = this.heldSurvivors(fine);
    holdInMatrix(matrix, held);
    dropZeros(matrix, this.arena);
    return { kind, matrix, held, origins, interpolation, restriction };
  }

  private heldSurvivors({ held, origins }: Level): HeldNodes {
    const area = held.blockSize ** 2;
    const nodes = this.arena.integers(held.nodes.length);
    const projectors = this.arena.reals(held.projectors.length);
    let count = 0;
    for (let index = 0; index < held.nodes.length; index++) {
      const row = this.rowOf[origins[held.nodes[index]]];
      if (row < 0) continue;
      for (let entry = 0; entry < area; entry++) {
        projectors[area * count + entry] = held.projectors[area * index + entry];
      }
      nodes[count++] = row;
    }
    return {
      ...held,
      nodes: nodes.subarray(0, count),
      projectors: projectors.subarray(0, area * count),
    };
  }
}

function weightsBetween(fine: Level, origins: Int32Array): BlockShape {
  return { rowCount: fine.matrix.nodes, columnCount: origins.length, height: 1, width: 1 };
}
