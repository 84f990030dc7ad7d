// The nodes of a level that a smoother or a solver works on, as ranges of rows.
import type { Arena } from '../../../kernels/arena';
import type { Level } from './level';
import { CROSS_POINTS, EDGES, FACES, INTERIOR } from './ownership';

export type NodeKind = 'all' | 'new' | 'interior' | 'shared';

/** Pairs of a first row and an end, in an arena. */
export type Ranges = Int32Array;

/** The shared nodes of one class. */
export interface Stage {
  isCrossPoints: boolean;
  /** In the assembled matrix, one range for each piece. */
  pieces: Ranges;
  /** Their copies, one range for each subdomain and piece. */
  copies: Ranges;
  /** How many numbers are sent if each owner tells all others its values. */
  numbers: number;
}

export class Selection {
  /** Of copies, one range for each subdomain. */
  readonly interior: Ranges;
  /** In the order of a forward sweep. None is empty. */
  readonly stages: Stage[];
  /** The kernels' `Copies`, and a true value for each shared node. */
  readonly record: Int32Array;
  readonly sums: Float64Array;

  constructor(
    readonly level: Level,
    private readonly kind: NodeKind,
  ) {
    const { copies, matrix, nodes, layout } = level;
    this.interior = this.copiesOf(INTERIOR);
    this.stages = [CROSS_POINTS, EDGES, FACES]
      .map((nodeClass) => this.stageOf(nodeClass))
      .filter(({ pieces }) => pieces.length > 0);
    const size = matrix.blockSize;
    this.record = layout.arena.record({ size, start: copies.start, rows: copies.ofRows });
    const firstInterior = nodes.findIndex((_, row) => !level.isShared(row));
    this.sums = layout.arena.reals(size * (firstInterior < 0 ? nodes.length : firstInterior));
  }

  has(row: number): boolean {
    if (this.kind === 'all') return true;
    if (this.kind === 'new') return this.level.isNew(row);
    return this.level.isShared(row) === (this.kind === 'shared');
  }

  /** From a block for each row, one for each copy, which is zero where the node is not selected. */
  blocksOfCopies(blocks: Float64Array): Float64Array {
    const { copies, matrix, layout } = this.level;
    const area = matrix.blockSize ** 2;
    const result = layout.arena.reals(area * copies.count);
    copies.rows.forEach((row, copy) => {
      if (!this.has(row)) return;
      for (let entry = 0; entry < area; entry++)
        result[area * copy + entry] = blocks[area * row + entry];
    });
    return result;
  }

  /** Sets the selected copies of a vector to zero. */
  clear(vector: Float64Array): void {
    const size = this.level.matrix.blockSize;
    for (const ranges of [this.interior, ...this.stages.map(({ copies }) => copies)]) {
      for (let at = 0; at < ranges.length; at += 2) {
        vector.fill(0, size * ranges[at], size * ranges[at + 1]);
      }
    }
  }

  /** -1 unless the row is selected and of this class. */
  private pieceOf(row: number, nodeClass: number): number {
    const { ownership } = this.level.layout;
    const node = this.level.nodes[row];
    return ownership.classOf(node) === nodeClass && this.has(row) ? ownership.pieceOf[node] : -1;
  }

  private copiesOf(nodeClass: number): Ranges {
    const { copies, layout } = this.level;
    const pieceOf = (copy: number): number => this.pieceOf(copies.rows[copy], nodeClass);
    return runsOf(copies.count, pieceOf, layout.arena);
  }

  private stageOf(nodeClass: number): Stage {
    const { copies, matrix, nodes, layout } = this.level;
    const pieces = runsOf(nodes.length, (row) => this.pieceOf(row, nodeClass), layout.arena);
    let numbers = 0;
    for (let at = 0; at < pieces.length; at += 2) {
      for (let row = pieces[at]; row < pieces[at + 1]; row++) {
        numbers += matrix.blockSize * copies.ownerCount(row) * (copies.ownerCount(row) - 1);
      }
    }
    const ranges = pieces.length > 0 ? this.copiesOf(nodeClass) : pieces;
    return { isCrossPoints: nodeClass === CROSS_POINTS, pieces, copies: ranges, numbers };
  }
}

/** The runs of equal keys, but for those of -1. */
function runsOf(count: number, keyOf: (index: number) => number, arena: Arena): Ranges {
  const bounds: number[] = [];
  let current = -1;
  for (let index = 0; index <= count; index++) {
    const key = index < count ? keyOf(index) : -1;
    if (key === current) continue;
    if (current >= 0) bounds.push(index);
    if (key >= 0) bounds.push(index);
    current = key;
  }
  return arena.copyOfIntegers(bounds);
}

/** A range is shared out to the threads by itself only if that is worth waking one. */
const ROWS_WORTH_A_THREAD = 2048;

/** The count and the grain of a kernel's call that runs over ranges. */
export function overRanges(ranges: Ranges): [count: number, grain: number, bounds: Ranges] {
  let rows = 0;
  for (let at = 0; at < ranges.length; at += 2) rows += ranges[at + 1] - ranges[at];
  const count = ranges.length / 2;
  return [count, grainFor(count, rows), ranges];
}

/** How many of `count` groups, with so many rows in all, make a chunk. */
export function grainFor(count: number, rows: number): number {
  return Math.max(1, Math.ceil((ROWS_WORTH_A_THREAD * count) / Math.max(1, rows)));
}
