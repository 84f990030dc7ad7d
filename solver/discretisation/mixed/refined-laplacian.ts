// Linear elements on the once refined mesh have the nodes of quadratic ones on the mesh itself, and
// nearly their energy: within a factor of 2 on right triangles, whatever the materials.
import { cellNumber } from '../../elements/sides';
import { between, combination, dotProduct, invert } from '../../elements/small-matrices';
import { nodePosition, type SpaceBlock } from '../../elements/space';
import type { Arena } from '../../kernels/arena';
import { asSparseMatrix } from '../../linalg/block-matrix';
import { sumOfCells, type CellMatrices } from '../../linalg/cell-matrices';
import { scalarShape } from '../../linalg/row-builder';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import { blockAt } from '../../linalg/submatrix';
import { cellCount } from '../../mesh/mesh';
import { redPatterns } from '../../mesh/refinement/red-patterns';
import { constant, product } from '../../problem/algebra';
import { derivative } from '../../problem/derivative';
import { gradientName } from '../../problem/expression';
import { addingTo } from '../integration/cell-sums';
import type { Discretisation } from '../discretisation';

/** ∫ μ grad u · grad v for one component, on simplices of order 2. */
export function refinedLaplacian(discretisation: Discretisation, arena: Arena): SparseMatrix {
  const { model, space } = discretisation;
  const shears = meanShearModuli(discretisation);
  const parts = space.blocks.map((spaceBlock, block): CellMatrices => {
    const { element, cellNodes } = spaceBlock;
    const size = element.nodes.length;
    const corners = element.shape.corners.length;
    const locals = childNodesOf(spaceBlock);
    const cells = cellNodes.length / size;
    const nodes = new Int32Array(cells * locals.length);
    const values = new Float64Array(nodes.length * corners);
    for (let cell = 0; cell < cells; cell++) {
      const positions = element.nodes.map((_, local) =>
        nodePosition(space, { block, cell }, local),
      );
      const shear = shears[cellNumber(space.mesh, { block, cell })];
      locals.forEach(
        (local, at) => (nodes[cell * locals.length + at] = cellNodes[cell * size + local]),
      );
      for (let first = 0; first < locals.length; first += corners) {
        const child = locals.slice(first, first + corners).map((local) => positions[local]);
        values.set(linearLaplacian(child, shear), (cell * locals.length + first) * corners);
      }
    }
    return { rowsPerCell: corners, columnsPerCell: corners, rows: nodes, columns: nodes, values };
  });
  const matrix = asSparseMatrix(sumOfCells(parts, scalarShape(space.nodeCount), arena));
  // Springs or the hoop strain may be all that holds a component. A mass term stands in for them.
  if (model.physics.declaration.axisymmetric || model.faces.some(({ spring }) => spring)) {
    const growth = 1 + matrix.nodes ** (-2 / model.dimension);
    for (let node = 0; node < matrix.nodes; node++)
      matrix.values[blockAt(matrix, node, node)] *= growth;
  }
  return matrix;
}

/** The corners of all children in turn, as nodes of the element. */
function childNodesOf({ element }: SpaceBlock): number[] {
  const corners = element.shape.corners.length;
  const [{ nodes }] = redPatterns(element.shape);
  return Array.from(nodes, (node) =>
    node < corners ? node : element.edgeNodes[node - corners][0],
  );
}

function linearLaplacian([origin, ...others]: number[][], coefficient: number): number[] {
  const { rows, determinant } = invert(others.map((corner) => between(origin, corner)));
  const minusOnes = rows.map(() => -1);
  const slopes = [combination(minusOnes, rows), ...rows];
  const weight = (coefficient * Math.abs(determinant)) / (rows.length === 2 ? 2 : 6);
  return slopes.flatMap((first) => slopes.map((second) => weight * dotProduct(first, second)));
}

/** With the depth. */
function meanShearModuli({ model, integrator, space }: Discretisation): Float64Array {
  const [totals, volumes] = [0, 1].map(() => new Float64Array(cellCount(space.mesh)));
  for (const { regions, law } of model.regions) {
    const shear = derivative(law.stiffness.gradient[0][1], gradientName(model.unknowns[0], 1));
    const zone = { regions };
    integrator.integratePerCell(zone, product(shear, law.depth), 0, addingTo(totals, space.mesh));
    integrator.integratePerCell(zone, constant(1), 0, addingTo(volumes, space.mesh));
  }
  return totals.map((total, cell) => total / volumes[cell]);
}
