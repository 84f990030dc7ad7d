// Runs a function from solver/discretisation/compiled on two cells at a time.
import { Integers, Reals } from '../pointers';
import { CellLoop, evaluateBatch } from './batch';
import { LANES } from './lanes';
import { addScalarMatrix, Matrix } from './scatter';

/** Its place in the table of functions. See kernels/generated/socket.ts. */
const GENERATED: u32 = 1;

/** What is left to do with the registers that the function has filled. */
enum Sink {
  Nothing,
  /** They hold a scalar matrix, and `target` is the `Matrix` to add it to. */
  Matrix,
  /** The one register is summed, and added to each cell's entry of `target` unless that is 0. */
  Sums,
}

/**
 * The outputs of `data` are inputs of the function. If there are `chunks`, `first` is one of them.
 * Otherwise `first` and `end` are positions in the list of cells.
 */
export function runPairs(
  first: i32,
  end: i32,
  thread: i32,
  data: CellLoop,
  arrays: usize,
  chunks: Integers,
  sink: Sink,
  target: usize,
): f64 {
  const hasChunks = changetype<usize>(chunks) != 0;
  const start = hasChunks ? chunks[2 * first] : first;
  const stop = hasChunks ? chunks[2 * first + 1] : end;
  const registers = data.registersOf(thread);
  const results = data.spare(registers);
  let total: f64 = 0;
  for (let batch = start; batch < stop; batch += LANES) {
    const count = min(LANES, stop - batch);
    const cells = data.cells.from(batch);
    if (data.outputCount > 0) evaluateBatch(data, registers, changetype<Reals>(0), batch, count);
    callForPairs(cells, count, arrays, data.output(registers, 0));
    if (sink == Sink.Sums) total += addShares(results, cells, count, changetype<Reals>(target));
    if (sink != Sink.Matrix) continue;
    for (let lane = 0; lane < count; lane++) {
      const nodes = data.nodesOf(batch + lane);
      addScalarMatrix(results.from(lane), nodes, data.nodeCount, changetype<Matrix>(target));
    }
  }
  return total;
}

function callForPairs(cells: Integers, count: i32, arrays: usize, registers: Reals): void {
  for (let lane = 0; lane < count; lane += 2) {
    const partner = cells[min(lane + 1, count - 1)];
    call_indirect<void>(GENERATED, cells[lane], partner, arrays, registers.from(lane));
  }
}

function addShares(shares: Reals, cells: Integers, count: i32, target: Reals): f64 {
  let total: f64 = 0;
  for (let lane = 0; lane < count; lane++) {
    total += shares[lane];
    if (changetype<usize>(target) != 0) target[cells[lane]] += shares[lane];
  }
  return total;
}
