import { CellMap } from '../elements/cell-map';
import { tabulate } from '../elements/lagrange';
import { regionOf, type CellAddress } from '../elements/sides';
import { between, combination, dotProduct, invert, lengthOf } from '../elements/small-matrices';
import { nodeOf, nodePosition, type Space } from '../elements/space';
import type { Discretisation } from './discretisation';

/** For each node of a curved cell and each region at it: the nodal weights of a field's shift. */
type Moves = Map<number, { region: number; sources: Int32Array; weights: number[] }[]>;

/** By the space of higher order, which is raised to once for each error bar. */
const knownMoves = new WeakMap<Space, Moves>();

/** The same function in a space of higher order on the same mesh. */
export function raiseOrder(
  from: Discretisation,
  values: Float64Array,
  target: Space,
  result: Float64Array,
): void {
  for (const { regions } of from.model.regions) {
    from.assembler.interpolate({ regions }, values, target, result);
  }
  if (!target.bends) return;
  const moves = knownMoves.get(target) ?? movesOfNodes(from.space, target);
  knownMoves.set(target, moves);
  addShifts(moves, values, values.length / from.space.nodeCount, result);
}

/**
 * The higher order bends a cell a little differently. Adding gradient times displacement of the
 * node keeps a linear field, and with it a rigid motion, exactly what it was. Between two regions
 * the smaller shift is taken, that of the stiffer side, where the other would cost much energy.
 */
function addShifts(
  moves: Moves,
  values: Float64Array,
  components: number,
  result: Float64Array,
): void {
  let shift = new Float64Array(components);
  let smallest = new Float64Array(components);
  moves.forEach((sides, node) => {
    sides.forEach(({ sources, weights }, side) => {
      shift.fill(0);
      for (let local = 0; local < sources.length; local++) {
        for (let component = 0; component < components; component++) {
          shift[component] += weights[local] * values[sources[local] * components + component];
        }
      }
      if (side === 0 || lengthOf(shift) < lengthOf(smallest)) [smallest, shift] = [shift, smallest];
    });
    for (let component = 0; component < components; component++) {
      result[node * components + component] += smallest[component];
    }
  });
}

function movesOfNodes(space: Space, target: Space): Moves {
  const moves: Moves = new Map();
  for (const cell of curvedCells(target)) {
    const { element } = target.blocks[cell.block];
    const region = regionOf(target.mesh, cell);
    const map = new CellMap(space, cell);
    const bases = tabulate(map.element, element.nodes);
    for (let local = element.shape.corners.length; local < element.nodes.length; local++) {
      const node = nodeOf(target, cell, local);
      const sides = moves.get(node) ?? [];
      if (sides.some((side) => side.region === region)) continue;
      const { position, tangents, basis } = map.withBasis(bases[local]);
      const step = between(position, nodePosition(target, cell, local));
      const inReference = invert(tangents).rows.map((row) => dotProduct(row, step));
      const weights = combination(inReference, basis.slice(0, tangents.length));
      moves.set(node, [...sides, { region, sources: map.nodes, weights }]);
    }
  }
  return moves;
}

function* curvedCells({ blocks }: Space): Generator<CellAddress> {
  for (const [block, { isCurved }] of blocks.entries()) {
    for (let cell = isCurved.indexOf(1); cell >= 0; cell = isCurved.indexOf(1, cell + 1)) {
      yield { block, cell };
    }
  }
}
