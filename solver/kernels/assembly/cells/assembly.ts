// Kernels that test a tape's outputs with the basis and add them into vectors and matrices.
// Each call serves one of `chunks`: pairs of positions in the list of cells, which share no node.
import { Integers, Reals } from '../pointers';
import { CellLoop, evaluateBatch } from './batch';
import { LANES, register, stridedSum, weightedSum } from './lanes';
import { addToMatrix, addToVector, Blocks, Matrix } from './scatter';

@unmanaged
export class TestBasis {
  components: i32;
  /** How many of the reference derivatives and the value the form uses. */
  kinds: i32;
  /** For each node a row: each kind, at each point. */
  rows: Reals;
  /**
   * For the matrix of a form whose coefficients are the same all over a cell, or else 0. For each
   * trial node and each test node up to it: the integrals of each kind times each kind.
   */
  pairRows: Reals;
}

/** Outputs: for each component, what multiplies each kind of its test function. */
export function addCellVectors(
  chunk: i32,
  _end: i32,
  thread: i32,
  loop: CellLoop,
  chunks: Integers,
  basis: TestBasis,
  values: Reals,
  result: Reals,
): void {
  const registers = loop.registersOf(thread);
  const chunkEnd = chunks[2 * chunk + 1];
  for (let batch = chunks[2 * chunk]; batch < chunkEnd; batch += LANES) {
    const count = min(LANES, chunkEnd - batch);
    evaluateBatch(loop, registers, values, batch, count);
    testOutputs(loop, basis, registers);
    const entries = loop.spare(registers);
    for (let lane = 0; lane < count; lane++) {
      const nodes = loop.nodesOf(batch + lane);
      addToVector(entries.from(lane), nodes, loop.nodeCount, basis.components, result);
    }
  }
}

/** Fills the spare registers: for each node, each component. */
function testOutputs(loop: CellLoop, basis: TestBasis, registers: Reals): void {
  const components = basis.components;
  const width = basis.kinds * loop.pointCount;
  const outputs = loop.output(registers, 0);
  const entries = loop.spare(registers);
  for (let node = 0; node < loop.nodeCount; node++) {
    const row = basis.rows.from(node * width);
    for (let component = 0; component < components; component++) {
      const entry = register(entries, node * components + component);
      weightedSum(entry, row, register(outputs, component * width), width);
    }
  }
}

/**
 * Adds the matrix of a symmetric form, or with `isDiagonal` just its diagonal blocks, one a node.
 * Outputs: for each trial component and kind, all that `addCellVectors` takes. With `pairRows`:
 * for each trial and test component, what multiplies each trial and test kind.
 */
export function addCellMatrices(
  chunk: i32,
  _end: i32,
  thread: i32,
  loop: CellLoop,
  chunks: Integers,
  basis: TestBasis,
  matrix: Matrix,
  isDiagonal: bool,
): void {
  const registers = loop.registersOf(thread);
  const chunkEnd = chunks[2 * chunk + 1];
  for (let batch = chunks[2 * chunk]; batch < chunkEnd; batch += LANES) {
    const count = min(LANES, chunkEnd - batch);
    evaluateBatch(loop, registers, matrix.values, batch, count);
    addBatchMatrices(loop, basis, registers, batch, count, matrix, isDiagonal);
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
  const size = basis.components;
  const blocks = loop.spare(registers);
  for (let trial = 0; trial < loop.nodeCount; trial++) {
    const firstTest = isDiagonal ? trial : 0;
    if (changetype<usize>(basis.pairRows) != 0) {
      contractWithPairs(loop, basis, registers, trial, firstTest);
    } else integrateAtPoints(loop, basis, registers, trial, firstTest);

    for (let lane = 0; lane < count; lane++) {
      const nodes = loop.nodesOf(batch + lane);
      if (!isDiagonal) addToMatrix(blocks.from(lane), nodes, trial, size, matrix);
      else
        Blocks.add(matrix.values.from(nodes[trial] * size * size), blocks.from(lane), size, false);
    }
  }
}

/** Fills the spare registers with a trial node's blocks for the test nodes from `firstTest` up to it. */
function contractWithPairs(
  loop: CellLoop,
  basis: TestBasis,
  registers: Reals,
  trial: i32,
  firstTest: i32,
): void {
  const area = basis.components * basis.components;
  const width = basis.kinds * basis.kinds;
  const outputs = loop.output(registers, 0);
  for (let test = firstTest; test <= trial; test++) {
    const row = basis.pairRows.from((((trial * (trial + 1)) >> 1) + test) * width);
    const block = register(loop.spare(registers), (test - firstTest) * area);
    for (let entry = 0; entry < area; entry++) {
      weightedSum(register(block, entry), row, register(outputs, entry * width), width);
    }
  }
}

/** The same for any form, by quadrature. */
function integrateAtPoints(
  loop: CellLoop,
  basis: TestBasis,
  registers: Reals,
  trial: i32,
  firstTest: i32,
): void {
  const area = basis.components * basis.components;
  const width = basis.kinds * loop.pointCount;
  const responses = register(loop.spare(registers), loop.nodeCount * area);
  respondToTrialFunction(loop, basis, registers, trial, responses);
  for (let test = firstTest; test <= trial; test++) {
    const row = basis.rows.from(test * width);
    const block = register(loop.spare(registers), (test - firstTest) * area);
    for (let entry = 0; entry < area; entry++) {
      weightedSum(register(block, entry), row, register(responses, entry * width), width);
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
