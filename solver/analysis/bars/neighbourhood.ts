// The part of a solved problem around one point, as a problem of its own on a much finer mesh.
import type { Discretisation } from '../../discretisation/discretisation';
import type { Model, Support } from '../../discretisation/model';
import { forEachNodeAt } from '../../discretisation/support-nodes';
import { withLoadsSpread } from '../../discretisation/weak-form';
import { distance } from '../../elements/small-matrices';
import { bisect } from '../../mesh/bisection';
import { isSimplex } from '../../mesh/cell-shapes';
import { refinedEdges } from '../../mesh/edges';
import { noParents, vertexCount, type CellBlock, type Mesh } from '../../mesh/mesh';
import { splitIntoSimplices } from '../../mesh/simplices';

export interface Ball {
  centre: number[];
  radius: number;
}

/** The cells that reach into the ball. All faces along which they were cut out lie outside it. */
export function modelAround(discretisation: Discretisation, ball: Ball): Model {
  const { model, space, integrator } = discretisation;
  const { mesh, numbers } = cutOut(space.mesh, ball);
  const simplices = mesh.blocks.every(({ shape }) => isSimplex(shape))
    ? mesh
    : splitIntoSimplices(mesh).mesh;
  return {
    ...model,
    body: { ...model.body, mesh: simplices },
    faces: model.faces.map((face) => withLoadsSpread(model, face, integrator)),
    supports: model.supports.map((support) => renumbered(discretisation, support, numbers)),
    pointLoads: model.pointLoads.filter(({ point }) => distance(point, ball.centre) < ball.radius),
    ties: [],
  };
}

/** Halves the cells at the point until they are no larger than `finest`. */
export function gradedTowards(first: Mesh, point: number[], finest: number): Mesh {
  for (let mesh = first; ;) {
    const [block] = mesh.blocks;
    const times = Uint8Array.from(block.regions, (_, cell) => {
      const { gap, size } = reachOf(mesh, block, cell, point);
      return gap <= 0 && size > finest ? mesh.dimension : 0;
    });
    if (!times.some(Boolean)) return mesh;
    mesh = bisect(mesh, times).mesh;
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

/** Also returns the new number of each vertex, or -1. */
function cutOut(mesh: Mesh, { centre, radius }: Ball): { mesh: Mesh; numbers: Int32Array } {
  const { dimension } = mesh;
  const numbers = new Int32Array(vertexCount(mesh)).fill(-1);
  const coordinates: number[] = [];
  const renumber = (vertex: number): number => {
    if (numbers[vertex] < 0) {
      numbers[vertex] = coordinates.length / dimension;
      coordinates.push(...mesh.coordinates.subarray(vertex * dimension, (vertex + 1) * dimension));
    }
    return numbers[vertex];
  };

  const blocks = mesh.blocks.flatMap((block): CellBlock[] => {
    const cells: number[] = [];
    for (let cell = 0; cell < block.regions.length; cell++) {
      if (reachOf(mesh, block, cell, centre).gap < radius) cells.push(cell);
    }
    const pick = (array: Int32Array): Int32Array => {
      const size = array.length / block.regions.length;
      return Int32Array.from(
        cells.flatMap((cell) => [...array.subarray(cell * size, (cell + 1) * size)]),
      );
    };
    const [vertices, regions, patches] = [block.vertices, block.regions, block.patches].map(pick);
    if (cells.length === 0) return [];
    return [{ shape: block.shape, vertices: vertices.map(renumber), regions, patches }];
  });
  const parents = noParents(coordinates.length / dimension);
  return {
    mesh: { ...mesh, coordinates: Float64Array.from(coordinates), blocks, parents },
    numbers,
  };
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
