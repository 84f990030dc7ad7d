// The interpolation of smoothed aggregation: the modes B, cut into aggregates, after one damped
// Jacobi step. A row reaches only the aggregates of strong neighbours. What any other would get goes
// to the node's own, so that rows stay short and the modes are still reproduced.
import { Integers, Reals } from '../pointers';
import { addBlockProduct, addScaled } from '../sparse/blocks';
import { Matrix } from '../sparse/matrix';
import { Aggregation, NO_AGGREGATE } from './aggregates';

/** `lists` has for each thread room for all `aggregates`. */
export function countReach(
  first: i32,
  end: i32,
  thread: i32,
  graph: Aggregation,
  aggregates: i32,
  lists: Integers,
  rowStart: Integers,
): void {
  for (let row = first; row < end; row++)
    rowStart[row + 1] = listReach(graph, row, lists.from(thread * aggregates));
}

/** The node's own aggregate comes first. */
function listReach(graph: Aggregation, row: i32, list: Integers): i32 {
  if (graph.aggregateOf[row] == NO_AGGREGATE) return 0;
  const matrix = graph.matrix;
  const threshold = graph.thresholds[row];
  let count = 1;
  list[0] = graph.aggregateOf[row];
  for (let k = matrix.rowStart[row], stop = matrix.rowStart[row + 1]; k < stop; k++) {
    const aggregate = graph.aggregateOf[matrix.columns[k]];
    if (!(graph.strengths[k] > threshold) || aggregate == NO_AGGREGATE) continue;
    if (placeIn(list, count, aggregate) == count) list[count++] = aggregate;
  }
  return count;
}

function placeIn(list: Integers, count: i32, value: i32): i32 {
  let place = 0;
  while (place < count && list[place] != value) place++;
  return place;
}

/** P = (I - damping D⁻¹ A) B R⁻¹. `scratch` has room for a block of P for each thread. */
export function fillSmoothed(
  first: i32,
  end: i32,
  thread: i32,
  graph: Aggregation,
  damping: f64,
  modes: Reals,
  inverseFactors: Reals,
  scratch: Reals,
  scratchStride: i32,
  result: Matrix,
): void {
  const matrix = graph.matrix;
  const size = result.height;
  const width = result.width;
  const area = size * width;
  const smoothed = scratch.from(thread * scratchStride);
  for (let row = first; row < end; row++) {
    const columns = result.columns.from(result.rowStart[row]);
    const blocks = result.values.from(area * result.rowStart[row]);
    const count = listReach(graph, row, columns);
    if (count == 0) continue;

    for (let k = matrix.rowStart[row], stop = matrix.rowStart[row + 1]; k < stop; k++) {
      const neighbour = matrix.columns[k];
      const place = placeIn(columns, count, graph.aggregateOf[neighbour]);
      const target = blocks.from(place < count ? area * place : 0);
      const block = matrix.values.from(size * size * k);
      if (area == 1) target[0] += block[0] * modes[neighbour];
      else addBlockProduct(size, size, width, block, modes.from(area * neighbour), target);
    }

    for (let place = 0; place < count; place++) {
      const block = blocks.from(area * place);
      for (let entry = 0; entry < area; entry++) {
        smoothed[entry] = 0;
        block[entry] *= -damping;
      }
      if (place == 0) addScaled(area, 1, modes.from(area * row), smoothed);
      addBlockProduct(size, size, width, graph.inverses.from(size * size * row), block, smoothed);
      for (let entry = 0; entry < area; entry++) block[entry] = 0;
      addBlockProduct(
        size,
        width,
        width,
        smoothed,
        inverseFactors.from(width * width * columns[place]),
        block,
      );
    }
  }
}
