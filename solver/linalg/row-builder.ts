// Makes a matrix in compressed rows from entries that come row by row, in any order of columns.
import type { Arena } from '../kernels/arena';
import { asSparseMatrix, type BlockMatrix, type BlockShape } from './block-matrix';
import type { SparseMatrix } from './sparse-matrix';

export class RowBuilder {
  private readonly area: number;
  private readonly rowStart: Int32Array;
  private columns = new Int32Array(1024);
  private values: Float64Array;
  private rows = 0;
  private length = 0;
  /** The open row, in full width. */
  private readonly sums: Float64Array;
  private readonly isMet: Uint8Array;

  constructor(private readonly shape: BlockShape) {
    this.area = shape.height * shape.width;
    this.rowStart = new Int32Array(shape.rowCount + 1);
    this.values = new Float64Array(this.columns.length * this.area);
    this.sums = new Float64Array(shape.columnCount * this.area);
    this.isMet = new Uint8Array(shape.columnCount);
  }

  /** Adds to one entry of a block of the open row. */
  add(column: number, value: number, entry = 0): void {
    if (!this.isMet[column]) this.open(column);
    this.sums[column * this.area + entry] += value;
  }

  /** Adds a multiple of the block that starts at `first` in `source`. */
  addBlock(column: number, source: Float64Array, first: number, factor = 1): void {
    const { area, sums } = this;
    if (!this.isMet[column]) this.open(column);
    for (let entry = 0; entry < area; entry++) {
      sums[column * area + entry] += factor * source[first + entry];
    }
  }

  addRowOf(
    matrix: Pick<BlockMatrix, 'rowStart' | 'columns' | 'values'>,
    row: number,
    factor = 1,
  ): void {
    for (let at = matrix.rowStart[row]; at < matrix.rowStart[row + 1]; at++) {
      this.addBlock(matrix.columns[at], matrix.values, at * this.area, factor);
    }
  }

  endRow(): void {
    const { area, sums, columns, values, length } = this;
    const start = this.rowStart[this.rows];
    if (length > start + 1) columns.subarray(start, length).sort();
    for (let at = start; at < length; at++) {
      const column = columns[at];
      this.isMet[column] = 0;
      for (let entry = 0; entry < area; entry++) {
        values[at * area + entry] = sums[column * area + entry];
        sums[column * area + entry] = 0;
      }
    }
    this.rowStart[++this.rows] = length;
  }

  finish(arena: Arena): BlockMatrix {
    return {
      ...this.shape,
      rowStart: arena.copyOfIntegers(this.rowStart),
      columns: arena.copyOfIntegers(this.columns.subarray(0, this.length)),
      values: arena.copyOfReals(this.values.subarray(0, this.length * this.area)),
    };
  }

  private open(column: number): void {
    if (this.length === this.columns.length) {
      const { columns, values } = this;
      (this.columns = new Int32Array(2 * columns.length)).set(columns);
      (this.values = new Float64Array(2 * values.length)).set(values);
    }
    this.isMet[column] = 1;
    this.columns[this.length++] = column;
  }
}

export function buildRows(
  shape: BlockShape,
  arena: Arena,
  fill: (row: number, builder: RowBuilder) => void,
): BlockMatrix {
  const builder = new RowBuilder(shape);
  for (let row = 0; row < shape.rowCount; row++) {
    fill(row, builder);
    builder.endRow();
  }
  return builder.finish(arena);
}

export function scalarShape(rowCount: number, columnCount = rowCount): BlockShape {
  return { rowCount, columnCount, height: 1, width: 1 };
}

export function diagonalMatrix(entries: ArrayLike<number>, arena: Arena): SparseMatrix {
  const fill = (row: number, builder: RowBuilder): void => builder.add(row, entries[row]);
  return asSparseMatrix(buildRows(scalarShape(entries.length), arena, fill));
}

/** first + factor · second */
export function sumOfMatrices(
  first: SparseMatrix,
  factor: number,
  second: SparseMatrix,
  arena: Arena,
): SparseMatrix {
  const { nodes, blockSize } = first;
  const shape = { rowCount: nodes, columnCount: nodes, height: blockSize, width: blockSize };
  const sum = buildRows(shape, arena, (row, builder) => {
    builder.addRowOf(first, row);
    builder.addRowOf(second, row, factor);
  });
  return asSparseMatrix(sum);
}
