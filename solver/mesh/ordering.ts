import { type CellBlock, type Mesh, noParents, vertexCount } from './mesh';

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
  const { dimension } = mesh;
  const newVertices = new Int32Array(vertexCount(mesh)).fill(-1);
  const orders = mesh.blocks.map((block) => curveOrder(mesh, block));
  const oldCells = new Int32Array(orders.reduce((count, order) => count + order.length, 0));
  let used = 0;
  let firstCell = 0;
  const blocks = mesh.blocks.map(({ shape, vertices, regions, patches }, block) => {
    const order = orders[block];
    const sorted = gatherRows(vertices, shape.corners.length, order);
    for (let slot = 0; slot < sorted.length; slot++) {
      if (newVertices[sorted[slot]] < 0) newVertices[sorted[slot]] = used++;
      sorted[slot] = newVertices[sorted[slot]];
    }
    for (let i = 0; i < order.length; i++) oldCells[firstCell + i] = firstCell + order[i];
    firstCell += order.length;
    return {
      shape,
      vertices: sorted,
      regions: gatherRows(regions, 1, order),
      patches: patches.ofCells(order, shape.faces.length),
    };
  });

  const coordinates = new Float64Array(used * dimension);
  newVertices.forEach((vertex, old) => {
    if (vertex < 0) return;
    for (let axis = 0; axis < dimension; axis++) {
      coordinates[vertex * dimension + axis] = mesh.coordinates[old * dimension + axis];
    }
  });
  const ordered = { ...mesh, coordinates, blocks, parents: noParents(used) };
  return { mesh: ordered, newVertices, oldCells };
}

export type NumberTable = Int32Array | Float64Array;

/** The given rows of a table with `width` entries a row. */
export function gatherRows<Table extends NumberTable>(
  table: Table,
  width: number,
  rows: ArrayLike<number>,
): Table {
  const gathered = new (table.constructor as new (length: number) => Table)(rows.length * width);
  for (let row = 0; row < rows.length; row++) {
    for (let i = 0; i < width; i++) gathered[row * width + i] = table[rows[row] * width + i];
  }
  return gathered;
}

function curveOrder(mesh: Mesh, block: CellBlock): Int32Array {
  const { dimension } = mesh;
  const cells = block.regions.length;
  const centres = centresInUnitBox(mesh, block);
  // A key is the place on the curve and then the cell, in the 53 bits of a double.
  const cellBits = Math.ceil(Math.log2(cells + 1));
  const bits = Math.floor((53 - cellBits) / dimension);
  const lastStep = 2 ** bits - 1;
  const cellRange = 2 ** cellBits;
  const keys = new Float64Array(cells);
  const steps = new Int32Array(dimension);
  for (let cell = 0; cell < cells; cell++) {
    for (let axis = 0; axis < dimension; axis++) {
      steps[axis] = centres[cell * dimension + axis] * lastStep;
    }
    let place = 0;
    for (let bit = bits - 1; bit >= 0; bit--) {
      for (let axis = 0; axis < dimension; axis++) place = 2 * place + ((steps[axis] >> bit) & 1);
    }
    keys[cell] = place * cellRange + cell;
  }
  keys.sort();
  const order = new Int32Array(cells);
  for (let i = 0; i < cells; i++) order[i] = keys[i] % cellRange;
  return order;
}

/** The centres of the cells, shifted and scaled alike along all axes. */
function centresInUnitBox({ dimension, coordinates }: Mesh, block: CellBlock): Float64Array {
  const corners = block.shape.corners.length;
  const centres = new Float64Array(block.regions.length * dimension);
  const low = new Float64Array(dimension).fill(Infinity);
  let size = Number.MIN_VALUE;
  for (let axis = 0; axis < dimension; axis++) {
    let high = -Infinity;
    for (let cell = 0; cell < block.regions.length; cell++) {
      let sum = 0;
      for (let corner = 0; corner < corners; corner++) {
        sum += coordinates[block.vertices[cell * corners + corner] * dimension + axis];
      }
      centres[cell * dimension + axis] = sum;
      low[axis] = Math.min(low[axis], sum);
      high = Math.max(high, sum);
    }
    size = Math.max(size, high - low[axis]);
  }
  return centres.map((value, slot) => (value - low[slot % dimension]) / size);
}
