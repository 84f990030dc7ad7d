import type { SparseMatrix } from '../../linalg/sparse-matrix';

/**
 * The nodes in an order that follows the flow: each after its neighbours upstream. Where the flow
 * runs in a circle, the node that has waited longest goes first.
 */
export function downwindOrder(
  { nodes, rowStart, columns }: SparseMatrix,
  points: Float64Array,
  velocities: Float64Array,
): Int32Array {
  const dimension = points.length / nodes;
  const leadsTo = (from: number, to: number): boolean => {
    let along = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const [start, end] = [from * dimension + axis, to * dimension + axis];
      along += (points[end] - points[start]) * (velocities[start] + velocities[end]);
    }
    return along > 0;
  };
  const isDownstream = new Uint8Array(columns.length);
  const upstream = new Int32Array(nodes);
  for (let node = 0; node < nodes; node++) {
    for (let k = rowStart[node]; k < rowStart[node + 1]; k++) {
      isDownstream[k] = Number(leadsTo(node, columns[k]));
      upstream[columns[k]] += isDownstream[k];
    }
  }

  const [ordered, waiting] = [new Queue(nodes), new Queue(nodes)];
  for (let node = 0; node < nodes; node++) if (upstream[node] === 0) ordered.add(node);
  for (let unseen = 0; ordered.taken < nodes;) {
    while (ordered.isDrained) ordered.add(waiting.isDrained ? unseen++ : waiting.take());
    const node = ordered.take();
    for (let k = rowStart[node]; k < rowStart[node + 1]; k++) {
      if (!isDownstream[k]) continue;
      (--upstream[columns[k]] === 0 ? ordered : waiting).add(columns[k]);
    }
  }
  return ordered.nodes;
}

/** Takes each node at most once. */
class Queue {
  readonly nodes: Int32Array;
  taken = 0;
  private length = 0;
  private readonly isIn: Uint8Array;

  constructor(capacity: number) {
    this.nodes = new Int32Array(capacity);
    this.isIn = new Uint8Array(capacity);
  }

  get isDrained(): boolean {
    return this.taken === this.length;
  }

  add(node: number): void {
    if (!this.isIn[node]) this.nodes[this.length++] = node;
    this.isIn[node] = 1;
  }

  take(): number {
    return this.nodes[this.taken++];
  }
}
