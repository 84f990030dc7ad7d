// Gauss-Seidel with exact solves on each coupling edge or face (Jung 1995, remark 3.1) and, inside
// the subdomains, on each line of strongly coupled nodes.
import { choleskyAmong } from '../../../linalg/cholesky/cholesky';
import type { SparseMatrix } from '../../../linalg/sparse-matrix';
import { blockAt, forEachBlock, indicesFrom } from '../../../linalg/submatrix';
import type { Level } from '../levels/level';
import { Selection } from '../levels/selection';
import { inStages, pieceMatrix, type StageSolver } from './gauss-seidel';
import { lineSweeps, traceLines, type Lines } from './lines';
import type { Smoother } from './smoother';

/** Of |a_ij| / √(a_ii a_jj). The five-point stencil reaches it at an anisotropy of 3. */
const STRONG = 0.375;
/** A line is cut where it touches itself further back, which would fill its factor. */
const WIDEST_BAND = 4;

export function lineSmoother(level: Level): Smoother {
  const selection = new Selection(level, 'all');
  return inStages(selection, exactOnPieces(selection), alongStrongLines(level));
}

function exactOnPieces(selection: Selection): StageSolver {
  const { arena } = selection.level.layout;
  const matrix = pieceMatrix(selection);
  const inverses = new Map(
    selection.stages.map((stage) => {
      const rows = indicesFrom(stage.pieces[0], stage.pieces[stage.pieces.length - 1]);
      return [stage, choleskyAmong(matrix, rows, arena)];
    }),
  );
  return (stage, _direction, defect, correction) => {
    const first = matrix.blockSize * stage.pieces[0];
    inverses.get(stage)?.apply(defect.subarray(first), correction.subarray(first));
  };
}

function alongStrongLines(level: Level): Smoother {
  const { matrix, copies, layout } = level;
  const isInterior = (copy: number): boolean => !level.isShared(copies.rows[copy]);
  const traced = traceLines(strongLinks(matrix, isInterior), copies.all().filter(isInterior));
  const lines = cutToBands(traced, matrix);
  const groupStart = new Int32Array(layout.ownership.subdomains + 1);
  for (const first of lines.start.subarray(0, -1))
    groupStart[copies.subdomains[lines.rows[first]] + 1]++;
  for (let group = 1; group < groupStart.length; group++)
    groupStart[group] += groupStart[group - 1];
  return lineSweeps(matrix, lines, groupStart, layout.arena);
}

/** Two rows are linked if each is among the two that the other is most strongly coupled to. */
function strongLinks(matrix: SparseMatrix, isTaken: (row: number) => boolean): Int32Array {
  const area = matrix.blockSize ** 2;
  const sizeOf = (block: number): number => {
    let squares = 0;
    for (let entry = 0; entry < area; entry++) squares += matrix.values[area * block + entry] ** 2;
    return Math.sqrt(squares);
  };
  const diagonal = new Float64Array(matrix.nodes).map((_, row) =>
    isTaken(row) ? sizeOf(blockAt(matrix, row, row)) : Infinity,
  );
  const wishes = new Int32Array(2 * matrix.nodes).fill(-1);
  const strengths = new Float64Array(2 * matrix.nodes).fill(STRONG);
  forEachBlock(matrix, (row, column, block) => {
    const strength = sizeOf(block) / Math.sqrt(diagonal[row] * diagonal[column]);
    const weaker = 2 * row + Number(strengths[2 * row + 1] < strengths[2 * row]);
    if (row === column || !(strength > strengths[weaker])) return;
    strengths[weaker] = strength;
    wishes[weaker] = column;
  });
  return wishes.map((other, slot) => {
    const row = slot >> 1;
    return other >= 0 && (wishes[2 * other] === row || wishes[2 * other + 1] === row) ? other : -1;
  });
}

function cutToBands({ start, rows }: Lines, matrix: SparseMatrix): Lines {
  const places = new Int32Array(matrix.nodes).fill(-1);
  const starts: number[] = [];
  for (let line = 0; line + 1 < start.length; line++) {
    let first = start[line];
    starts.push(first);
    for (let place = first; place < start[line + 1]; place++) {
      const row = rows[place];
      places[row] = place;
      for (let k = matrix.rowStart[row]; k < matrix.rowStart[row + 1]; k++) {
        const other = places[matrix.columns[k]];
        if (other >= first && other < place - WIDEST_BAND) starts.push((first = place));
      }
    }
  }
  return { start: Int32Array.from([...starts, rows.length]), rows };
}
