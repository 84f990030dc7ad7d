import { withArena, type Arena } from '../kernels/arena';
import { parallelKernel, serialKernel } from '../kernels/kernel';
import { type CellBlock, cellCount, type Mesh, noParents, vertexCount } from './mesh';
import { gatherRows } from './rows';

const sumCorners =
  parallelKernel<
    [
      vertices: Int32Array,
      corners: number,
      coordinates: Float64Array,
      dimension: number,
      sums: Float64Array,
    ]
  >('sumCorners');
const measurePoints =
  serialKernel<[points: Float64Array, count: number, dimension: number, low: Float64Array]>(
    'measurePoints',
  );
const listCurveKeys =
  parallelKernel<
    [
      points: Float64Array,
      dimension: number,
      low: Float64Array,
      size: number,
      numberBits: number,
      keys: Float64Array,
    ]
  >('listCurveKeys');
const orderCells =
  serialKernel<
    [
      first: number,
      end: number,
      keys: Float64Array,
      numberBits: number,
      corners: number,
      vertices: Int32Array,
      newVertices: Int32Array,
      used: number,
      order: Int32Array,
      ordered: Int32Array,
    ]
  >('orderCells');

const CELLS_PER_CHUNK = 32768;

export interface Ordering {
  mesh: Mesh;
  /** For each old vertex its new number, or -1 if no cell has it. */
  newVertices: Int32Array;
  /** For each new cell its old number. */
  oldCells: Int32Array;
}

/**
 * Sorts the cells of each block of a first mesh along Morton's curve, and numbers the vertices as
 * the cells come to them. Vertices without a cell are dropped. The mesh must have no history.
 */
export function orderAlongCurve(mesh: Mesh): Ordering {
  return withArena((scratch) => {
    const { dimension } = mesh;
    const given = scratch.reach(mesh.coordinates);
    const newVertices = scratch.integers(vertexCount(mesh)).fill(-1);
    const oldCells = new Int32Array(cellCount(mesh));
    let used = 0;
    let firstCell = 0;
    const blocks = mesh.blocks.map((block): CellBlock => {
      const { shape, regions, patches } = block;
      const [cells, corners] = [regions.length, shape.corners.length];
      const vertices = scratch.reach(block.vertices);
      const { keys, numberBits } = curveKeys({ ...block, vertices }, given, scratch);
      const order = scratch.integers(cells);
      const ordered = scratch.integers(vertices.length);
      used = orderCells(
        0,
        cells,
        keys.sort(),
        numberBits,
        corners,
        vertices,
        newVertices,
        used,
        order,
        ordered,
      );
      oldCells.set(firstCell > 0 ? order.map((cell) => firstCell + cell) : order, firstCell);
      firstCell += cells;
      return {
        shape,
        vertices: ordered.slice(),
        regions: gatherRows(regions, 1, order),
        patches: patches.ofCells(order, shape.faces.length),
      };
    });

    const oldVertices = new Int32Array(used);
    for (let old = 0; old < newVertices.length; old++) {
      if (newVertices[old] >= 0) oldVertices[newVertices[old]] = old;
    }
    const coordinates = gatherRows(mesh.coordinates, dimension, oldVertices);
    const ordered = { ...mesh, coordinates, blocks, parents: noParents(used) };
    return { mesh: ordered, newVertices: newVertices.slice(), oldCells };
  });
}

/** Each key is a cell's place on the curve, followed by `numberBits` bits for its number. */
function curveKeys(
  { shape, vertices, regions: { length: cells } }: CellBlock,
  coordinates: Float64Array,
  arena: Arena,
): { keys: Float64Array; numberBits: number } {
  const { dimension, corners } = shape;
  const centres = arena.reals(cells * dimension);
  sumCorners(cells, CELLS_PER_CHUNK, vertices, corners.length, coordinates, dimension, centres);
  const low = arena.reals(dimension);
  const size = measurePoints(centres, cells, dimension, low);
  const numberBits = Math.ceil(Math.log2(cells + 1));
  const keys = arena.reals(cells);
  listCurveKeys(cells, CELLS_PER_CHUNK, centres, dimension, low, size, numberBits, keys);
  return { keys, numberBits };
}
