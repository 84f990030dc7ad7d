// Red refinement. The nodes of a cell are its corners, the middles of its edges, and then any others.
import { Integers } from '../pointers';
import { Positions, stepBetween } from './node-places';

@unmanaged
export class RedShape {
  cornerCount: i32;
  edgeCount: i32;
  /** Two corners an edge. */
  edges: Integers;
  nodeCount: i32;
  /** The corners of all children in turn, as nodes: `patternSize` of them for each diagonal. */
  patterns: Integers;
  patternSize: i32;
  /** None unless the cell is a tetrahedron. */
  diagonalCount: i32;
  /** Two nodes a diagonal. */
  diagonals: Integers;
}

/** Edge e gets the vertex `firstMiddle + e`, and its lower and upper end as the parents of that. */
export function listEdgeMiddles(
  first: i32,
  end: i32,
  _thread: i32,
  shape: RedShape,
  cellVertices: Integers,
  cellEdges: Integers,
  firstMiddle: i32,
  cellNodes: Integers,
  parents: Integers,
): void {
  const corners = shape.cornerCount;
  const edges = shape.edgeCount;
  for (let cell = first; cell < end; cell++) {
    const vertices = cellVertices.from(cell * corners);
    const nodes = cellNodes.from(cell * shape.nodeCount);
    for (let corner = 0; corner < corners; corner++) nodes[corner] = vertices[corner];
    for (let local = 0; local < edges; local++) {
      const edge = cellEdges[cell * edges + local];
      const a = vertices[shape.edges[2 * local]];
      const b = vertices[shape.edges[2 * local + 1]];
      nodes[corners + local] = firstMiddle + edge;
      // All cells around the edge write the same.
      parents[2 * edge] = min(a, b);
      parents[2 * edge + 1] = max(a, b);
    }
  }
}

/** Notes for each cell which pattern it is cut by. */
export function listChildren(
  first: i32,
  end: i32,
  _thread: i32,
  shape: RedShape,
  cellNodes: Integers,
  positions: Positions,
  choices: Integers,
  children: Integers,
): void {
  const size = shape.patternSize;
  for (let cell = first; cell < end; cell++) {
    const nodes = cellNodes.from(cell * shape.nodeCount);
    choices[cell] = shortestDiagonal(shape, nodes, positions);
    const pattern = shape.patterns.from(choices[cell] * size);
    for (let at = 0; at < size; at++) children[cell * size + at] = nodes[pattern[at]];
  }
}

/** Rounding must not decide between equal diagonals: the first keeps a Kuhn grid one. */
const CLEARLY_SHORTER: f64 = 1 - 1e-6;

/** Cutting along the shortest diagonal keeps tetrahedra from degenerating. */
function shortestDiagonal(shape: RedShape, nodes: Integers, positions: Positions): i32 {
  let best = 0;
  let least: f64 = Infinity;
  for (let choice = 0; choice < shape.diagonalCount; choice++) {
    const ends = shape.diagonals.from(2 * choice);
    let squared: f64 = 0;
    for (let axis = 0; axis < 3; axis++) {
      const step = stepBetween(positions, nodes[ends[0]], nodes[ends[1]], axis);
      squared += step * step;
    }
    if (squared < CLEARLY_SHORTER * least) {
      best = choice;
      least = squared;
    }
  }
  return best;
}
