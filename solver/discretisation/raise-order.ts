import { CellMap } from '../elements/cell-map';
import { tabulate } from '../elements/lagrange';
import { type CellAddress } from '../elements/sides';
import { between, dotProduct } from '../elements/small-matrices';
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
  const isDone = new Uint8Array(target.bends ? target.nodeCount : 0);
  target.blocks.forEach(({ isCurved }, block) => {
    for (let cell = isCurved.indexOf(1); cell >= 0; cell = isCurved.indexOf(1, cell + 1)) {
      followMovedNodes({ space: from.space, values }, target, { block, cell }, isDone, result);
    }
  });
}

/**
 * The higher order bends a cell a little differently. Adding gradient times displacement of the
 * node keeps a linear field, and with it a rigid motion, exactly what it was.
 */
function followMovedNodes(
  { space, values }: Field,
  target: Space,
  cell: CellAddress,
  isDone: Uint8Array,
  result: Float64Array,
): void {
  const { element } = target.blocks[cell.block];
  const components = values.length / space.nodeCount;
  const map = new CellMap(space, cell);
  const bases = tabulate(map.element, element.nodes);
  for (let local = element.shape.corners.length; local < element.nodes.length; local++) {
    const node = nodeOf(target, cell, local);
    if (isDone[node]) continue;
    isDone[node] = 1;
    const point = map.withBasis(bases[local]);
    const step = between(point.position, nodePosition(target, cell, local));
    map.fieldAt(point, values, components).forEach(([, ...gradient], component) => {
      result[node * components + component] += dotProduct(gradient, step);
    });
  }
}
