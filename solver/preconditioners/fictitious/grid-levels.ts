// The levels of the grid. Only the hats that reach a free node are kept, so the work follows the
// mesh and not the 4^depth squares of the grid.
import type { Arena } from '../../kernels/arena';
import { transpose, type BlockMatrix } from '../../linalg/block-matrix';
import { IntList } from '../../mesh/growth';
import type { Overlay } from './overlay';

export interface GridLevel {
  /** The distance between its nodes, in steps of the finest level. */
  step: number;
  keys: number[];
  /** For each of its hats, a node of the system that it reaches. */
  reached: Int32Array;
  /** To the next finer level, or from the finest to the system. */
  interpolation: BlockMatrix;
  restriction: BlockMatrix;
}

/** Finest first. A node takes `factors[node]` times the value at its image, and 0 if it is held. */
export function gridLevels(overlay: Overlay, factors: Float64Array, arena: Arena): GridLevel[] {
  const finest = new LevelMaker(1);
  overlay.images.forEach((image, node) => {
    finest.addRow(factors[node] === 0 ? [] : [image], factors[node], node);
  });
  const levels = [finest.finish(arena)];
  while (levels.length <= overlay.depth) {
    const { step, keys, reached } = levels[levels.length - 1];
    const coarse = new LevelMaker(2 * step);
    keys.forEach((key, row) => {
      const fathers = fathersOf(key, step, overlay.width);
      coarse.addRow(fathers, 1 / fathers.length, reached[row]);
    });
    levels.push(coarse.finish(arena));
  }
  return levels;
}

/** The node itself if the next coarser level has it, or the ends of its edge or rising diagonal. */
export function fathersOf(key: number, step: number, width: number): number[] {
  const i = key % width;
  const j = (key - i) / width;
  const shift = (i % (2 * step)) + width * (j % (2 * step));
  return shift === 0 ? [key] : [key - shift, key + shift];
}

class LevelMaker {
  private readonly numbers = new Map<number, number>();
  private readonly reached = new IntList();
  private readonly ends = new IntList();
  private readonly columns = new IntList();
  private readonly weights: number[] = [];

  constructor(private readonly step: number) {
    this.ends.push(0);
  }

  addRow(keys: number[], weight: number, node: number): void {
    for (const key of keys) {
      let column = this.numbers.get(key);
      if (column === undefined) {
        column = this.numbers.size;
        this.numbers.set(key, column);
        this.reached.push(node);
      }
      this.columns.push(column);
      this.weights.push(weight);
    }
    this.ends.push(this.columns.length);
  }

  finish(arena: Arena): GridLevel {
    const interpolation = {
      rowCount: this.ends.length - 1,
      columnCount: this.numbers.size,
      height: 1,
      width: 1,
      rowStart: arena.copyOfIntegers(this.ends.toArray()),
      columns: arena.copyOfIntegers(this.columns.toArray()),
      values: arena.copyOfReals(this.weights),
    };
    return {
      step: this.step,
      keys: [...this.numbers.keys()],
      reached: this.reached.toArray(),
      interpolation,
      restriction: transpose(interpolation, arena),
    };
  }
}
