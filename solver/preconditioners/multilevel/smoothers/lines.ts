// Chains of linked rows, and Gauss-Seidel sweeps that solve for a whole chain at once.
import { withArena, type Arena } from '../../../kernels/arena';
import { parallelKernel } from '../../../kernels/kernel';
import { asBlockMatrix, matrixRecord, withRowLengths } from '../../../linalg/block-matrix';
import type { BlockMatrix } from '../../../linalg/block-matrix';
import { NotPositiveDefinite } from '../../../linalg/cholesky/cholesky';
import { diagonalBlocks, type SparseMatrix } from '../../../linalg/sparse-matrix';
import { blockAt, gatherBlocks, placesIn } from '../../../linalg/submatrix';
import { IntList } from '../../../mesh/growth';
import { grainFor } from '../levels/selection';
import { factorise } from './factor';
import type { Smoother } from './smoother';

const sweepLines =
  parallelKernel<[lines: Int32Array, direction: number, b: Float64Array, x: Float64Array]>(
    'sweepLines',
  );

/** Line n has the rows `rows[start[n]]` up to `rows[start[n + 1] - 1]`. */
export interface Lines {
  start: Int32Array;
  rows: Int32Array;
}

/**
 * The points, open chains and closed loops among some rows, in the order of their first rows.
 * `links` has two entries a row: the rows that it is linked to, both ways, or -1.
 */
export function traceLines(links: Int32Array, among: Int32Array): Lines {
  const [start, rows] = [new IntList(), new IntList()];
  const isTraced = new Uint8Array(links.length / 2);
  const beyond = (row: number, from: number): number =>
    links[2 * row] === from ? links[2 * row + 1] : links[2 * row];
  for (const seed of among) {
    if (isTraced[seed]) continue;
    let [end, from] = [seed, -1];
    for (let next = beyond(end, from); next >= 0 && next !== seed; next = beyond(end, from)) {
      [end, from] = [next, end];
    }
    start.push(rows.length);
    for (let [row, before] = [end, -1]; row >= 0 && !isTraced[row];) {
      isTraced[row] = 1;
      rows.push(row);
      [row, before] = [beyond(row, before), row];
    }
  }
  start.push(rows.length);
  return { start: start.toArray(), rows: rows.toArray() };
}

/** The lines from `groupStart[n]` up to `groupStart[n + 1]` must not be coupled to any others. */
export function lineSweeps(
  matrix: SparseMatrix,
  lines: Lines,
  groupStart: Int32Array,
  arena: Arena,
): Smoother {
  const { rows } = lines;
  const area = matrix.blockSize ** 2;
  const lower = lowerWithFill(matrix, lines, arena);
  const inverses = arena.reals(area * rows.length);
  withArena((scratch) => {
    const all = diagonalBlocks(matrix, scratch);
    const diagonal = gatherBlocks(all, area, rows, scratch.reals(inverses.length));
    const failed = factorise(lower, diagonal, inverses);
    if (failed >= 0) throw new NotPositiveDefinite(rows[failed]);
  });
  const record = arena.record({
    groupStart: arena.copyOfIntegers(groupStart),
    lineStart: arena.copyOfIntegers(lines.start),
    rows: arena.copyOfIntegers(rows),
    matrix: matrixRecord(asBlockMatrix(matrix), arena),
    lower: matrixRecord(lower, arena),
    inverses,
    defect: arena.reals(matrix.blockSize * rows.length),
    correction: arena.reals(matrix.blockSize * rows.length),
  });
  const groups = groupStart.length - 1;
  const grain = grainFor(groups, rows.length);
  return (direction, b, x) => void sweepLines(groups, grain, record, direction, b, x);
}

/** The blocks within each line, with room for what elimination from its end fills in. */
function lowerWithFill(matrix: SparseMatrix, { start, rows }: Lines, arena: Arena): BlockMatrix {
  const places = placesIn(rows, matrix.nodes);
  const lengths = arena.integers(rows.length + 1);
  /** From the last block to the first. */
  const columns = new IntList();
  const inherited = new Map<number, number[]>();
  for (let line = start.length - 2; line >= 0; line--) {
    for (let place = start[line + 1] - 1; place >= start[line]; place--) {
      const earlier = inherited.get(place) ?? [];
      inherited.delete(place);
      for (let k = matrix.rowStart[rows[place]]; k < matrix.rowStart[rows[place] + 1]; k++) {
        const other = places[matrix.columns[k]];
        if (other >= start[line] && other < place && !earlier.includes(other)) earlier.push(other);
      }
      earlier.sort((a, b) => b - a).forEach((other) => columns.push(other));
      lengths[place + 1] = earlier.length;
      if (earlier.length < 2) continue;
      const [heir, ...fill] = earlier;
      inherited.set(heir, [...new Set([...(inherited.get(heir) ?? []), ...fill])]);
    }
  }
  const size = matrix.blockSize;
  const shape = { rowCount: rows.length, columnCount: rows.length, height: size, width: size };
  const lower = withRowLengths(shape, lengths, arena);
  lower.columns.set(columns.toArray().reverse());
  for (let place = 0; place < rows.length; place++) {
    for (let k = lower.rowStart[place]; k < lower.rowStart[place + 1]; k++) {
      const block = blockAt(matrix, rows[place], rows[lower.columns[k]]);
      for (let entry = 0; entry < size ** 2 && block >= 0; entry++) {
        lower.values[size ** 2 * k + entry] = matrix.values[size ** 2 * block + entry];
      }
    }
  }
  return lower;
}
