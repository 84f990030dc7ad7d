// Groups nodes that are strongly coupled into aggregates.
import { Integers, Reals } from '../pointers';
import { scaledNorm } from '../sparse/blocks';
import { Matrix } from '../sparse/matrix';

export const NO_AGGREGATE = -1;

@unmanaged
export class Aggregation {
  matrix: Matrix;
  /** Of the diagonal blocks. */
  inverses: Reals;
  /** For each block of the matrix. */
  strengths: Reals;
  /** For each node, the strength from which on it counts a coupling as strong. */
  thresholds: Reals;
  aggregateOf: Integers;
}

/** A coupling is measured against both diagonals. */
export function measureCouplings(first: i32, end: i32, _thread: i32, graph: Aggregation): void {
  const matrix = graph.matrix;
  const size = matrix.height;
  const area = size * size;
  for (let row = first; row < end; row++) {
    const own = graph.inverses.from(area * row);
    for (let k = matrix.rowStart[row], stop = matrix.rowStart[row + 1]; k < stop; k++) {
      if (matrix.columns[k] == row) continue;
      const block = matrix.values.from(area * k);
      const other = graph.inverses.from(area * matrix.columns[k]);
      // A positive number does not pull two nodes together.
      graph.strengths[k] =
        size == 1 ? -block[0] * sqrt(own[0] * other[0]) : scaledNorm(size, own, block, other);
    }
  }
}

/**
 * Takes the strength from couplings that reach more than `reach` times as far as a node's nearest.
 * Along a stretched cell of order 2 they are large, but cancel each other. `metrics` has a matrix
 * for each node to measure with, or is null.
 */
export function ignoreFarCouplings(
  first: i32,
  end: i32,
  _thread: i32,
  graph: Aggregation,
  dimension: i32,
  points: Reals,
  metrics: Reals,
  reach: f64,
): void {
  const matrix = graph.matrix;
  for (let row = first; row < end; row++) {
    let nearest = Infinity;
    for (let k = matrix.rowStart[row]; k < matrix.rowStart[row + 1]; k++) {
      if (graph.strengths[k] > 0)
        nearest = min(nearest, squaredDistance(dimension, points, metrics, row, matrix.columns[k]));
    }
    for (let k = matrix.rowStart[row]; k < matrix.rowStart[row + 1]; k++) {
      const squares = squaredDistance(dimension, points, metrics, row, matrix.columns[k]);
      if (squares > reach * reach * nearest) graph.strengths[k] = 0;
    }
  }
}

function squaredDistance(dimension: i32, points: Reals, metrics: Reals, from: i32, to: i32): f64 {
  let squares: f64 = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const step = points[dimension * to + axis] - points[dimension * from + axis];
    if (metrics.address(0) == 0) {
      squares += step * step;
      continue;
    }
    const row = metrics.from(dimension * (dimension * from + axis));
    for (let other = 0; other < dimension; other++)
      squares +=
        step * row[other] * (points[dimension * to + other] - points[dimension * from + other]);
  }
  return squares;
}

/** A coupling is strong from `share` of a node's strongest on. */
export function setThresholds(
  first: i32,
  end: i32,
  _thread: i32,
  graph: Aggregation,
  share: f64,
): void {
  const rowStart = graph.matrix.rowStart;
  const strengths = graph.strengths;
  for (let row = first; row < end; row++) {
    let strongest: f64 = 0;
    for (let k = rowStart[row], stop = rowStart[row + 1]; k < stop; k++)
      if (strengths[k] > strongest) strongest = strengths[k];
    graph.thresholds[row] = share * strongest;
  }
}

/** Returns the number of aggregates. A node without couplings joins none. */
export function formAggregates(graph: Aggregation, roots: Integers): i32 {
  const nodes = graph.matrix.rowCount;
  const aggregateOf = graph.aggregateOf;
  memory.fill(aggregateOf.address(0), 0xff, 4 * nodes);
  let count = 0;
  for (let node = 0; node < nodes; node++) {
    if (aggregateOf[node] != NO_AGGREGATE || !hasFreeNeighbourhood(graph, node)) continue;
    claimNeighbourhood(graph, node, count);
    roots[count++] = node;
  }

  // Those that join now stay negative until all have chosen, so that no chains form.
  for (let node = 0; node < nodes; node++) {
    if (aggregateOf[node] != NO_AGGREGATE) continue;
    const neighbour = strongestNeighbour(graph, node, true);
    if (neighbour != node) aggregateOf[node] = -2 - aggregateOf[neighbour];
  }
  for (let node = 0; node < nodes; node++) {
    if (aggregateOf[node] < NO_AGGREGATE) aggregateOf[node] = -2 - aggregateOf[node];
  }

  for (let node = 0; node < nodes; node++) {
    if (aggregateOf[node] != NO_AGGREGATE) continue;
    const neighbour = strongestNeighbour(graph, node, false);
    if (neighbour == node) continue;
    if (aggregateOf[neighbour] == NO_AGGREGATE) {
      aggregateOf[neighbour] = count;
      roots[count++] = neighbour;
    }
    aggregateOf[node] = aggregateOf[neighbour];
  }
  return count;
}

function isStrongForBoth(graph: Aggregation, node: i32, k: i32): bool {
  const strength = graph.strengths[k];
  return strength > graph.thresholds[node] && strength > graph.thresholds[graph.matrix.columns[k]];
}

function hasFreeNeighbourhood(graph: Aggregation, node: i32): bool {
  const matrix = graph.matrix;
  let hasNeighbour = false;
  for (let k = matrix.rowStart[node]; k < matrix.rowStart[node + 1]; k++) {
    if (!isStrongForBoth(graph, node, k)) continue;
    if (graph.aggregateOf[matrix.columns[k]] != NO_AGGREGATE) return false;
    hasNeighbour = true;
  }
  return hasNeighbour;
}

function claimNeighbourhood(graph: Aggregation, node: i32, aggregate: i32): void {
  const matrix = graph.matrix;
  graph.aggregateOf[node] = aggregate;
  for (let k = matrix.rowStart[node]; k < matrix.rowStart[node + 1]; k++) {
    if (isStrongForBoth(graph, node, k)) graph.aggregateOf[matrix.columns[k]] = aggregate;
  }
}

/** Or the node itself, if none is strong. */
function strongestNeighbour(graph: Aggregation, node: i32, mustBeAggregated: bool): i32 {
  const matrix = graph.matrix;
  let best = node;
  let strongest = graph.thresholds[node];
  for (let k = matrix.rowStart[node]; k < matrix.rowStart[node + 1]; k++) {
    if (!(graph.strengths[k] > strongest)) continue;
    if (mustBeAggregated && graph.aggregateOf[matrix.columns[k]] < 0) continue;
    best = matrix.columns[k];
    strongest = graph.strengths[k];
  }
  return best;
}

/** Gives each node's row an entry in the column of its aggregate. */
export function fillMembership(aggregateOf: Integers, membership: Matrix): void {
  for (let node = 0, count = 0; node < membership.rowCount; node++) {
    if (aggregateOf[node] != NO_AGGREGATE) membership.columns[count++] = aggregateOf[node];
    membership.rowStart[node + 1] = count;
  }
}
