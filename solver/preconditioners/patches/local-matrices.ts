// Small dense matrices among some nodes, and their sum.
import { withArena, type Arena } from '../../kernels/arena';
import { asSparseMatrix } from '../../linalg/block-matrix';
import { sumOfCells, type CellMatrices } from '../../linalg/cell-matrices';
import { scalarShape } from '../../linalg/row-builder';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import { addTo } from '../../problem/lists';
import type { ElementAccess } from '../preconditioner';
import { type NestedMeshes } from './nested-meshes';

export interface LocalMatrix {
  nodes: Int32Array;
  /** Row by row, before any support. */
  matrix: Float64Array;
}

export function matricesOfCells(meshes: NestedMeshes, elements: ElementAccess): LocalMatrix[] {
  const matrices = withArena((scratch) => elements.cellMatrices(scratch).slice());
  let end = 0;
  return meshes
    .cells()
    .map((nodes) => ({ nodes, matrix: matrices.subarray(end, (end += nodes.length ** 2)) }));
}

/** `rowOf` has the row of each node. */
export function sumOfPieces(
  pieces: LocalMatrix[],
  rowOf: Int32Array,
  size: number,
  arena: Arena,
): SparseMatrix {
  const byOrder = new Map<number, LocalMatrix[]>();
  for (const piece of pieces) addTo(byOrder, piece.nodes.length, piece);
  const parts = Array.from(byOrder, ([order, alike]): CellMatrices => {
    const rows = new Int32Array(order * alike.length);
    const values = new Float64Array(order * rows.length);
    alike.forEach(({ nodes, matrix }, at) => {
      rows.set(
        nodes.map((node) => rowOf[node]),
        at * order,
      );
      values.set(matrix, at * order ** 2);
    });
    return { rowsPerCell: order, columnsPerCell: order, rows, columns: rows, values };
  });
  return asSparseMatrix(sumOfCells(parts, scalarShape(size), arena));
}
