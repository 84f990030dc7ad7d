// For stiff grains in a soft body. With S the exact solve on the nodes of the grains, and M a cycle
// for the body with its grains made nearly as soft as the rest,
//   B = S + (I - S A) M (I - A S).
// Eliminating the grains leaves a Schur complement that tends to that of rigid grains, so the
// iterations depend on the size of a grain in cells, but not on the contrast.
import { withArena, type Arena } from '../../kernels/arena';
import { multiply, transpose } from '../../linalg/block-matrix';
import { cholesky, NotPositiveDefinite, type Cholesky } from '../../linalg/cholesky/cholesky';
import type { Operator } from '../../linalg/operator';
import { diagonalBlocks, matrixOperator, type SparseMatrix } from '../../linalg/sparse-matrix';
import { indicesFrom, picking, submatrix } from '../../linalg/submatrix';
import { clear, combine } from '../../linalg/vectors';
import { MULTIGRID } from '../multigrid/multigrid';
import type { PreconditionerMethod } from '../preconditioner';
import { phasesOf } from './phases';

/** The cycle's grains are this much stiffer than the rest: nearer to rigid, and still easy. */
const KEPT_CONTRAST = 8;
/** A node belongs to a grain if softening takes its diagonal down by this factor. */
const STIFFER = 1.5;

export const INCLUSIONS: PreconditionerMethod = {
  name: 'inclusions',
  help: 'Solves directly on stiff grains, and by multigrid on a softened body. For high contrast that no coarse mesh follows.',
  needsElements: true,

  build(system, _options, arena) {
    const { mesh, medium, matrix } = system;
    const soft = medium?.softened(KEPT_CONTRAST * phasesOf(mesh, medium).soft, arena) ?? matrix;
    const cycle = MULTIGRID.build({ ...system, matrix: soft }, {}, arena);
    const nodes = stiffNodes(matrix, soft);
    if (nodes.length === 0) return cycle;

    const factor = factorOn(matrix, nodes, arena);
    const { size: unknowns, nonzeros } = factor;
    const grains = { description: 'stiff grains, solved directly', unknowns, nonzeros };
    const preconditioner = around(cycle, corrector(factor, nodes, matrix, arena), matrix, arena);
    return { ...preconditioner, levels: [...cycle.levels, grains] };
  },
};

function stiffNodes(matrix: SparseMatrix, soft: SparseMatrix): Int32Array {
  return withArena((scratch) => {
    const size = matrix.blockSize;
    const [given, softened] = [diagonalBlocks(matrix, scratch), diagonalBlocks(soft, scratch)];
    return indicesFrom(0, matrix.nodes).filter((node) => {
      for (let i = 0; i < size; i++) {
        const entry = size * (size * node + i) + i;
        if (given[entry] > STIFFER * softened[entry]) return true;
      }
      return false;
    });
  });
}

function factorOn(matrix: SparseMatrix, nodes: Int32Array, arena: Arena): Cholesky {
  try {
    return withArena((scratch) => cholesky(submatrix(matrix, nodes, scratch), arena));
  } catch (error) {
    throw error instanceof NotPositiveDefinite ? new NotPositiveDefinite(nodes[error.node]) : error;
  }
}

/** Adds S r to x. */
type Corrector = (r: Float64Array, x: Float64Array) => void;

function corrector(
  factor: Cholesky,
  nodes: Int32Array,
  matrix: SparseMatrix,
  arena: Arena,
): Corrector {
  const restriction = picking(nodes, matrix.nodes, arena);
  const extension = transpose(restriction, arena);
  const [load, correction] = [arena.reals(factor.size), arena.reals(factor.size)];
  return (r, x) => {
    multiply(restriction, r, 'set', load);
    factor.apply(load, correction);
    multiply(extension, correction, 'add', x);
  };
}

/** Corrects on the grains, by the cycle, and on the grains again. */
function around(cycle: Operator, correct: Corrector, matrix: SparseMatrix, arena: Arena): Operator {
  const { size } = cycle;
  const product = matrixOperator(matrix);
  const [residual, correction] = [arena.reals(size), arena.reals(size)];
  const residualOf = (b: Float64Array, x: Float64Array): Float64Array => {
    product.apply(x, residual);
    combine(1, b, -1, residual);
    return residual;
  };
  return {
    size,
    apply(b, x) {
      clear(x);
      correct(b, x);
      cycle.apply(residualOf(b, x), correction);
      combine(1, correction, 1, x);
      correct(residualOf(b, x), x);
    },
  };
}
