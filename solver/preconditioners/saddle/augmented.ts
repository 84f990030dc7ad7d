// Greif and Schötzau 2006: with a small diagonal W, the blocks A + Bᵀ W⁻¹ B and W leave only
// eigenvalues near 1 and -1, whatever the shape of the body. The first block is factored.
import { withArena, type Arena } from '../../kernels/arena';
import { blockDiagonal } from '../../linalg/block-jacobi';
import { transpose, type BlockMatrix } from '../../linalg/block-matrix';
import { cholesky } from '../../linalg/cholesky/cholesky';
import { galerkinProduct } from '../../linalg/galerkin';
import { buildRows, diagonalMatrix, sumOfMatrices } from '../../linalg/row-builder';
import { centre, type SaddlePoint } from '../../linalg/saddle-point';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import type { Preconditioner } from '../preconditioner';
import { blockDiagonalOf } from './block-diagonal';

/** W against the mass matrix. The factor loses this many digits, which the iteration restores. */
export const PENALTY = 1e-5;

export function augmentedFactor(saddle: SaddlePoint, arena: Arena): Preconditioner {
  const { stiffness, divergence, levels } = saddle.blocks;
  const { mass, compliance } = saddle.pressureDiagonals(arena);
  const inverses = arena.copyOfReals(
    mass.map((entry, at) => 1 / (PENALTY * entry + compliance[at])),
  );

  const factor = cholesky(penalised(stiffness, divergence, inverses, arena), arena);
  const diagonal = blockDiagonal(inverses, 1);
  const whole = blockDiagonalOf(factor, {
    size: diagonal.size,
    apply(load, pressure) {
      diagonal.apply(load, pressure);
      centre(levels, pressure);
    },
  });
  const description = 'Cholesky factor with a penalty on volume';
  return { ...whole, levels: [{ description, unknowns: factor.size, nonzeros: factor.nonzeros }] };
}

/** A + Bᵀ diag(weights) B */
export function penalised(
  stiffness: SparseMatrix,
  divergence: BlockMatrix,
  weights: ArrayLike<number>,
  arena: Arena,
): SparseMatrix {
  return withArena((scratch) => {
    // The product wants a diagonal block in every row, also at nodes that no pressure reaches.
    const { rowCount, columnCount } = divergence;
    const shape = { ...divergence, rowCount: rowCount + columnCount };
    const padded = buildRows(shape, scratch, (row, builder) =>
      row < rowCount ? builder.addRowOf(divergence, row) : builder.add(row - rowCount, 0),
    );
    const diagonal = new Float64Array(shape.rowCount);
    diagonal.set(weights);
    const middle = diagonalMatrix(diagonal, scratch);
    const penalty = galerkinProduct(transpose(padded, scratch), middle, padded, scratch);
    return sumOfMatrices(stiffness, 1, penalty, arena);
  });
}
