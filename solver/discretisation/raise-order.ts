import { CellMap } from '../elements/cell-map';
import { tabulate } from '../elements/lagrange';
import { regionOf, type CellAddress } from '../elements/sides';
import { between, dotProduct, lengthOf } from '../elements/small-matrices';
import { nodeOf, nodePosition, type Field, type Space } from '../elements/space';
import type { Discretisation } from './discretisation';

/** The same function in a space of higher order on the same mesh. */
export function raiseOrder(
  from: Discretisation,
  values: Float64Array,
  target: Space,
  result: Float64Array,
): void {
  for (const { regions } of from.model.regions) {
    from.integrator.interpolate({ regions }, values, target, result);
  }
  if (!target.bends) return;
  const shifts = shiftsOfMovedNodes({ space: from.space, values }, target);
  for (let index = 0; index < result.length; index++) result[index] += shifts[index];
}

/**
 * The higher order bends a cell a little differently. Adding gradient times displacement of the
 * node keeps a linear field, and with it a rigid motion, exactly what it was. Between two regions
 * the smaller shift is taken, that of the stiffer side, where the other would cost much energy.
 */
function shiftsOfMovedNodes(field: Field, target: Space): Float64Array {
  const components = field.values.length / field.space.nodeCount;
  const shifts = new Float64Array(target.nodeCount * components);
  const seenFrom = new Int32Array(target.nodeCount).fill(-1);
  for (const cell of curvedCells(target)) {
    const { element } = target.blocks[cell.block];
    const region = regionOf(target.mesh, cell);
    const map = new CellMap(field.space, cell);
    const bases = tabulate(map.element, element.nodes);
    for (let local = element.shape.corners.length; local < element.nodes.length; local++) {
      const node = nodeOf(target, cell, local);
      if (seenFrom[node] === region) continue;
      const point = map.withBasis(bases[local]);
      const step = between(point.position, nodePosition(target, cell, local));
      const state = map.fieldAt(point, field.values, components);
      const shift = state.map(([, ...gradient]) => dotProduct(gradient, step));
      const first = node * components;
      const isSmaller = (): boolean =>
        lengthOf(shift) < lengthOf(shifts.subarray(first, first + components));
      if (seenFrom[node] < 0 || isSmaller()) shifts.set(shift, first);
      seenFrom[node] = region;
    }
  }
  return shifts;
}

function* curvedCells({ blocks }: Space): Generator<CellAddress> {
  for (const [block, { isCurved }] of blocks.entries()) {
    for (let cell = isCurved.indexOf(1); cell >= 0; cell = isCurved.indexOf(1, cell + 1)) {
      yield { block, cell };
    }
  }
}
