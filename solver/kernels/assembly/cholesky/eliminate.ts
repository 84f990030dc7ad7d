// Left-looking elimination: a panel collects its part of the matrix and the updates of the panels
// before it. Each entry sums them in the same order, however the rows are shared among threads.
import { Integers, Reals } from '../pointers';
import { lowerBound } from '../sparse/sorted';
import { factorSquare, solveRows, subtractTile } from './dense';
import { Factor, firstUnknownOf, rowCountOf, rowsOf, strideOf, valuesOf, widthOf } from './factor';

@unmanaged
export class Elimination {
  factor: Factor;
  /** The factor whose transpose multiplies it: itself, unless the matrix is not symmetric. */
  partner: Factor;
  matrixRowStart: Integers;
  matrixColumns: Integers;
  matrixValues: Reals;
  /** For each panel, those that update it. */
  sourceStart: Integers;
  sources: Integers;
  /** For each thread: an entry for each node, then two for each unknown. */
  scratch: Integers;
  nodes: i32;
}

/** A branch is a pair of a first and an end panel that no other panel updates. */
export function eliminateBranches(
  first: i32,
  end: i32,
  thread: i32,
  job: Elimination,
  branches: Integers,
): void {
  const factor = job.factor;
  for (let branch = first; branch < end; branch++) {
    for (let panel = branches[2 * branch]; panel < branches[2 * branch + 1]; panel++) {
      const rows = rowCountOf(factor, panel);
      collectPanelRows(0, rows, thread, job, panel);
      factorPanelTop(factor, panel);
      solvePanelRows(0, factor.blockSize * rows - widthOf(factor, panel), thread, factor, panel);
    }
  }
}

export function collectPanelRows(
  first: i32,
  end: i32,
  thread: i32,
  job: Elimination,
  panel: i32,
): void {
  const factor = job.factor;
  const rows = rowsOf(factor, panel);
  const rowOffsets = job.scratch.from(thread * job.nodes * (1 + 2 * factor.blockSize));
  const nodeStride = factor.blockSize * strideOf(factor, panel);
  for (let k = first; k < end; k++) rowOffsets[rows[k]] = k * nodeStride;

  copyFromMatrix(job, panel, rows[first], rows[end - 1], rowOffsets);
  for (let k = job.sourceStart[panel]; k < job.sourceStart[panel + 1]; k++) {
    subtractUpdate(job, job.sources[k], panel, rows[first], rows[end - 1], rowOffsets);
  }
}

function copyFromMatrix(
  job: Elimination,
  panel: i32,
  lowest: i32,
  highest: i32,
  rowOffsets: Integers,
): void {
  const factor = job.factor;
  const structure = factor.structure;
  const size = factor.blockSize;
  const stride = strideOf(factor, panel);
  const first = structure.panelStart[panel];
  for (let place = first; place < structure.panelStart[panel + 1]; place++) {
    const node = structure.order[place];
    const columns = valuesOf(factor, panel).from(size * (place - first));
    for (let k = job.matrixRowStart[node]; k < job.matrixRowStart[node + 1]; k++) {
      const row = structure.places[job.matrixColumns[k]];
      if (row < lowest || row > highest) continue;
      // The block lies in the node's row, so its columns are the rows wanted here.
      const block = job.matrixValues.from(size * size * k);
      const target = columns.from(rowOffsets[row]);
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) target[stride * i + j] = block[size * i + j];
      }
    }
  }
}

/** Subtracts what `source` adds to the rows of `panel` from the node `lowest` to `highest`. */
function subtractUpdate(
  job: Elimination,
  source: i32,
  panel: i32,
  lowest: i32,
  highest: i32,
  rowOffsets: Integers,
): void {
  const factor = job.factor;
  const size = factor.blockSize;
  const rows = rowsOf(factor, source);
  const count = rowCountOf(factor, source);
  const firstNode = factor.structure.panelStart[panel];
  const firstColumn = lowerBound(rows, 0, count, firstNode);
  const firstRow = lowest == firstNode ? firstColumn : lowerBound(rows, firstColumn, count, lowest);

  const targetStride = strideOf(factor, panel);
  const targetRows = rowOffsets.from(job.nodes);
  let height = 0;
  for (let k = firstRow; k < count && rows[k] <= highest; k++) {
    for (let i = 0; i < size; i++) targetRows[height++] = rowOffsets[rows[k]] + i * targetStride;
  }
  if (height == 0) return;

  const endNode = factor.structure.panelStart[panel + 1];
  const targetColumns = targetRows.from(height);
  let width = 0;
  for (let k = firstColumn; k < count && rows[k] < endNode; k++) {
    for (let j = 0; j < size; j++) targetColumns[width++] = size * (rows[k] - firstNode) + j;
  }

  const stride = strideOf(factor, source);
  const left = valuesOf(factor, source).from(stride * size * firstRow);
  const right = valuesOf(job.partner, source).from(stride * size * firstColumn);
  const target = valuesOf(factor, panel);
  for (let i = 0; i < height; i += 4) {
    const upToDiagonal = min(width, size * (firstRow - firstColumn) + i + 4);
    for (let j = 0; j < upToDiagonal; j += 2) {
      const a = left.from(stride * i);
      const b = right.from(stride * j);
      subtractTile(
        a,
        b,
        stride,
        target,
        targetRows.from(i),
        height - i,
        targetColumns.from(j),
        width - j,
      );
    }
  }
}

export function factorPanelTop(factor: Factor, panel: i32): void {
  const reciprocals = factor.reciprocals.from(firstUnknownOf(factor, panel));
  factorSquare(
    valuesOf(factor, panel),
    widthOf(factor, panel),
    strideOf(factor, panel),
    reciprocals,
  );
}

/** The rows count in unknowns, from below the top square. */
export function solvePanelRows(
  first: i32,
  end: i32,
  _thread: i32,
  factor: Factor,
  panel: i32,
): void {
  const width = widthOf(factor, panel);
  const stride = strideOf(factor, panel);
  const values = valuesOf(factor, panel);
  const reciprocals = factor.reciprocals.from(firstUnknownOf(factor, panel));
  solveRows(values, reciprocals, width, stride, values.from(stride * (width + first)), end - first);
}
