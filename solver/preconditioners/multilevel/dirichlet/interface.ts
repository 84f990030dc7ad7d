import type { Arena } from '../../../kernels/arena';
import { BlockList } from '../../../linalg/block-list';
import { asSparseMatrix, type BlockMatrix } from '../../../linalg/block-matrix';
import type { SparseMatrix } from '../../../linalg/sparse-matrix';
import { blockAt, indicesFrom, picking, placesIn } from '../../../linalg/submatrix';
import type { Level } from '../levels/level';
import type { InterfaceLine } from './interface-lines';

/** The shared rows of one level of a plane body, as lines and cross-points. They are its first rows. */
export class Interface {
  /** From the cross-points to the rows, and from those to their copies. */
  readonly shapes: BlockMatrix;
  readonly spreading: BlockMatrix;
  private readonly count: number;
  private readonly rowsOfLines: number[][];

  constructor(
    private readonly level: Level,
    readonly lines: InterfaceLine[],
    readonly crossPoints: Int32Array,
    private readonly arena: Arena,
  ) {
    const nodeCount = level.layout.nesting.depths.length;
    const [rowOf, pointOf] = [placesIn(level.nodes, nodeCount), placesIn(crossPoints, nodeCount)];
    this.count = level.nodes.filter((_, row) => level.isShared(row)).length;
    this.rowsOfLines = lines.map(({ nodes }) =>
      nodes.map((node) => rowOf[node]).filter((row) => row >= 0),
    );

    const shapes = this.weights(crossPoints.length);
    crossPoints.forEach((node, point) => shapes.add(rowOf[node], point, () => 1));
    for (const { nodes, positions, ends } of lines) {
      nodes.forEach((node, at) =>
        ends.forEach((end, side) => {
          if (rowOf[node] < 0 || pointOf[end] < 0) return;
          shapes.add(rowOf[node], pointOf[end], () => (side ? positions[at] : 1 - positions[at]));
        }),
      );
    }
    this.shapes = shapes.toMatrix(arena);
    const sources = level.copies.rows.map((row) => (row < this.count ? row : -1));
    this.spreading = picking(sources, this.count, arena);
  }

  /**
   * For a line of n nodes F diag(1 / (2 a sin(k π / (2n + 2)))) F, with the sine transform F. The sum
   * a of the coefficients on its two sides is half the mean diagonal entry.
   */
  lineInverses(): BlockMatrix {
    const inverses = this.weights(this.count);
    for (const rows of this.rowsOfLines) {
      const angle = Math.PI / (rows.length + 1);
      const a = this.meanDiagonal(rows) / 2;
      // sin(i k θ) sin(j k θ) is half of cos((i - j) k θ) - cos((i + j) k θ).
      const cosineSums = Array.from(indicesFrom(0, 2 * rows.length + 1), (m) =>
        rows.reduce(
          (sum, _, k) => sum + Math.cos(m * (k + 1) * angle) / Math.sin(((k + 1) * angle) / 2),
          0,
        ),
      );
      const factor = 1 / (2 * a * (rows.length + 1));
      rows.forEach((row, i) =>
        rows.forEach((column, j) =>
          inverses.add(
            row,
            column,
            () => factor * (cosineSums[Math.abs(i - j)] - cosineSums[i + j + 2]),
          ),
        ),
      );
    }
    return inverses.toMatrix(this.arena);
  }

  /** Of a scalar problem: each line ties its two ends with the mean of the coefficients beside it. */
  graphLaplacian(): SparseMatrix {
    const count = this.crossPoints.length;
    const laplacian = new BlockList({ rowCount: count, columnCount: count, height: 1, width: 1 });
    for (let point = 0; point < count; point++) laplacian.add(point, point, () => 0);
    this.lines.forEach(({ ends }, line) => {
      const [a, b] = ends.map((end) => this.crossPoints.indexOf(end));
      const rows = this.rowsOfLines[line];
      if (a < 0 || b < 0 || a === b || rows.length === 0) return;
      const weight = this.meanDiagonal(rows) / 4;
      for (const row of [a, b]) {
        for (const column of [a, b])
          laplacian.add(row, column, () => (row === column ? weight : -weight));
      }
    });
    return asSparseMatrix(laplacian.toMatrix(this.arena));
  }

  private meanDiagonal(rows: number[]): number {
    const { assembled } = this.level;
    const size = assembled.blockSize;
    let sum = 0;
    for (const row of rows) {
      const first = size ** 2 * blockAt(assembled, row, row);
      for (let i = 0; i < size; i++) sum += assembled.values[first + (size + 1) * i];
    }
    return sum / (size * rows.length);
  }

  private weights(columnCount: number): BlockList {
    return new BlockList({ rowCount: this.count, columnCount, height: 1, width: 1 });
  }
}
