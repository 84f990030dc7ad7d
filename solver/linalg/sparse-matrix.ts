/**
 * A square matrix of dense blocks, one for each pair of coupled nodes, in compressed rows. Its
 * arrays live in an Arena. Unknown `c` of node `n` has the index `n * blockSize + c`.
 */
export interface SparseMatrix {
  nodes: number;
  blockSize: number;
  /** The blocks of row n are those from `rowStart[n]` up to `rowStart[n + 1]`. */
  rowStart: Int32Array;
  /** Ascending within a row. The diagonal is always among them. */
  columns: Int32Array;
  /** Each block column by column: entry (i, j) of block b is at `(b * size + j) * size + i`. */
  values: Float64Array;
}
