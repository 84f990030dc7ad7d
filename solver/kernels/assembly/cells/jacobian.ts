// The matrix of a scalar form that need not be symmetric, or that is linearised at a field.
import { Integers, Reals } from '../pointers';
import { lowerBound } from '../sparse/sorted';
import { CellLoop, evaluateBatch } from './batch';
import { LANES, register, stridedSum, weightedSum } from './lanes';

/** For each node a row of each kind, at each point. A kind is the value or a derivative. */
@unmanaged
export class Jacobian {
  testKinds: i32;
  testRows: Reals;
  trialKinds: i32;
  trialRows: Reals;
  rowStart: Integers;
  columns: Integers;
  entries: Reals;
}

/** Outputs: for each trial kind, what multiplies each test kind. Chunks are as for other matrices. */
export function addCellJacobians(
  chunk: i32,
  _end: i32,
  thread: i32,
  loop: CellLoop,
  chunks: Integers,
  job: Jacobian,
  values: Reals,
): void {
  const registers = loop.registersOf(thread);
  const chunkEnd = chunks[2 * chunk + 1];
  for (let batch = chunks[2 * chunk]; batch < chunkEnd; batch += LANES) {
    const count = min(LANES, chunkEnd - batch);
    evaluateBatch(loop, registers, values, batch, count);
    for (let trial = 0; trial < loop.nodeCount; trial++) {
      addColumn(loop, job, registers, trial, batch, count);
    }
  }
}

function addColumn(
  loop: CellLoop,
  job: Jacobian,
  registers: Reals,
  trial: i32,
  batch: i32,
  count: i32,
): void {
  const points = loop.pointCount;
  const width = job.testKinds * points;
  const responses = loop.spare(registers);
  const trialRow = job.trialRows.from(trial * job.trialKinds * points);
  for (let slot = 0; slot < width; slot++) {
    const outputs = register(loop.output(registers, 0), slot);
    const weights = trialRow.from(slot % points);
    stridedSum(register(responses, slot), weights, points, outputs, width, job.trialKinds);
  }

  const entries = register(responses, width);
  for (let test = 0; test < loop.nodeCount; test++) {
    weightedSum(entries, job.testRows.from(test * width), responses, width);
    for (let lane = 0; lane < count; lane++) {
      const nodes = loop.nodesOf(batch + lane);
      const row = nodes[test];
      const index = lowerBound(job.columns, job.rowStart[row], job.rowStart[row + 1], nodes[trial]);
      job.entries[index] += entries[lane];
    }
  }
}
