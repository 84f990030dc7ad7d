// The edges that no cell may keep, and their midpoints. mesh/refinement/cuts.ts says more.
import { Integers } from '../pointers';

export const NONE = -1;

// The fields of a vertex.
/** Counted from 1, the latest edge whose upper end it is. */
const LATEST = 0;
/** The last sweep in which an edge at it was added. */
const SWEEP = 1;
/** For each edge of that sweep, the bit of its other end, modulo 32. */
const PARTNERS = 2;
const VERTEX_SIZE = 3;

// The fields of an edge.
const LOWER = 0;
const UPPER = 1;
/** NONE until a cell is cut there. */
const MIDPOINT = 2;
/** Counted from 1, the one before it with the same upper end. */
const EARLIER = 3;
const EDGE_SIZE = 4;

@unmanaged
export class Cuts {
  edgeCount: i32;
  newVertexCount: i32;
  sweep: i32;
  /** There is room for so many edges, and for as many new vertices. */
  room: i32;
  ofVertices: Integers;
  ofEdges: Integers;
  /** Two for each new vertex. */
  parents: Integers;
  firstNewVertex: i32;

  @inline vertex(vertex: i32): Integers {
    return this.ofVertices.from(VERTEX_SIZE * vertex);
  }

  @inline edge(edge: i32): Integers {
    return this.ofEdges.from(EDGE_SIZE * edge);
  }

  /** As bits, the other ends of the edges that the sweep before this one added at a vertex. */
  @inline freshPartners(vertex: i32): i32 {
    const fields = this.vertex(vertex);
    return fields[SWEEP] == this.sweep - 1 ? fields[PARTNERS] : 0;
  }
}

/** The number of the edge, or NONE. */
export function findCut(cuts: Cuts, a: i32, b: i32): i32 {
  const lower = min(a, b);
  let edge = cuts.vertex(max(a, b))[LATEST] - 1;
  while (edge != NONE && cuts.edge(edge)[LOWER] != lower) edge = cuts.edge(edge)[EARLIER] - 1;
  return edge;
}

/** The number of the edge, which is added if it is new. */
export function addCut(cuts: Cuts, a: i32, b: i32): i32 {
  const known = findCut(cuts, a, b);
  if (known != NONE) return known;
  const fields = cuts.edge(cuts.edgeCount);
  const upper = cuts.vertex(max(a, b));
  fields[LOWER] = min(a, b);
  fields[UPPER] = max(a, b);
  fields[MIDPOINT] = NONE;
  fields[EARLIER] = upper[LATEST];
  upper[LATEST] = cuts.edgeCount + 1;
  notePartner(cuts, a, b);
  notePartner(cuts, b, a);
  return cuts.edgeCount++;
}

function notePartner(cuts: Cuts, vertex: i32, partner: i32): void {
  const fields = cuts.vertex(vertex);
  const known = fields[SWEEP] == cuts.sweep ? fields[PARTNERS] : 0;
  fields[PARTNERS] = known | (1 << (partner & 31));
  fields[SWEEP] = cuts.sweep;
}

export function midpointOfCut(cuts: Cuts, a: i32, b: i32): i32 {
  const fields = cuts.edge(addCut(cuts, a, b));
  if (fields[MIDPOINT] == NONE) {
    cuts.parents[2 * cuts.newVertexCount] = a;
    cuts.parents[2 * cuts.newVertexCount + 1] = b;
    fields[MIDPOINT] = cuts.firstNewVertex + cuts.newVertexCount++;
  }
  return fields[MIDPOINT];
}
