// With C the matrix that gives hanging nodes their values, the continuous fields are those with
// u = C u. The system Cᵀ A C + (I - C)ᵀ D (I - C), with the diagonal D of A, has exactly the
// constrained solution: its first part does not read the hanging nodes, and its second only sets
// them. It has the null space of A, so every preconditioner takes it like any other system.
import type { Space, WeightedNodes } from '../../elements/space';
import { withArena, type Arena } from '../../kernels/arena';
import { multiply, transpose, withRowLengths, type BlockMatrix } from '../../linalg/block-matrix';
import { galerkinProduct } from '../../linalg/galerkin';
import { diagonalBlocks, type SparseMatrix } from '../../linalg/sparse-matrix';
import { copy } from '../../linalg/vectors';

/** For a space with hanging nodes. */
export class Continuity {
  private readonly hanging: Map<number, WeightedNodes>;
  private readonly spread: BlockMatrix;
  private readonly gather: BlockMatrix;

  constructor(
    private readonly space: Space,
    arena: Arena,
  ) {
    this.hanging = space.hanging ?? new Map<number, WeightedNodes>();
    this.spread = this.rowsOfC([], arena);
    this.gather = transpose(this.spread, arena);
  }

  /** u = C u */
  fillIn(values: Float64Array): void {
    multiplyInPlace(this.spread, values);
  }

  /** r = Cᵀ r, which hands the loads on hanging nodes to the nodes that they follow. */
  fold(loads: Float64Array): void {
    multiplyInPlace(this.gather, loads);
  }

  /** Both parts are one product Pᵀ diag(A, D) P, where P has the rows of I - C below those of C. */
  constrain(matrix: SparseMatrix, arena: Arena): SparseMatrix {
    return withArena((scratch) => {
      const gaps = [...this.hanging].map(([node, { nodes, weights }]) => ({
        nodes: [node, ...nodes],
        weights: [1, ...weights.map((weight) => -weight)],
      }));
      const stacked = this.rowsOfC(gaps, scratch);
      const extended = withDiagonalOf(matrix, [...this.hanging.keys()], scratch);
      return galerkinProduct(transpose(stacked, scratch), extended, stacked, arena);
    });
  }

  private rowsOfC(more: WeightedNodes[], arena: Arena): BlockMatrix {
    const { nodeCount } = this.space;
    const rowCount = nodeCount + more.length;
    const rowOf = (row: number): WeightedNodes | undefined =>
      row < nodeCount ? this.hanging.get(row) : more[row - nodeCount];
    const lengths = arena.integers(rowCount + 1);
    for (let row = 0; row < rowCount; row++) lengths[row + 1] = rowOf(row)?.nodes.length ?? 1;
    const shape = { rowCount, columnCount: nodeCount, height: 1, width: 1 };
    const matrix = withRowLengths(shape, lengths, arena);
    for (let row = 0; row < rowCount; row++) {
      const { nodes, weights } = rowOf(row) ?? { nodes: [row], weights: [1] };
      matrix.columns.set(nodes, matrix.rowStart[row]);
      matrix.values.set(weights, matrix.rowStart[row]);
    }
    return matrix;
  }
}

function multiplyInPlace(matrix: BlockMatrix, x: Float64Array): void {
  withArena((scratch) => {
    const product = scratch.reals(x.length);
    multiply(matrix, x, 'set', product);
    copy(product, x);
  });
}

/** The matrix, continued along its diagonal by the diagonal blocks of some of its nodes. */
function withDiagonalOf(matrix: SparseMatrix, repeated: number[], arena: Arena): SparseMatrix {
  const area = matrix.blockSize ** 2;
  const blocks = matrix.rowStart[matrix.nodes];
  const nodes = matrix.nodes + repeated.length;
  const rowStart = arena.integers(nodes + 1);
  const columns = arena.integers(blocks + repeated.length);
  const values = arena.reals(columns.length * area);
  rowStart.set(matrix.rowStart);
  columns.set(matrix.columns);
  values.set(matrix.values);
  const diagonal = diagonalBlocks(matrix, arena);
  repeated.forEach((node, index) => {
    rowStart[matrix.nodes + index + 1] = blocks + index + 1;
    columns[blocks + index] = matrix.nodes + index;
    values.set(diagonal.subarray(node * area, (node + 1) * area), (blocks + index) * area);
  });
  return { nodes, blockSize: matrix.blockSize, rowStart, columns, values };
}
