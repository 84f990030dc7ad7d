// A flat cell on a strongly curved wall would fold over. Refinement restores what flattening gives up.
import { isSimplex } from '../mesh/cell-shapes';
import { stepBetween } from '../mesh/inheritance';
import { tabulate, type Basis } from './lagrange';
import { quadratureRule } from './quadrature';
import type { CellAddress } from './sides';
import { nodeOf, type Space } from './space';

/** A curved cell must keep this share of its mean Jacobian determinant everywhere. */
const LEAST_JACOBIAN = 0.02;
/** A simplex whose bends stay below this share of its least height is far from folding. */
const GENTLE = 0.05;
const MOST_HALVINGS = 40;

/** Halves the bends of those of the curved cells that fold, until none does. */
export function flattenFoldedCells(space: Space, bends: Float64Array, cells: CellAddress[]): void {
  const { dimension } = space.mesh;
  const tests = space.blocks.map((_, block) => new FoldTest(space, block, bends));
  const nodesOf = (cell: CellAddress): number[] =>
    space.blocks[cell.block].element.nodes.map((_, local) => nodeOf(space, cell, local));
  let suspects = cells;
  for (let round = 0; round < MOST_HALVINGS; round++) {
    const folded = suspects.filter(({ block, cell }) => tests[block].isFolded(cell));
    if (folded.length === 0) return;
    const halved = new Set(folded.flatMap(nodesOf));
    for (const node of halved) {
      for (let axis = 0; axis < dimension; axis++) bends[node * dimension + axis] /= 2;
    }
    suspects = cells.filter((cell) => nodesOf(cell).some((node) => halved.has(node)));
  }
}

/** For the cells of one block. Its vectors have three entries, also in the plane. */
class FoldTest {
  private readonly bases: Basis[];
  /** From the first corner of the cell at hand to each corner, and to each node. */
  private readonly steps: Float64Array;
  private readonly offsets: Float64Array;
  /** The tangents along the reference axes. In the plane the third stays the unit normal. */
  private readonly frame = Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1);

  constructor(
    private readonly space: Space,
    private readonly block: number,
    private readonly bends: Float64Array,
  ) {
    const { element } = space.blocks[block];
    this.bases = tabulate(element, quadratureRule(element.shape, 2 * element.order).points);
    this.steps = new Float64Array(3 * element.shape.corners.length);
    this.offsets = new Float64Array(3 * element.nodes.length);
  }

  isFolded(cell: number): boolean {
    const { element } = this.space.blocks[this.block];
    this.readCorners(cell);
    if (isSimplex(element.shape) && this.largestBend(cell) < GENTLE * this.leastHeight())
      return false;
    this.readNodes(cell);
    let least = Infinity;
    let sum = 0;
    for (const basis of this.bases) {
      const determinant = this.determinantWith(basis);
      least = Math.min(least, determinant);
      sum += determinant;
    }
    return !(least > LEAST_JACOBIAN * Math.abs(sum / this.bases.length));
  }

  private readCorners(cell: number): void {
    const { mesh, blocks } = this.space;
    const { cellVertices } = blocks[this.block];
    const corners = this.steps.length / 3;
    const origin = cellVertices[cell * corners];
    for (let corner = 1; corner < corners; corner++) {
      const vertex = cellVertices[cell * corners + corner];
      for (let axis = 0; axis < mesh.dimension; axis++) {
        this.steps[3 * corner + axis] = stepBetween(mesh, origin, vertex, axis);
      }
    }
  }

  private readNodes(cell: number): void {
    const { dimension } = this.space.mesh;
    const { element, cellNodes } = this.space.blocks[this.block];
    for (let local = 0; local < element.nodes.length; local++) {
      const weights = element.cornerWeights[local];
      const node = cellNodes[cell * element.nodes.length + local];
      for (let axis = 0; axis < dimension; axis++) {
        let offset = this.bends[node * dimension + axis];
        for (let at = 1; at < weights.length; at++)
          offset += weights[at] * this.steps[3 * at + axis];
        this.offsets[3 * local + axis] = offset;
      }
    }
  }

  private largestBend(cell: number): number {
    const { dimension } = this.space.mesh;
    const { element, cellNodes } = this.space.blocks[this.block];
    const size = element.nodes.length;
    let largest = 0;
    for (let at = cell * size; at < (cell + 1) * size; at++) {
      for (let axis = 0; axis < dimension; axis++) {
        largest = Math.max(largest, Math.abs(this.bends[cellNodes[at] * dimension + axis]));
      }
    }
    return largest;
  }

  /** Of a simplex, over the faces at its first corner. */
  private leastHeight(): number {
    const { frame, steps } = this;
    const { dimension } = this.space.mesh;
    for (let at = 0; at < 3 * dimension; at++) frame[at] = steps[3 + at];
    let largestFace = 0;
    for (let row = 0; row < dimension; row++) {
      const squares =
        cofactor(frame, row, 0) ** 2 + cofactor(frame, row, 1) ** 2 + cofactor(frame, row, 2) ** 2;
      largestFace = Math.max(largestFace, Math.sqrt(squares));
    }
    return Math.abs(determinantOf(frame)) / largestFace;
  }

  private determinantWith(basis: Basis): number {
    const { frame, offsets } = this;
    for (let row = 0; row < basis.length - 1; row++) {
      const slopes = basis[row];
      let x = 0;
      let y = 0;
      let z = 0;
      for (let local = 0; local < slopes.length; local++) {
        x += slopes[local] * offsets[3 * local];
        y += slopes[local] * offsets[3 * local + 1];
        z += slopes[local] * offsets[3 * local + 2];
      }
      frame[3 * row] = x;
      frame[3 * row + 1] = y;
      frame[3 * row + 2] = z;
    }
    return determinantOf(frame);
  }
}

/** Of a 3 by 3 matrix. */
function cofactor(matrix: Float64Array, row: number, column: number): number {
  const a = 3 * ((row + 1) % 3);
  const b = 3 * ((row + 2) % 3);
  const i = (column + 1) % 3;
  const j = (column + 2) % 3;
  return matrix[a + i] * matrix[b + j] - matrix[a + j] * matrix[b + i];
}

function determinantOf(matrix: Float64Array): number {
  let sum = 0;
  for (let column = 0; column < 3; column++) sum += matrix[column] * cofactor(matrix, 0, column);
  return sum;
}
