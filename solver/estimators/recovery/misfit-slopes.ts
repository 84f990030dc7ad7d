// The gradient of a finite element function on a patch, at the nodes around the patch's vertex.
import { tabulate, type Basis } from '../../elements/lagrange';
import type { Space } from '../../elements/space';
import { withRoom } from '../../mesh/growth';
import type { Patch } from './patch';

export class MisfitSlopes {
  /** For each point, the sum over its cells of the vertex's hat, and of hat times gradient. */
  hats = new Float64Array(0);
  sums = new Float64Array(0);
  private readonly bases: Basis[][];
  /** For each reference axis, the derivatives along it of the position and then of the function. */
  private readonly rows: Float64Array[];

  constructor(
    private readonly space: Space,
    private readonly components: number,
  ) {
    const { dimension } = space.mesh;
    this.bases = space.blocks.map(({ element }) => tabulate(element, element.nodes));
    this.rows = Array.from({ length: dimension }, () => new Float64Array(dimension + components));
  }

  measure(patch: Patch, values: Float64Array): void {
    const { rows, components } = this;
    const dimension = rows.length;
    const count = patch.nodes.length;
    this.hats = withRoom(this.hats, count).fill(0, 0, count);
    const sums = (this.sums = withRoom(this.sums, count * components * dimension));
    sums.fill(0, 0, count * components * dimension);

    const cells = patch.cells.values;
    for (let at = 0; at < patch.cells.length && cells[at + 1] >= 0;) {
      const [block, corner, first] = [cells[at], cells[at + 1], at + 2];
      const { cornerWeights } = this.space.blocks[block].element;
      for (let local = 0; local < cornerWeights.length; local++) {
        const hat = cornerWeights[local][corner];
        if (hat === 0) continue;
        this.differentiate(this.bases[block][local], patch, first, values);
        eliminate(rows);
        const point = cells[first + local];
        this.hats[point] += hat;
        for (let component = 0; component < components; component++) {
          for (let axis = 0; axis < dimension; axis++) {
            sums[(point * components + component) * dimension + axis] +=
              hat * rows[axis][dimension + component];
          }
        }
      }
      at = first + cornerWeights.length;
    }
  }

  private differentiate(basis: Basis, patch: Patch, first: number, values: Float64Array): void {
    const { rows, components } = this;
    const { points, cells } = patch;
    const dimension = rows.length;
    for (let along = 0; along < dimension; along++) {
      const row = rows[along];
      const weights = basis[along];
      for (let entry = 0; entry < row.length; entry++) row[entry] = 0;
      for (let local = 0; local < weights.length; local++) {
        const weight = weights[local];
        if (weight === 0) continue;
        const point = cells.values[first + local];
        for (let axis = 0; axis < dimension; axis++) {
          row[axis] += weight * points[point * dimension + axis];
        }
        for (let component = 0; component < components; component++) {
          row[dimension + component] += weight * values[point * components + component];
        }
      }
    }
  }
}

/** Gauss-Jordan elimination, which leaves the solutions to the right of a unit matrix. */
function eliminate(rows: Float64Array[]): void {
  for (let step = 0; step < rows.length; step++) {
    let best = step;
    for (let row = step + 1; row < rows.length; row++) {
      if (Math.abs(rows[row][step]) > Math.abs(rows[best][step])) best = row;
    }
    const pivotRow = rows[best];
    rows[best] = rows[step];
    rows[step] = pivotRow;
    // A curved cell may be flat at a corner, where it has no gradient to give.
    const scale = pivotRow[step] === 0 ? 0 : 1 / pivotRow[step];
    for (let entry = step; entry < pivotRow.length; entry++) pivotRow[entry] *= scale;
    for (const row of rows) {
      if (row === pivotRow) continue;
      const factor = row[step];
      for (let entry = step; entry < row.length; entry++) row[entry] -= factor * pivotRow[entry];
    }
  }
}
