// The sum of small dense matrices whose rows and columns belong to different spaces.
import type { Arena } from '../kernels/arena';
import type { BlockMatrix, BlockShape } from './block-matrix';
import { buildRows } from './row-builder';

/** The matrices of some cells, all of one size. */
export interface CellMatrices {
  rowsPerCell: number;
  columnsPerCell: number;
  rows: Int32Array;
  columns: Int32Array;
  /** Cell by cell, row by row, a block for each column. */
  values: Float64Array;
}

export function sumOfCells(parts: CellMatrices[], shape: BlockShape, arena: Arena): BlockMatrix {
  const area = shape.height * shape.width;
  const lists = parts.map(({ rows }) => occurrencesOf(rows, shape.rowCount));
  return buildRows(shape, arena, (row, builder) => {
    parts.forEach(({ rowsPerCell, columnsPerCell, columns, values }, part) => {
      const { first, next } = lists[part];
      for (let slot = first[row]; slot >= 0; slot = next[slot]) {
        const firstColumn = Math.floor(slot / rowsPerCell) * columnsPerCell;
        for (let local = 0; local < columnsPerCell; local++) {
          const block = slot * columnsPerCell + local;
          builder.addBlock(columns[firstColumn + local], values, block * area);
        }
      }
    });
  });
}

/** For each row, a linked list of the places where it stands. */
function occurrencesOf(rows: Int32Array, rowCount: number): Record<'first' | 'next', Int32Array> {
  const first = new Int32Array(rowCount).fill(-1);
  const next = new Int32Array(rows.length);
  for (let slot = rows.length - 1; slot >= 0; slot--) {
    next[slot] = first[rows[slot]];
    first[rows[slot]] = slot;
  }
  return { first, next };
}
