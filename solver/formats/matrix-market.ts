// The Matrix Market exchange format. Numbers are written with all the digits that they need.

/** A square matrix of dense blocks in compressed rows, each block column by column. */
export interface BlockRows {
  nodes: number;
  blockSize: number;
  rowStart: Int32Array;
  columns: Int32Array;
  values: Float64Array;
}

const PIECE_LENGTH = 1 << 16;

/** The text of a sparse matrix, in pieces. Stored zeros are left out. */
export function* matrixText(matrix: BlockRows, comment: string): Generator<string> {
  const { nodes, blockSize, rowStart, columns, values } = matrix;
  const stored = values.subarray(0, rowStart[nodes] * blockSize * blockSize);
  const entries = stored.reduce((count, value) => count + Number(value !== 0), 0);
  const size = nodes * blockSize;
  let piece = `${header('coordinate', comment)}${size} ${size} ${entries}\n`;
  for (let row = 0; row < size; row++) {
    const node = Math.floor(row / blockSize);
    for (let block = rowStart[node]; block < rowStart[node + 1]; block++) {
      for (let j = 0; j < blockSize; j++) {
        const value = values[(block * blockSize + j) * blockSize + (row % blockSize)];
        if (value !== 0) piece += `${row + 1} ${columns[block] * blockSize + j + 1} ${value}\n`;
      }
    }
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

/** The text of a column vector, in pieces. */
export function* vectorText(vector: Float64Array, comment: string): Generator<string> {
  yield `${header('array', comment)}${vector.length} 1\n`;
  for (let start = 0; start < vector.length; start += PIECE_LENGTH) {
    yield `${vector.subarray(start, start + PIECE_LENGTH).join('\n')}\n`;
  }
}

function header(layout: 'coordinate' | 'array', comment: string): string {
  return `%%MatrixMarket matrix ${layout} real general\n% ${comment.replace(/\s+/g, ' ')}\n`;
}
