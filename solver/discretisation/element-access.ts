// What a preconditioner may ask of the elements, beyond the matrix of the system.
import type { SparseMatrix } from '../linalg/sparse-matrix';
import { indicesFrom } from '../linalg/submatrix';
import { withArena, type Arena } from '../kernels/arena';
import type { ElementAccess } from '../preconditioners/preconditioner';
import { conductionOf } from './conduction';
import { Discretisation } from './discretisation';
import { Integrator } from './integration/integrator';
import { emptyMatrix } from './integration/pattern';

/** Nothing where nodes hang, since the matrix is then no plain sum over the cells. */
export function elementAccess(discretisation: Discretisation): ElementAccess | undefined {
  const { model, space, continuity } = discretisation;
  if (continuity) return undefined;
  return {
    pattern: (arena) => emptyMatrix(space, model.unknowns.length, arena),
    cellMatrices: (arena) => matrixOfLooseCells(discretisation, arena).values,
    conduction: () => conductionOf(discretisation),
    linearOn(mesh, arena) {
      const linear = new Discretisation(model, mesh, 1, arena);
      return { matrix: linear.assembleMatrix(), vertexNodes: linear.space.vertexNodes };
    },
  };
}

/** Of straight cells that each have nodes of their own. */
function matrixOfLooseCells({ model, space, terms }: Discretisation, arena: Arena): SparseMatrix {
  return withArena((scratch) => {
    let nodeCount = 0;
    const blocks = space.blocks.map((block) => {
      const nodes = indicesFrom(nodeCount, (nodeCount += block.cellNodes.length));
      return { ...block, cellNodes: scratch.copyOfIntegers(nodes) };
    });
    const loose = { ...space, blocks, nodeCount };
    const integrator = new Integrator(loose, model.unknowns, scratch);
    const matrix = emptyMatrix(loose, model.unknowns.length, arena);
    for (const { zone, stiffness } of terms) integrator.addMatrix(zone, stiffness, matrix);
    return matrix;
  });
}
