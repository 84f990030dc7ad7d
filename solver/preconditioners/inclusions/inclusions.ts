// For stiff grains in a soft body. With S the exact solve on the nodes of the grains, and M a cycle
// for the body with its grains made nearly as soft as the rest,
//   B = S + (I - S A) M (I - A S).
// Eliminating the grains leaves a Schur complement that tends to that of rigid grains, so the
// iterations depend on the size of a grain in cells, but not on the contrast.
import { withArena } from '../../kernels/arena';
import { choleskyAmong } from '../../linalg/cholesky/cholesky';
import { inTurn, through, transfersTo } from '../../linalg/combinators';
import { diagonalBlocks, matrixOperator, type SparseMatrix } from '../../linalg/sparse-matrix';
import { indicesFrom } from '../../linalg/submatrix';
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

    const factor = choleskyAmong(matrix, nodes, arena);
    const { size: unknowns, nonzeros } = factor;
    const grains = { description: 'stiff grains, solved directly', unknowns, nonzeros };
    const onGrains = through(transfersTo(nodes, matrix.nodes, arena), factor, arena);
    const preconditioner = inTurn(matrixOperator(matrix), [onGrains, cycle, onGrains], arena);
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
