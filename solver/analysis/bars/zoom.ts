// Whether a field has a limit at a point. The neighbourhood is solved again on a mesh graded
// towards the point, and the field is read on smaller and smaller rings around it.
import { addLifting } from '../../discretisation/constraints';
import { Discretisation } from '../../discretisation/discretisation';
import { locate } from '../../elements/locate';
import { distance, lengthOf } from '../../elements/small-matrices';
import { nodeCoordinates } from '../../elements/space';
import { withArena, type Arena } from '../../kernels/arena';
import { cholesky } from '../../linalg/cholesky/cholesky';
import { holdInMatrix, projectOnFree, type HeldNodes } from '../../linalg/held-nodes';
import { matrixOperator } from '../../linalg/sparse-matrix';
import { combine } from '../../linalg/vectors';
import { difference, norm, operation, variable } from '../../problem/algebra';
import { COORDINATES, type Expression } from '../../problem/expression';
import { maximum } from '../../results/extrema';
import type { KernelField } from '../../results/point-values';
import { zonesOf } from '../../results/zones';
import { gradedTowards, modelAround, type Ball } from './neighbourhood';

/** Between one ring and the next. */
export const HALVINGS_PER_RING = 3;
/** From the cell size to the finest cells, by dimension. */
const DEPTH = { 2: 18, 3: 13 };
/** From the finest cells to the innermost ring, so that their own error has died away. */
const CLEARANCE = 3;
/** Against the distance from the origin. Smaller cells would have corners that round badly. */
const FINEST = 2 ** -40;

/** For an expression, its largest value on each of three rings, from the outside in. */
export type RingReader = (expression: Expression, selection?: number) => number[];

export function zoomIn<Result>(
  discretisation: Discretisation,
  values: Float64Array,
  centre: number[],
  read: (onRings: RingReader) => Result,
): Result {
  const { space, model } = discretisation;
  const scale = 2 ** DEPTH[model.dimension as 2 | 3];
  const cellSize = Math.min(...locate(space, centre).map(({ map }) => map.size));
  const radius = Math.max(cellSize, scale * FINEST * lengthOf(centre));
  const finest = radius / scale;

  return withArena((arena) => {
    const local = modelAround(discretisation, { centre, radius });
    const mesh = gradedTowards(local.body.mesh, centre, finest);
    const zoomed = new Discretisation(local, mesh, 2, arena);
    const outer = (point: ArrayLike<number>): number[] => {
      const [{ map, reference }] = locate(space, point);
      return map.fieldAt(map.at(reference), values, model.unknowns.length).map(([value]) => value);
    };
    const solution = solveWithin(zoomed, { centre, radius }, outer, arena);
    const field = {
      model: local,
      space: zoomed.space,
      integrator: zoomed.integrator,
      values: solution,
    };
    const radii = [2, 1, 0].map((ring) => finest * 2 ** (CLEARANCE + ring * HALVINGS_PER_RING));
    return read((expression, selection) =>
      radii.map((inner) => maximumOnRing(field, expression, { centre, radius: inner }, selection)),
    );
  });
}

/** Outside the ball, the nodes keep the values of the solution so far. */
function solveWithin(
  zoomed: Discretisation,
  ball: Ball,
  outer: (point: ArrayLike<number>) => number[],
  arena: Arena,
): Float64Array {
  const { space, constraints, size, model } = zoomed;
  const { dimension } = model;
  const values = arena.reals(size);
  addLifting(constraints, values);
  const coordinates = nodeCoordinates(space);
  const outside: number[] = [];
  for (let node = 0; node < space.nodeCount; node++) {
    const position = coordinates.subarray(node * dimension, (node + 1) * dimension);
    if (distance(position, ball.centre) < ball.radius) continue;
    outside.push(node);
    values.set(outer(position), node * model.unknowns.length);
  }
  const held = alsoHolding(constraints.held, outside, arena);

  const matrix = zoomed.assembleMatrix(arena);
  const residual = zoomed.assembleLoad(arena);
  const correction = arena.reals(size);
  matrixOperator(matrix).apply(values, correction);
  combine(-1, correction, 1, residual);
  projectOnFree(held, residual);
  holdInMatrix(matrix, held);
  cholesky(matrix, arena).apply(residual, correction);
  combine(1, correction, 1, values);
  return values;
}

function alsoHolding(held: HeldNodes, more: number[], arena: Arena): HeldNodes {
  const entries = held.blockSize ** 2;
  const slots = new Map(Array.from(held.nodes, (node, slot) => [node, slot]));
  for (const node of more) slots.set(node, -1);
  const nodes = arena.copyOfIntegers([...slots.keys()]).sort();
  const projectors = arena.reals(nodes.length * entries);
  nodes.forEach((node, index) => {
    const slot = slots.get(node) ?? -1;
    if (slot < 0) return;
    projectors.set(held.projectors.subarray(slot * entries, (slot + 1) * entries), index * entries);
  });
  return { blockSize: held.blockSize, nodes, projectors };
}

/** Between the radius and four times it. -Infinity if the selection does not reach there. */
function maximumOnRing(
  field: KernelField,
  expression: Expression,
  { centre, radius }: Ball,
  selection?: number,
): number {
  const away = norm(centre.map((value, axis) => difference(variable(COORDINATES[axis]), value)));
  const isOnRing = operation(
    'and',
    operation('less', radius, away),
    operation('less', away, 4 * radius),
  );
  const onRing = operation('if', isOnRing, expression, -Infinity);
  return maximum(field, onRing, zonesOf(field.model, selection)).value;
}
