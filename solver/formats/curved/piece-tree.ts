import type { Vector } from '../../problem/views';
import type { Nearest, Piece } from './quadratic';

interface Node {
  low: number[];
  high: number[];
  /** Either a piece or two halves. */
  piece?: Piece;
  halves?: [Node, Node];
}

/** Nested boxes around curves or faces, to find the nearest point of all. */
export class PieceTree {
  private readonly root?: Node;

  constructor(pieces: Piece[]) {
    if (pieces.length > 0) this.root = branch(pieces.map(leaf));
  }

  /** The target itself if there are no pieces. */
  nearest(target: Vector): Vector {
    const nearest = { point: target, squaredDistance: Infinity };
    if (this.root) search(this.root, target, nearest);
    return nearest.point;
  }
}

const AXES = [0, 1, 2];

function leaf(piece: Piece): Node {
  const hull = piece.hull();
  const low = AXES.map((axis) => Math.min(...hull.map((point) => point[axis])));
  const high = AXES.map((axis) => Math.max(...hull.map((point) => point[axis])));
  return { low, high, piece };
}

function branch(nodes: Node[]): Node {
  if (nodes.length === 1) return nodes[0];
  const low = AXES.map((axis) => nodes.reduce((x, node) => Math.min(x, node.low[axis]), Infinity));
  const high = AXES.map((axis) =>
    nodes.reduce((x, node) => Math.max(x, node.high[axis]), -Infinity),
  );
  const axis = AXES.reduce((a, b) => (high[a] - low[a] >= high[b] - low[b] ? a : b));
  nodes.sort((a, b) => a.low[axis] + a.high[axis] - b.low[axis] - b.high[axis]);
  const half = nodes.length >> 1;
  return { low, high, halves: [branch(nodes.slice(0, half)), branch(nodes.slice(half))] };
}

function squaredGap({ low, high }: Node, target: Vector): number {
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const gap = Math.max(0, low[axis] - target[axis], target[axis] - high[axis]);
    sum += gap * gap;
  }
  return sum;
}

function search(node: Node, target: Vector, nearest: Nearest): void {
  if (squaredGap(node, target) > nearest.squaredDistance) return;
  node.piece?.improve(target, nearest);
  if (!node.halves) return;
  const [a, b] = node.halves;
  const isFirstNearer = squaredGap(a, target) <= squaredGap(b, target);
  search(isFirstNearer ? a : b, target, nearest);
  search(isFirstNearer ? b : a, target, nearest);
}
