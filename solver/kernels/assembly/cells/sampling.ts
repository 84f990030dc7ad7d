// Kernels that read a tape's outputs. `first` and `end` are positions in the loop's list of cells.
import { Integers, Reals } from '../pointers';
import { CellLoop, evaluateBatch } from './batch';
import { LANES } from './lanes';

/** Writes every output at every point of every cell, in that order from fastest to slowest. */
export function sampleCells(
  first: i32,
  end: i32,
  thread: i32,
  loop: CellLoop,
  values: Reals,
  result: Reals,
): void {
  const registers = loop.registersOf(thread);
  for (let batch = first; batch < end; batch += LANES) {
    const count = min(LANES, end - batch);
    evaluateBatch(loop, registers, values, batch, count);
    for (let lane = 0; lane < count; lane++) {
      for (let point = 0; point < loop.pointCount; point++) {
        const target = result.from(((batch + lane) * loop.pointCount + point) * loop.outputCount);
        for (let output = 0; output < loop.outputCount; output++) {
          target[output] = loop.output(registers, output)[point * LANES + lane];
        }
      }
    }
  }
}

/** Writes for each cell the sum of the one output over the points, or else its maximum. */
export function reduceCells(
  first: i32,
  end: i32,
  thread: i32,
  loop: CellLoop,
  values: Reals,
  takesMaximum: bool,
  result: Reals,
): void {
  const registers = loop.registersOf(thread);
  const outputs = loop.output(registers, 0);
  for (let batch = first; batch < end; batch += LANES) {
    const count = min(LANES, end - batch);
    evaluateBatch(loop, registers, values, batch, count);
    for (let lane = 0; lane < count; lane++) {
      let total = outputs[lane];
      for (let point = 1; point < loop.pointCount; point++) {
        const value = outputs[point * LANES + lane];
        total = takesMaximum ? max(total, value) : total + value;
      }
      result[batch + lane] = total;
    }
  }
}

/** The points are the nodes of another space, whose nodal values the outputs become. */
export function interpolateCells(
  chunk: i32,
  _end: i32,
  thread: i32,
  loop: CellLoop,
  chunks: Integers,
  values: Reals,
  targetCellNodes: Integers,
  result: Reals,
): void {
  const registers = loop.registersOf(thread);
  const chunkEnd = chunks[2 * chunk + 1];
  for (let batch = chunks[2 * chunk]; batch < chunkEnd; batch += LANES) {
    const count = min(LANES, chunkEnd - batch);
    evaluateBatch(loop, registers, values, batch, count);
    for (let lane = 0; lane < count; lane++) {
      const nodes = targetCellNodes.from(loop.cells[batch + lane] * loop.pointCount);
      for (let output = 0; output < loop.outputCount; output++) {
        const source = loop.output(registers, output).from(lane);
        for (let point = 0; point < loop.pointCount; point++) {
          result[nodes[point] * loop.outputCount + output] = source[point * LANES];
        }
      }
    }
  }
}
