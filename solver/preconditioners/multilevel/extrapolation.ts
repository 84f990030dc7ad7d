// Implicit extrapolation (Jung 1999, lemma 2.1): from the matrices of linear elements on a mesh of
// triangles and on its refinement, 4/3 A_fine - 1/3 A_coarse is that of quadratic elements on the
// mesh, if the data are constant on each triangle. Otherwise it is near enough to iterate with.
import { withArena, type Arena } from '../../kernels/arena';
import { transpose } from '../../linalg/block-matrix';
import { galerkinProduct } from '../../linalg/galerkin';
import { holdInMatrix } from '../../linalg/held-nodes';
import { scalarShape } from '../../linalg/row-builder';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import { addInto } from '../../linalg/submatrix';
import { refineUniformly } from '../../mesh/refinement/red-refinement';
import type { VertexParents } from '../../mesh/mesh';
import type { ElementAccess, LinearSystem } from '../preconditioner';

/** For a system of order 2 on triangles, whose own matrix is not read. */
export function extrapolatedMatrix(
  system: LinearSystem,
  elements: ElementAccess,
  arena: Arena,
): SparseMatrix {
  const result = elements.pattern(arena);
  withArena((scratch) => {
    const { mesh } = refineUniformly(system.mesh);
    const linear = elements.linearOn(mesh, scratch);
    const places = new Int32Array(linear.matrix.nodes);
    nodesOfVertices(system, mesh.parents).forEach((node, vertex) => {
      places[linear.vertexNodes[vertex]] = node;
    });
    addInto(result, 4 / 3, linear.matrix, places);
    // A_coarse is Pᵀ A_fine P, and the result so far is 4/3 A_fine.
    addInto(result, -1 / 4, restrictedToVertices(system, result, scratch), system.vertexNodes);
  });
  holdInMatrix(result, system.held);
  return result;
}

/** For each vertex of the refined mesh, the node of order 2 that lies there. */
function nodesOfVertices(system: LinearSystem, parents: VertexParents): Int32Array {
  const { vertexNodes, matrix } = system;
  const { start, vertices } = system.vertexInterpolation();
  const keyOf = (ends: Int32Array, at: number): number => {
    const [a, b] = [vertexNodes[ends[at]], vertexNodes[ends[at + 1]]];
    return Math.min(a, b) * matrix.nodes + Math.max(a, b);
  };
  const nodeOfEdge = new Map<number, number>();
  for (let node = 0; node < matrix.nodes; node++) {
    if (start[node + 1] - start[node] === 2) nodeOfEdge.set(keyOf(vertices, start[node]), node);
  }
  return parents.start
    .subarray(0, -1)
    .map(
      (first, vertex) =>
        vertexNodes.at(vertex) ?? nodeOfEdge.get(keyOf(parents.vertices, first)) ?? 0,
    );
}

/** Pᵀ A P, by vertices. */
function restrictedToVertices(
  system: LinearSystem,
  matrix: SparseMatrix,
  arena: Arena,
): SparseMatrix {
  const { start, vertices, weights } = system.vertexInterpolation();
  const interpolation = {
    ...scalarShape(matrix.nodes, system.vertexNodes.length),
    rowStart: arena.copyOfIntegers(start),
    columns: arena.copyOfIntegers(vertices),
    values: arena.copyOfReals(weights),
  };
  return galerkinProduct(transpose(interpolation, arena), matrix, interpolation, arena);
}
