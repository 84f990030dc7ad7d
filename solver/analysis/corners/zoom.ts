// Whether a field has a limit at a point. The neighbourhood is solved again on a mesh graded
// towards the point, and the field is read on smaller and smaller rings around it.
import { addLifting } from '../../discretisation/supports/constraints';
import { Discretisation } from '../../discretisation/discretisation';
import { CellMap } from '../../elements/cell-map';
import { locate } from '../../elements/locate';
import { cellAddress } from '../../elements/sides';
import { distance, lengthOf } from '../../elements/small-matrices';
import { forEachNodeOnce, nodePosition, relocate } from '../../elements/space';
import { withArena, type Arena } from '../../kernels/arena';
import { cholesky, NotPositiveDefinite } from '../../linalg/cholesky/cholesky';
import { alsoHolding, holdInMatrix, projectOnFree, type HeldNodes } from '../../linalg/held-nodes';
import { matrixOperator } from '../../linalg/sparse-matrix';
import { combine } from '../../linalg/vectors';
import { variable } from '../../problem/algebra';
import { COORDINATES, type Expression } from '../../problem/expression';
import { pointsToRead } from '../../results/extrema';
import { inRegion, type NodalField } from '../../results/point-values';
import { onKernels } from '../../results/solution';
import { zonesOf } from '../../results/zones';
import { solveMixedLocally } from '../mixed/local-solve';
import { solveByTangents } from '../newton/local-solve';
import { neighbourhoodOf, type Ball } from './neighbourhood';

/** Between one ring and the next. */
export const HALVINGS_PER_RING = 3;
/** From the cell size to the finest cells, by dimension. */
const DEPTH = { 2: 18, 3: 13 };
/** From the finest cells to the innermost ring, so that their own error has died away. */
const CLEARANCE = 3;
/** Against the distance from the origin. Smaller cells would have corners that round badly. */
const FINEST = 2 ** -40;

/** The values of an expression between a radius and four times it. Empty: from ∞ to -∞. */
export interface Ring {
  low: number;
  high: number;
}

/** Its arrays are on the heap. */
export interface Zoom {
  field: NodalField;
  centre: number[];
  /** Of the three rings, from the outside in. */
  radii: number[];
  /** From the size of the cells that were solved on before to the innermost ring. */
  halvings: number;
}

/** Nothing if the neighbourhood cannot be solved to working precision. */
export function zoomIn(
  discretisation: Discretisation,
  values: Float64Array,
  centre: number[],
): Zoom | undefined {
  try {
    return withArena((arena) => solveAround(discretisation, values, centre, arena));
  } catch (error) {
    if (error instanceof NotPositiveDefinite) return undefined;
    throw error;
  }
}

export function readRings(zoom: Zoom, expression: Expression, selection?: number): Ring[] {
  const { centre, radii } = zoom;
  const rings = radii.map(() => ({ low: Infinity, high: -Infinity }));
  onKernels(zoom.field, ({ model, integrator, values }) => {
    const coordinates = COORDINATES.slice(0, model.dimension).map(variable);
    for (const { region, zone } of zonesOf(model, selection)) {
      const wanted = [inRegion(region, expression), ...coordinates];
      const pointsFor = pointsToRead(zoom.field, region, expression);
      for (const group of integrator.groupsIn(zone)) {
        const samples = integrator.sample(group, wanted, values, pointsFor(group));
        for (let first = 0; first < samples.length; first += wanted.length) {
          const away = distance(centre, samples.subarray(first + 1, first + wanted.length));
          const ring = rings[radii.findIndex((radius) => away > radius && away < 4 * radius)];
          if (!ring) continue;
          ring.low = Math.min(ring.low, samples[first]);
          ring.high = Math.max(ring.high, samples[first]);
        }
      }
    }
  });
  return rings;
}

function solveAround(
  discretisation: Discretisation,
  values: Float64Array,
  centre: number[],
  arena: Arena,
): Zoom {
  const { space, model } = discretisation;
  const depth = DEPTH[model.dimension === 3 ? 3 : 2];
  const cellSize = Math.min(...locate(space, centre).map(({ map }) => map.size));
  const ball = { centre, radius: Math.max(cellSize, 2 ** depth * FINEST * lengthOf(centre)) };
  const finest = ball.radius / 2 ** depth;

  const { model: local, mesh, parentCells } = neighbourhoodOf(discretisation, ball, finest);
  const zoomed = new Discretisation(local, mesh, 2, arena);
  const outer = (cell: number, point: number[]): number[] => {
    const map = new CellMap(space, cellAddress(space.mesh, parentCells[cell]));
    const field = map.fieldAt(map.at(map.referenceOf(point)), values, model.unknowns.length);
    return field.map(([value]) => value);
  };
  const solution = solveWithin(zoomed, ball, outer, arena);
  const radii = [2, 1, 0].map((ring) => finest * 2 ** (CLEARANCE + ring * HALVINGS_PER_RING));
  return {
    field: { model: local, space: relocate(zoomed.space), values: solution.slice() },
    centre,
    radii,
    halvings: Math.log2(cellSize / radii[2]),
  };
}

/** Outside the ball, the nodes keep the values of the solution so far. */
function solveWithin(
  zoomed: Discretisation,
  ball: Ball,
  outer: (cell: number, point: number[]) => number[],
  arena: Arena,
): Float64Array {
  const { space, constraints, size, model } = zoomed;
  const values = arena.reals(size);
  addLifting(constraints, values);
  const outside: number[] = [];
  // Newton's method starts from the solution so far, also inside.
  const isHeld = new Set(constraints.held.nodes);
  forEachNodeOnce(space, (node, block, cell, local) => {
    const position = nodePosition(space, { block, cell }, local);
    const isOutside = distance(position, ball.centre) >= ball.radius;
    if (isOutside) outside.push(node);
    else if (!model.isNonlinear || isHeld.has(node)) return;
    values.set(outer(cell, position), node * model.unknowns.length);
  });
  if (zoomed.pressure) {
    const kept = {
      alsoHolding: (held: HeldNodes): HeldNodes => alsoHolding(held, outside, arena),
      includes: (position: number[]): boolean => distance(position, ball.centre) >= ball.radius,
    };
    solveMixedLocally(zoomed, zoomed.pressure, kept, values, arena);
    return values;
  }
  const held = alsoHolding(constraints.held, outside, arena);
  if (model.hasFlow || model.isNonlinear) {
    solveByTangents(zoomed, held, values, arena);
    return values;
  }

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
