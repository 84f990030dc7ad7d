// Matrices and lists that are made of parts of others.
import type { Arena } from '../kernels/arena';
import { withRowLengths, type BlockMatrix } from './block-matrix';
import { asBlockMatrix, asSparseMatrix } from './block-matrix';
import type { HeldNodes } from './held-nodes';
import type { SparseMatrix } from './sparse-matrix';

export function indicesFrom(first: number, end: number): Int32Array {
  const indices = new Int32Array(end - first);
  for (let index = first; index < end; index++) indices[index - first] = index;
  return indices;
}

/** For each number below `count` its place in the list, or -1. */
export function placesIn(list: Int32Array, count: number): Int32Array {
  const places = new Int32Array(count).fill(-1);
  for (let place = 0; place < list.length; place++) places[list[place]] = place;
  return places;
}

/**
 * The given rows of a matrix, with ascending columns. `columnOf` gives a block of the new `row`
 * its new column, or -1 to leave it out.
 */
export function extractRows(
  source: BlockMatrix,
  rows: Int32Array,
  columnCount: number,
  columnOf: (column: number, row: number) => number,
  arena: Arena,
): BlockMatrix {
  const { height, width, rowStart, columns } = source;
  const lengths = arena.integers(rows.length + 1);
  for (let row = 0; row < rows.length; row++) {
    for (let k = rowStart[rows[row]]; k < rowStart[rows[row] + 1]; k++) {
      if (columnOf(columns[k], row) >= 0) lengths[row + 1]++;
    }
  }
  const shape = { rowCount: rows.length, columnCount, height, width };
  const result = withRowLengths(shape, lengths, arena);
  const sources = new Int32Array(result.columns.length);
  for (let row = 0, end = 0; row < rows.length; row++) {
    const first = end;
    for (let k = rowStart[rows[row]]; k < rowStart[rows[row] + 1]; k++) {
      const column = columnOf(columns[k], row);
      if (column < 0) continue;
      let slot = end++;
      for (; slot > first && result.columns[slot - 1] > column; slot--) {
        result.columns[slot] = result.columns[slot - 1];
        sources[slot] = sources[slot - 1];
      }
      result.columns[slot] = column;
      sources[slot] = k;
    }
  }
  gatherBlocks(source.values, height * width, sources, result.values);
  return result;
}

/** The matrix among some nodes, in their order. */
export function submatrix(matrix: SparseMatrix, nodes: Int32Array, arena: Arena): SparseMatrix {
  const places = placesIn(nodes, matrix.nodes);
  const columnOf = (column: number): number => places[column];
  return asSparseMatrix(extractRows(asBlockMatrix(matrix), nodes, nodes.length, columnOf, arena));
}

/** Block n of the result is block `sources[n]`. */
export function gatherBlocks(
  blocks: Float64Array,
  area: number,
  sources: Int32Array,
  result: Float64Array,
): Float64Array {
  for (let block = 0; block < sources.length; block++) {
    for (let entry = 0; entry < area; entry++) {
      result[area * block + entry] = blocks[area * sources[block] + entry];
    }
  }
  return result;
}

/** The held nodes of a list, by their places in it. A node may be listed several times. */
export function heldAmong(held: HeldNodes, nodes: Int32Array, arena: Arena): HeldNodes {
  const slots = placesIn(held.nodes, (held.nodes.at(-1) ?? 0) + 1);
  const isHeld = (node: number): boolean => node < slots.length && slots[node] >= 0;
  const places = indicesFrom(0, nodes.length).filter((place) => isHeld(nodes[place]));
  const area = held.blockSize ** 2;
  const sources = places.map((place) => slots[nodes[place]]);
  const projectors = gatherBlocks(
    held.projectors,
    area,
    sources,
    arena.reals(area * places.length),
  );
  return { blockSize: held.blockSize, nodes: arena.copyOfIntegers(places), projectors };
}

/** The matrix whose row n takes entry `sources[n]` of a vector, or is empty where that is -1. */
export function picking(sources: Int32Array, columnCount: number, arena: Arena): BlockMatrix {
  const lengths = arena.integers(sources.length + 1);
  sources.forEach((source, row) => (lengths[row + 1] = Number(source >= 0)));
  const shape = { rowCount: sources.length, columnCount, height: 1, width: 1 };
  const matrix = withRowLengths(shape, lengths, arena);
  matrix.columns.set(sources.filter((source) => source >= 0));
  matrix.values.fill(1);
  return matrix;
}

/** Where a block lies among the stored ones, or -1. */
export function blockAt(
  { rowStart, columns }: Pick<BlockMatrix, 'rowStart' | 'columns'>,
  row: number,
  column: number,
): number {
  for (let k = rowStart[row]; k < rowStart[row + 1]; k++) if (columns[k] === column) return k;
  return -1;
}

/** Calls `visit` with each stored block's row, column and place. */
export function forEachBlock(
  { rowStart, columns }: Pick<BlockMatrix, 'rowStart' | 'columns'>,
  visit: (row: number, column: number, block: number) => void,
): void {
  for (let row = 0; row + 1 < rowStart.length; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) visit(row, columns[k], k);
  }
}

/** Adds a multiple of a matrix to one whose pattern covers it, with node n at `places[n]`. */
export function addInto(
  target: SparseMatrix,
  factor: number,
  source: SparseMatrix,
  places: Int32Array = indicesFrom(0, source.nodes),
): void {
  const area = source.blockSize ** 2;
  forEachBlock(source, (row, column, block) => {
    const slot = blockAt(target, places[row], places[column]);
    for (let entry = 0; entry < area && slot >= 0; entry++) {
      target.values[area * slot + entry] += factor * source.values[area * block + entry];
    }
  });
}
