// K u from the stresses of the cells. Unlike the matrix, whose rounded entries drown the bending of
// a very thin shell in its stretching, this keeps the two apart.
import { dot } from '../../problem/algebra';
import type { Expression } from '../../problem/expression';
import { ordersOf } from '../assembly/elements';
import { JETS } from '../model/koiter';
import type { ShellModel } from '../model/model';
import { CELL_RULE } from '../assembly/programs';
import { sample, type Wanted } from '../assembly/sampling';
import type { ShellField } from '../assembly/space';
import { formsOf } from '../assembly/stiffness';

const stresses = new WeakMap<ShellModel, Wanted>();

/** For each of the `JETS` on the unit square, the work that the stresses do on it. */
function stressesOf(model: ShellModel): Wanted {
  const { coefficients, strains } = formsOf(model);
  const works = (material: number): Expression[] => {
    const [table, values] = [coefficients(material), strains(material)];
    return JETS.map((_, jet) => dot(table.slice(6 * jet, 6 * jet + 6), values));
  };
  const known = stresses.get(model) ?? works;
  stresses.set(model, known);
  return known;
}

/** The share of these cells, on the nodes of a field. */
export function internalForces(
  field: Required<ShellField>,
  cells: readonly number[],
): Float64Array {
  const { space } = field;
  const { points, weights } = CELL_RULE;
  const samples = sample(field, stressesOf(space.model), { cells }, points);
  const bases = points.flatMap((point, at) =>
    JETS.map(({ orders }) =>
      space.element.basis(orders, point).map((value) => value * weights[at]),
    ),
  );
  const forces = new Float64Array(space.size);
  cells.forEach((cell, index) => {
    const [first, second] = space.grid.widthsOf(cell);
    space.nodesOf(cell).forEach((node, local) => {
      const [i, j] = ordersOf(local >> 2);
      const factor = first ** i * second ** j;
      for (let slot = 0; slot < bases.length; slot++) {
        const work = factor * bases[slot][local] * samples[index * bases.length + slot];
        forces[3 * node + JETS[slot % JETS.length].component] += work;
      }
    });
  });
  return forces;
}
