import type { Arena } from '../../kernels/arena';
import { asSparseMatrix } from '../../linalg/block-matrix';
import { buildRows, scalarShape } from '../../linalg/row-builder';
import { diagonalBlocks, type SparseMatrix } from '../../linalg/sparse-matrix';
import { blockAt } from '../../linalg/submatrix';

/** Against the diagonal. Such a coupling is the rounding of a zero, and would widen the stencil. */
const NEGLIGIBLE = 1e-13;

/**
 * A scalar matrix with the least diffusion added that leaves no positive coupling: max(0, aᵢⱼ, aⱼᵢ)
 * between each two nodes. For convection that is upwinding. Row sums keep their size. An
 * M-matrix with a dominant diagonal stays as it is.
 */
export function nearestMMatrix(matrix: SparseMatrix, arena: Arena): SparseMatrix {
  const { nodes, rowStart, columns, values } = matrix;
  const diagonal = diagonalBlocks(matrix, arena);
  const result = buildRows(scalarShape(nodes), arena, (row, builder) => {
    let rowSum = 0;
    let couplings = 0;
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const column = columns[k];
      rowSum += values[k];
      if (column === row) continue;
      const mirrored = values[blockAt(matrix, column, row)];
      const diffusion = Math.max(0, values[k], mirrored);
      const strongest = diffusion - Math.min(values[k], mirrored);
      const scale = Math.min(Math.abs(diagonal[row]), Math.abs(diagonal[column]));
      if (strongest <= NEGLIGIBLE * scale) continue;
      builder.add(column, values[k] - diffusion);
      couplings += diffusion - values[k];
    }
    builder.add(row, couplings + Math.abs(rowSum) || diagonal[row]);
  });
  return asSparseMatrix(result);
}
