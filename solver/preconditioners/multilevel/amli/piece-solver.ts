// The inverse of a sum of pieces: D⁻¹ on the centres, plus G S⁻¹ Gᵀ. S is what is kept among the
// other new nodes, and G extends their values to the centres.
import type { Arena } from '../../../kernels/arena';
import { BlockList } from '../../../linalg/block-list';
import { asSparseMatrix, type BlockMatrix } from '../../../linalg/block-matrix';
import { cholesky } from '../../../linalg/cholesky/cholesky';
import { productWith, scaled, sumOf, through, transfersOf } from '../../../linalg/combinators';
import type { HeldNodes } from '../../../linalg/held-nodes';
import type { Operator } from '../../../linalg/operator';
import type { SparseMatrix } from '../../../linalg/sparse-matrix';
import { forEachBlock, indicesFrom, placesIn } from '../../../linalg/submatrix';
import { clear } from '../../../linalg/vectors';
import type { Level } from '../levels/level';
import { lineSweeps, traceLines } from '../smoothers/lines';
import { FORWARD } from '../smoothers/smoother';
import { plus, tabulate, times } from './dense';
import { eliminateCentre, type Piece } from './local-pivots';

export function pivotOfPieces(level: Level, pieces: Iterable<Piece>): Operator {
  const { arena } = level.layout;
  const { kept, extension, centres, scale } = assemblePieces(level, pieces);

  const inverse = chainSolver(kept, arena) ?? cholesky(kept, arena);
  const onOthers = through(transfersOf(extension, arena), inverse, arena);

  return scaled(sumOf([onOthers, productWith(centres)], arena), 1 / scale);
}

/** The matrices go by the level's rows. S is the identity on those that it does not concern. */
export function assemblePieces(
  level: Level,
  pieces: Iterable<Piece>,
): { kept: SparseMatrix; extension: BlockMatrix; centres: BlockMatrix; scale: number } {
  const { nodes: count, blockSize: size } = level.matrix;
  const shape = { rowCount: count, columnCount: count, height: size, width: size };
  const [kept, extension, centres] = [0, 1, 2].map(() => new BlockList(shape));
  const isOuter = new Uint8Array(count);
  const slots = placesIn(level.held.nodes, count);
  let scale = 1;
  for (const piece of pieces) {
    const { rows, groups } = piece;
    const { rest, centre } = eliminateCentre(withSupports(piece, level.held, slots));
    const last = rows[rows.length - 1];
    scale = Math.max(scale, piece.scale ?? 1);
    if (centre) centres.add(last, last, (i, j) => centre.inverse[i][j]);
    groups.forEach((group, a) => {
      isOuter[rows[a]] = 1;
      if (centre) extension.add(last, rows[a], (i, j) => centre.response[i][size * a + j]);
      groups.forEach((other, b) => {
        if (other === group) kept.add(rows[a], rows[b], (i, j) => rest[size * a + i][size * b + j]);
      });
    });
  }
  isOuter.forEach((is, row) => (is ? extension : kept).add(row, row, (i, j) => Number(i === j)));
  const { arena } = level.layout;
  return {
    kept: asSparseMatrix(kept.toMatrix(arena)),
    extension: extension.toMatrix(arena),
    centres: centres.toMatrix(arena),
    scale,
  };
}

/** Π A Π + α (I - Π). `slots` has each row's place among the held nodes, or -1. */
function withSupports(
  piece: Piece,
  { blockSize: size, projectors }: HeldNodes,
  slots: Int32Array,
): Piece {
  const { rows, matrix } = piece;
  if (rows.every((row) => slots[row] < 0)) return piece;
  const free = tabulate(matrix.length, matrix.length, (i, j) => {
    const slot = slots[rows[Math.floor(i / size)]];
    if (slot < 0 || Math.floor(i / size) !== Math.floor(j / size)) return Number(i === j);
    return projectors[size * (size * slot + (j % size)) + (i % size)];
  });
  const held = tabulate(matrix.length, matrix.length, (i, j) => Number(i === j) - free[i][j]);
  return { ...piece, matrix: plus(times(times(free, matrix), free), held, matrix[0][0]) };
}

/** Nothing if a row has more than two neighbours. */
export function chainSolver(matrix: SparseMatrix, arena: Arena): Operator | undefined {
  const { nodes, rowStart, blockSize } = matrix;
  if (rowStart.some((start, row) => row < nodes && rowStart[row + 1] - start > 3)) return undefined;
  const links = new Int32Array(2 * nodes).fill(-1);
  forEachBlock(matrix, (row, column) => {
    if (row !== column) links[2 * row + Number(links[2 * row] >= 0)] = column;
  });
  const chains = traceLines(links, indicesFrom(0, nodes));
  const sweep = lineSweeps(matrix, chains, indicesFrom(0, chains.start.length), arena);
  return {
    size: nodes * blockSize,
    apply(b, x) {
      clear(x);
      sweep(FORWARD, b, x);
    },
  };
}
