// Tells a singular matrix from one that is only badly conditioned. Rounding can leave the last
// pivot of a large singular matrix above that of a stiff part on a soft bed, so no bound on pivots
// does it. All is judged against the diagonal D, so the scale of a material does not matter.
import { withArena, type Arena } from '../../kernels/arena';
import { blockDiagonal } from '../block-jacobi';
import type { Operator } from '../operator';
import { diagonalBlocks, roughLoad, type SparseMatrix } from '../sparse-matrix';
import { combine, dot } from '../vectors';

/** The matrix is indefinite, or singular as far as double precision can tell. */
export class NotPositiveDefinite extends Error {
  /** @param node One that takes part in a motion without stiffness. */
  constructor(readonly node: number) {
    super(`The matrix is not positive definite at node ${node}.`);
  }
}

/** For work on a part or a coarser level of a system, whose failure must name a node of the whole. */
export function namingNodes<Result>(nodeOf: (node: number) => number, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof NotPositiveDefinite
      ? new NotPositiveDefinite(nodeOf(error.node))
      : error;
  }
}

/** A pivot this small against its diagonal entry calls for a closer look. */
const SUSPICIOUS_PIVOT = 1e-5;
/** An eigenvalue of D⁻¹ A below this could come from the rounding of the entries alone. */
const NOISE = Number.EPSILON / 2;
const INVERSE_ITERATIONS = 2;

/** `reciprocals` are those of the factor's diagonal, in `order`. Throws if one is 0: its pivot failed. */
export function hasSuspiciousPivot(
  matrix: SparseMatrix,
  order: Int32Array,
  reciprocals: Float64Array,
): boolean {
  return withArena((scratch) => {
    const { blockSize } = matrix;
    const blocks = diagonalBlocks(matrix, scratch);
    let isSuspicious = false;
    for (let place = 0; place < matrix.nodes; place++) {
      for (let i = 0; i < blockSize; i++) {
        const reciprocal = reciprocals[blockSize * place + i];
        if (!(reciprocal > 0)) throw new NotPositiveDefinite(order[place]);
        const diagonal = blocks[blockSize * (blockSize * order[place] + i) + i];
        isSuspicious ||= SUSPICIOUS_PIVOT * diagonal * reciprocal ** 2 > 1;
      }
    }
    return isSuspicious;
  });
}

/** The eigenvector of D⁻¹ A with the least eigenvalue, by inverse iteration. Its energy is 1. */
export function softestMode(matrix: SparseMatrix, inverse: Operator, arena: Arena): Float64Array {
  const mode = arena.reals(inverse.size);
  withArena((scratch) => {
    const diagonal = blockDiagonal(diagonalBlocks(matrix, scratch), matrix.blockSize);
    const load = roughLoad(matrix, scratch);
    for (let iteration = 0; iteration < INVERSE_ITERATIONS; iteration++) {
      inverse.apply(load, mode);
      combine(0, load, 1 / Math.sqrt(dot(load, mode)), mode);
      diagonal.apply(mode, load);
    }
  });
  return mode;
}

/** Throws if rounding the matrix could account for all the energy of a mode, which is 1. */
export function requireStiffness(matrix: SparseMatrix, mode: Float64Array): void {
  withArena((scratch) => {
    const load = scratch.reals(mode.length);
    blockDiagonal(diagonalBlocks(matrix, scratch), matrix.blockSize).apply(mode, load);
    if (NOISE * dot(mode, load) < 1) return;
    let peak = 0;
    for (let i = 1; i < mode.length; i++) if (mode[i] * load[i] > mode[peak] * load[peak]) peak = i;
    throw new NotPositiveDefinite(Math.floor(peak / matrix.blockSize));
  });
}
