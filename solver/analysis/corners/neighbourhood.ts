// The part of a solved problem around one point, as a problem of its own on a much finer mesh.
import type { Discretisation } from '../../discretisation/discretisation';
import type { Model, Support } from '../../discretisation/model';
import { forEachNodeAt } from '../../discretisation/supports/support-nodes';
import { withLoadsSpread } from '../../discretisation/weak-form';
import { cellAddress } from '../../elements/sides';
import { distance } from '../../elements/small-matrices';
import { isSimplex } from '../../mesh/cell-shapes';
import { refinedEdges } from '../../mesh/edges';
import {
  cellCount,
  composed,
  forEachCorner,
  type CellBlock,
  type Mesh,
  type Refinement,
} from '../../mesh/mesh';
import { splitIntoSimplices } from '../../mesh/refinement/simplices';
import { cutterOf } from '../adaptive/refinement-choice';
import { cutOut } from './cut-out';

export interface Ball {
  centre: number[];
  radius: number;
}

/** `parentCells` are those of the solved mesh. */
export interface Neighbourhood extends Refinement {
  model: Model;
}

/** The cells that reach into the ball. All faces along which they were cut out lie outside it. */
export function neighbourhoodOf(
  discretisation: Discretisation,
  ball: Ball,
  finest: number,
): Neighbourhood {
  const { model, space, integrator } = discretisation;
  const { numbers, ...part } = cutOut(
    space.mesh,
    ({ block, cell }) =>
      reachOf(space.mesh, space.mesh.blocks[block], cell, ball.centre).gap < ball.radius,
  );
  const canBeCut = part.mesh.hanging || part.mesh.blocks.every(({ shape }) => isSimplex(shape));
  const first = canBeCut ? part : composed(part, splitIntoSimplices(part.mesh));
  const local: Model = {
    ...model,
    body: { ...model.body, mesh: first.mesh },
    faces: model.faces.map((face) => withLoadsSpread(model, face, integrator)),
    supports: model.supports.map((support) => renumbered(discretisation, support, numbers)),
    pointLoads: model.pointLoads.filter(({ point }) => distance(point, ball.centre) < ball.radius),
    ties: [],
    isCutOut: true,
  };
  return { model: local, ...gradedTowards(first, ball.centre, finest) };
}

/** Halves the cells at the point until they are no larger than `finest`. */
function gradedTowards(first: Refinement, point: number[], finest: number): Refinement {
  const { dimension, coordinates } = first.mesh;
  const vertex = first.mesh.blocks
    .flatMap(({ vertices }) => [...vertices])
    .find((one) => point.every((value, axis) => coordinates[one * dimension + axis] === value));
  const cut = cutterOf(first.mesh.hanging ? 'hanging_nodes' : 'bisection', []);
  for (let graded = first; ;) {
    const { mesh } = graded;
    const times = new Uint8Array(cellCount(mesh));
    let last = -1;
    forEachCorner(mesh, (corner, number) => {
      if (vertex === undefined ? number === last : corner !== vertex) return;
      last = number;
      const { block, cell } = cellAddress(mesh, number);
      const { gap, size } = reachOf(mesh, mesh.blocks[block], cell, point);
      if (gap <= 0 && size > finest) times[number] = dimension;
    });
    if (!times.some(Boolean)) return graded;
    graded = composed(graded, cut(mesh, times));
  }
}

/** The diameter of a ball around the cell, and how far the point is outside that ball. */
function reachOf(
  { dimension, coordinates }: Mesh,
  { shape, vertices }: CellBlock,
  cell: number,
  point: number[],
): { gap: number; size: number } {
  const count = shape.corners.length;
  const first = cell * count;
  let [squaredRadius, squaredDistance] = [0, 0];
  const centre = point.map((value, axis) => {
    let sum = 0;
    for (let at = first; at < first + count; at++)
      sum += coordinates[vertices[at] * dimension + axis];
    squaredDistance += (sum / count - value) ** 2;
    return sum / count;
  });
  for (let at = first; at < first + count; at++) {
    let squared = 0;
    for (let axis = 0; axis < dimension; axis++) {
      squared += (coordinates[vertices[at] * dimension + axis] - centre[axis]) ** 2;
    }
    squaredRadius = Math.max(squaredRadius, squared);
  }
  const radius = 1.01 * Math.sqrt(squaredRadius);
  return { gap: Math.sqrt(squaredDistance) - radius, size: 2 * radius };
}

function renumbered(
  { model, space }: Discretisation,
  support: Support,
  numbers: Int32Array,
): Support {
  const { place } = support;
  if ('patches' in place || 'regions' in place) return support;
  if ('edges' in place) {
    const edges = refinedEdges(space.mesh, place.edges)
      .map(([a, b]): [number, number] => [numbers[a], numbers[b]])
      .filter((ends) => !ends.includes(-1));
    return { ...support, place: { edges } };
  }
  const vertices: number[] = [];
  forEachNodeAt(model, space, support, ({ block, cell }, corner) => {
    const { element, cellVertices } = space.blocks[block];
    vertices.push(numbers[cellVertices[cell * element.shape.corners.length + corner]]);
  });
  return { ...support, place: { vertices: vertices.filter((vertex) => vertex >= 0) } };
}
