// Kernels that test a tape's outputs with the basis and add them into vectors and matrices.
// `first` and `end` count chunks, pairs of positions in the list of cells, that share no node.
import { Integers, Reals } from '../pointers';
import { CellLoop, evaluateBatch } from './batch';
import { LANES, register, stridedSum, weightedSum } from './lanes';

@unmanaged
export class TestBasis {
  components: i32;
  /** How many of the reference derivatives and the value the form uses. */
  kinds: i32;
  /** For each node a row: each kind, at each point. */
  rows: Reals;
}

@unmanaged
export class Matrix {
  rowStart: Integers;
  columns: Integers;
  values: Reals;
}

/** Outputs: for each component, what multiplies each kind of its test function. */
export function addCellVectors(
  first: i32,
  end: i32,
  thread: i32,
  loop: CellLoop,
  chunks: Integers,
  basis: TestBasis,
  values: Reals,
  result: Reals,
): void {
  const registers = loop.registersOf(thread);
  for (let chunk = first; chunk < end; chunk++) {
    const chunkEnd = chunks[2 * chunk + 1];
    for (let batch = chunks[2 * chunk]; batch < chunkEnd; batch += LANES) {
      const count = min(LANES, chunkEnd - batch);
      evaluateBatch(loop, registers, values, batch, count);
      for (let component = 0; component < basis.components; component++) {
        testComponent(loop, basis, registers, component);
        scatter(
          loop,
          loop.spare(registers),
          batch,
          count,
          result.from(component),
          basis.components,
        );
      }
    }
  }
}

function testComponent(loop: CellLoop, basis: TestBasis, registers: Reals, component: i32): void {
  const width = basis.kinds * loop.pointCount;
  const outputs = loop.output(registers, component * basis.kinds);
  const entries = loop.spare(registers);
  for (let node = 0; node < loop.nodeCount; node++) {
    weightedSum(register(entries, node), basis.rows.from(node * width), outputs, width);
  }
}

function scatter(
  loop: CellLoop,
  entries: Reals,
  batch: i32,
  count: i32,
  result: Reals,
  stride: i32,
): void {
  const nodeCount = loop.nodeCount;
  for (let lane = 0; lane < count; lane++) {
    const nodes = loop.nodesOf(batch + lane);
    for (let node = 0; node < nodeCount; node++) {
      result[nodes[node] * stride] += entries[node * LANES + lane];
    }
  }
}

/**
 * Adds the matrix of a symmetric form, or with `isDiagonal` just its diagonal blocks, one a node.
 * Outputs: for each trial component and kind, all that `addCellVectors` takes.
 */
export function addCellMatrices(
  first: i32,
  end: i32,
  thread: i32,
  loop: CellLoop,
  chunks: Integers,
  basis: TestBasis,
  matrix: Matrix,
  isDiagonal: bool,
): void {
  const registers = loop.registersOf(thread);
  for (let chunk = first; chunk < end; chunk++) {
    const chunkEnd = chunks[2 * chunk + 1];
    for (let batch = chunks[2 * chunk]; batch < chunkEnd; batch += LANES) {
      const count = min(LANES, chunkEnd - batch);
      evaluateBatch(loop, registers, matrix.values, batch, count);
      addBatchMatrices(loop, basis, registers, batch, count, matrix, isDiagonal);
    }
  }
}

function addBatchMatrices(
  loop: CellLoop,
  basis: TestBasis,
  registers: Reals,
  batch: i32,
  count: i32,
  matrix: Matrix,
  isDiagonal: bool,
): void {
  const width = basis.kinds * loop.pointCount;
  const blockEntries = basis.components * basis.components;
  const responses = loop.spare(registers);
  const block = register(responses, blockEntries * width);
  for (let trial = 0; trial < loop.nodeCount; trial++) {
    respondToTrialFunction(loop, basis, registers, trial, responses);
    for (let test = isDiagonal ? trial : 0; test <= trial; test++) {
      for (let entry = 0; entry < blockEntries; entry++) {
        const response = register(responses, entry * width);
        weightedSum(register(block, entry), basis.rows.from(test * width), response, width);
      }
      for (let lane = 0; lane < count; lane++) {
        const nodes = loop.nodesOf(batch + lane);
        const entries = block.from(lane);
        const row = nodes[test];
        const column = nodes[trial];
        const index = isDiagonal ? row : findBlock(matrix, row, column);
        addBlock(matrix.values.from(index * blockEntries), entries, basis.components, false);
        if (test === trial) continue;
        const mirrored = findBlock(matrix, column, row);
        addBlock(matrix.values.from(mirrored * blockEntries), entries, basis.components, true);
      }
    }
  }
}

/** What the form makes of one basis function, along each component, at each point. */
function respondToTrialFunction(
  loop: CellLoop,
  basis: TestBasis,
  registers: Reals,
  trial: i32,
  responses: Reals,
): void {
  const kinds = basis.kinds;
  const points = loop.pointCount;
  const perTrialKind = basis.components * kinds * points;
  const row = basis.rows.from(trial * kinds * points);
  for (let component = 0; component < basis.components; component++) {
    const outputs = register(loop.output(registers, 0), component * kinds * perTrialKind);
    const targets = register(responses, component * perTrialKind);
    for (let first = 0; first < perTrialKind; first += points) {
      for (let point = 0; point < points; point++) {
        const sources = register(outputs, first + point);
        stridedSum(
          register(targets, first + point),
          row.from(point),
          points,
          sources,
          perTrialKind,
          kinds,
        );
      }
    }
  }
}

function findBlock(matrix: Matrix, row: i32, column: i32): i32 {
  const columns = matrix.columns;
  let index = matrix.rowStart[row];
  for (let length = matrix.rowStart[row + 1] - index; length > 1;) {
    const half = length >> 1;
    index += select<i32>(half, 0, columns[index + half] <= column);
    length -= half;
  }
  return index;
}

function addBlock(target: Reals, entries: Reals, size: i32, isTransposed: bool): void {
  for (let column = 0; column < size; column++) {
    for (let row = 0; row < size; row++) {
      const entry = isTransposed ? row * size + column : column * size + row;
      target[column * size + row] += entries[entry * LANES];
    }
  }
}
