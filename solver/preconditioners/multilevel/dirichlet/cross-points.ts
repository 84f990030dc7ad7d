// The coarse part of the interface preconditioner of Bramble, Pasciak and Schatz.
import { withArena, type Arena } from '../../../kernels/arena';
import { BlockList } from '../../../linalg/block-list';
import { asSparseMatrix, multiply, transpose } from '../../../linalg/block-matrix';
import { cholesky } from '../../../linalg/cholesky/cholesky';
import { holdInMatrix, projectOnFree, type HeldNodes } from '../../../linalg/held-nodes';
import type { Operator } from '../../../linalg/operator';
import type { SparseMatrix } from '../../../linalg/sparse-matrix';
import { blockAt, forEachBlock, heldAmong, indicesFrom } from '../../../linalg/submatrix';
import { clear } from '../../../linalg/vectors';
import { DisjointSets } from '../../../mesh/disjoint-sets';
import type { Extension } from './extension';
import { Interface } from './interface';

/**
 * The method weighs the cross-points by their graph Laplacian. That knows nothing of rotations, of
 * absorption or of supports off the lines. Where these matter, the true energy takes its place.
 */
export function crossPointSolver(top: Extension, face: Interface): Operator {
  const { arena, nesting, held } = top.level.layout;
  const { lines, crossPoints } = face;
  if (crossPoints.length === 0) return { size: 0, apply: () => undefined };
  // The energy is much the same on each level that has all cross-points, and cheapest on the last.
  const depth = crossPoints.reduce(
    (least, node) => Math.min(least, nesting.depths[node]),
    nesting.last,
  );
  let extension = top;
  while (extension.inner && extension.level.depth < depth) extension = extension.inner;

  const heldPoints = heldAmong(held, crossPoints, arena);
  const inverse = withArena((scratch) => {
    const coarseFace = new Interface(extension.level, lines, crossPoints, scratch);
    const energy = energyOfShapes(extension, coarseFace, scratch);
    const laplacian = held.blockSize === 1 ? face.graphLaplacian() : undefined;
    const matrix = laplacian && canStandFor(laplacian, energy, heldPoints) ? laplacian : energy;
    holdInMatrix(matrix, heldPoints);
    return cholesky(matrix, arena);
  });
  return {
    size: inverse.size,
    apply(b, x) {
      projectOnFree(heldPoints, b);
      inverse.apply(b, x);
    },
  };
}

/** Each free point is tied to a held one, and is about as stiff as it should be. */
function canStandFor(laplacian: SparseMatrix, energy: SparseMatrix, held: HeldNodes): boolean {
  const parts = new DisjointSets(laplacian.nodes);
  forEachBlock(laplacian, (row, column) => parts.join(row, column));
  const heldParts = new Set(held.nodes.map((point) => parts.find(point)));
  return indicesFrom(0, laplacian.nodes).every((point) => {
    const [given, wanted] = [laplacian, energy].map(
      (matrix) => matrix.values[blockAt(matrix, point, point)],
    );
    const isAlike = given < 2 * wanted && wanted < 2 * given;
    return held.nodes.includes(point) || (isAlike && heldParts.has(parts.find(point)));
  });
}

/** Qᵀ Xᵀ A X Q, a column at a time. */
function energyOfShapes(
  extension: Extension,
  { shapes, spreading }: Interface,
  arena: Arena,
): SparseMatrix {
  const { level } = extension;
  const size = level.matrix.blockSize;
  const points = shapes.columnCount;
  const [summing, restriction] = [transpose(spreading, arena), transpose(shapes, arena)];
  const [unit, byRows] = [arena.reals(size * points), arena.reals(size * shapes.rowCount)];
  const [local, extended] = [arena.reals(level.size), arena.reals(level.size)];
  const columnOf = (unknown: number): Float64Array => {
    clear(unit);
    unit[unknown] = 1;
    multiply(shapes, unit, 'set', byRows);
    multiply(spreading, byRows, 'set', local);
    extension.extend(local, extended);
    level.operator.apply(extended, local);
    extension.condense(local, extended);
    multiply(summing, extended, 'set', byRows);
    multiply(restriction, byRows, 'set', unit);
    return unit.slice();
  };

  const list = new BlockList({ rowCount: points, columnCount: points, height: size, width: size });
  for (let point = 0; point < points; point++) {
    const columns = Array.from({ length: size }, (_, j) => columnOf(size * point + j));
    for (let row = 0; row <= point; row++) {
      const isZero = columns.every((column) =>
        column.subarray(size * row, size * (row + 1)).every((x) => x === 0),
      );
      if (isZero) continue;
      list.add(row, point, (i, j) => columns[j][size * row + i]);
      if (row < point) list.add(point, row, (j, i) => columns[j][size * row + i]);
    }
  }
  return asSparseMatrix(list.toMatrix(arena));
}
