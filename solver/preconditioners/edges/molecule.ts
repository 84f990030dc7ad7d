// How a fine node follows the coarse ones: by the balance of the strong bars around it.
import type { RowBuilder } from '../../linalg/row-builder';
import { productWith, SmallMatrix } from './small-matrix';
import type { Truss } from './truss';

/** A node is held too loosely if its softest direction has less than this share of all its bars. */
const LOOSE = 1e-3;

/**
 * The bars from a node i to its coarse neighbours k, to its fine neighbours j, and from those to
 * the k. No bar joins two j, so each is eliminated by itself. That leaves Z uᵢ = Σ Fₖ uₖ.
 */
export class Molecule {
  private readonly stiffness = new SmallMatrix();
  private readonly atNeighbour = new SmallMatrix();
  /** For each coarse node, the last node that had it as a neighbour. */
  private readonly metBy: Int32Array;
  private readonly motion = new Float64Array(3);
  private readonly response = new Float64Array(3);

  constructor(
    private readonly strong: Truss,
    private readonly isCoarse: Uint8Array,
  ) {
    this.metBy = new Int32Array(isCoarse.length).fill(-1);
  }

  /** Whether the coarse nodes hold this one in every direction. It also sets Z. */
  holds(node: number): boolean {
    const { rowStart, columns, bars, dimension } = this.strong;
    const { stiffness, motion } = this;
    stiffness.clear();
    let coarseCount = 0;
    for (let edge = rowStart[node]; edge < rowStart[node + 1]; edge++) {
      if (!this.isCoarse[columns[edge]]) continue;
      this.metBy[columns[edge]] = node;
      stiffness.addSquare(bars, edge);
      coarseCount++;
    }
    let trace = stiffness.trace;
    for (let edge = rowStart[node]; edge < rowStart[node + 1]; edge++) {
      if (this.isCoarse[columns[edge]] || !this.pullNeighbour(node, edge)) continue;
      stiffness.addSquare(bars, edge, 1 - productWith(motion, bars, edge));
      for (let i = 0; i < 3; i++) trace += bars[3 * edge + i] ** 2;
    }
    return coarseCount >= dimension && stiffness.isAbove(LOOSE * trace, dimension);
  }

  /** Adds the blocks Z⁻¹ Fₖ, if the node is held. `columnOf` numbers the coarse nodes. */
  addRow(node: number, columnOf: Int32Array, builder: RowBuilder): void {
    if (!this.holds(node)) return;
    const { rowStart, columns, bars, dimension } = this.strong;
    const { response, motion } = this;
    const addThrough = (bar: number, factor: number): void => {
      for (let j = 0; j < dimension; j++) {
        for (let i = 0; i < dimension; i++) {
          const value = factor * response[i] * bars[3 * bar + j];
          builder.add(columnOf[columns[bar]], value, dimension * j + i);
        }
      }
    };
    for (let edge = rowStart[node]; edge < rowStart[node + 1]; edge++) {
      const other = columns[edge];
      this.stiffness.solve(bars, edge, response);
      if (this.isCoarse[other]) addThrough(edge, 1);
      else if (this.pullNeighbour(node, edge)) {
        for (let bar = rowStart[other]; bar < rowStart[other + 1]; bar++) {
          if (this.metBy[columns[bar]] === node) addThrough(bar, productWith(motion, bars, bar));
        }
      }
    }
  }

  /** Sets `motion` to Mⱼⱼ⁺ b for the fine node at the edge's end, unless no k holds that. */
  private pullNeighbour(node: number, edge: number): boolean {
    const { rowStart, columns, bars } = this.strong;
    const { atNeighbour } = this;
    const other = columns[edge];
    atNeighbour.clear();
    for (let bar = rowStart[other]; bar < rowStart[other + 1]; bar++) {
      if (this.metBy[columns[bar]] === node) atNeighbour.addSquare(bars, bar);
    }
    if (atNeighbour.trace === 0) return false;
    atNeighbour.addSquare(bars, edge);
    atNeighbour.solve(bars, edge, this.motion);
    return true;
  }
}
