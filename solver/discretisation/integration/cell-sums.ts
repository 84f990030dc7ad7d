import { cellNumber } from '../../elements/sides';
import type { Mesh } from '../../mesh/mesh';
import type { GroupVisitor } from './integrator';

/** Adds what an integrator finds in each cell to a list of all cells of the mesh. */
export function addingTo(sums: Float64Array, mesh: Mesh): GroupVisitor {
  return ({ block, cells }, perCell) => {
    const first = cellNumber(mesh, { block, cell: 0 });
    for (let at = 0; at < cells.length; at++) sums[first + cells[at]] += perCell[at];
  };
}
