import { withRoom } from './growth';
import { type Mesh, vertexCount } from './mesh';

/** Numbers unordered pairs of vertices in the order in which they are first added. */
export class EdgeTable {
  count = 0;
  /** Edge e joins `lower[e]` and `upper[e]`. Both arrays may be longer than `count`. */
  lower = new Int32Array(0);
  upper = new Int32Array(0);
  /** Each vertex heads a linked list of the edges whose upper end it is. */
  private first: Int32Array;
  private next = new Int32Array(0);

  /** The table grows if more vertices turn up. */
  constructor(vertices: number) {
    this.first = new Int32Array(vertices).fill(-1);
  }

  /** The number of the edge, or -1. */
  find(a: number, b: number): number {
    const low = a < b ? a : b;
    const high = a < b ? b : a;
    if (high >= this.first.length) return -1;
    let edge = this.first[high];
    while (edge >= 0 && this.lower[edge] !== low) edge = this.next[edge];
    return edge;
  }

  /** The number of the edge, which is added if it is new. */
  add(a: number, b: number): number {
    const known = this.find(a, b);
    if (known >= 0) return known;
    const edge = this.count++;
    const high = Math.max(a, b);
    if (edge === this.next.length) {
      this.lower = withRoom(this.lower, this.count);
      this.upper = withRoom(this.upper, this.count);
      this.next = withRoom(this.next, this.count);
    }
    if (high >= this.first.length) this.first = withRoom(this.first, high + 1, -1);
    this.lower[edge] = Math.min(a, b);
    this.upper[edge] = high;
    this.next[edge] = this.first[high];
    this.first[high] = edge;
    return edge;
  }
}

export interface MeshEdges {
  table: EdgeTable;
  /** For each block, `shape.edges.length` edge numbers a cell. */
  ofCells: Int32Array[];
}

export function meshEdges(mesh: Mesh): MeshEdges {
  const table = new EdgeTable(vertexCount(mesh));
  const ofCells = mesh.blocks.map(({ shape, vertices, regions }) => {
    const ends = Int32Array.from(shape.edges.flat());
    const edges = new Int32Array(regions.length * shape.edges.length);
    let slot = 0;
    for (let first = 0; first < vertices.length; first += shape.corners.length) {
      for (let end = 0; end < ends.length; end += 2) {
        edges[slot++] = table.add(vertices[first + ends[end]], vertices[first + ends[end + 1]]);
      }
    }
    return edges;
  });
  return { table, ofCells };
}

/**
 * The edges that edges of the first mesh have become by refinement. The pieces of each follow one
 * another from its first end to its second.
 */
export function refinedEdges(
  mesh: Mesh,
  edgesOfFirstMesh: readonly (readonly [number, number])[],
): [number, number][] {
  const { start, vertices: parents } = mesh.parents;
  const pieces = new EdgeTable(vertexCount(mesh));
  const midpoints = new Map<number, number>();
  for (const [a, b] of edgesOfFirstMesh) pieces.add(a, b);
  for (let vertex = 0; vertex < vertexCount(mesh); vertex++) {
    if (start[vertex + 1] - start[vertex] !== 2) continue;
    const a = parents[start[vertex]];
    const b = parents[start[vertex] + 1];
    const piece = pieces.find(a, b);
    if (piece < 0) continue;
    midpoints.set(piece, vertex);
    pieces.add(a, vertex);
    pieces.add(vertex, b);
  }

  const refined: [number, number][] = [];
  const follow = (a: number, b: number): void => {
    const midpoint = midpoints.get(pieces.find(a, b));
    if (midpoint === undefined) {
      refined.push([a, b]);
    } else {
      follow(a, midpoint);
      follow(midpoint, b);
    }
  };
  for (const [a, b] of edgesOfFirstMesh) follow(a, b);
  return refined;
}
