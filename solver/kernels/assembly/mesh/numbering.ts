// Numbers nodes on the corners, edges and faces of cells in the order in which the cells meet them.
import { Integers } from '../pointers';
import {
  CONTINUED,
  EARLIER,
  LATEST,
  NONE,
  OWN_NODE,
  SECOND,
  Stream,
  streamOf,
  THIRD,
} from './streams';

/** A face of the reference cell that has nodes of its own. */
@unmanaged
class Face {
  cornerCount: i32;
  corners: Integers;
  nodeCount: i32;
  /**
   * On a triangle, the one node or the nearest to each corner. On a quadrilateral, row by row, each
   * row along the first edge.
   */
  nodes: Integers;
}

@unmanaged
class Layout {
  cornerCount: i32;
  nodeCount: i32;
  /** The first nodes lie at so many corners: all or none. */
  cornerNodeCount: i32;
  edgeCount: i32;
  nodesPerEdge: i32;
  /** For each edge its two corners, and then its nodes from the first corner on. */
  edges: Integers;
  faceCount: i32;
  faces: Integers;
  innerCount: i32;
  innerNodes: Integers;
}

/** Lets each of a range of streams number its next cells. They must have room for all their nodes. */
export function advanceStreams(first: i32, end: i32, _thread: i32, streams: Integers): void {
  for (let index = first; index < end; index++) {
    const stream = streamOf(streams, index);
    const layout = changetype<Layout>(stream.layout);
    for (let cell = 0, cells = stream.cellCount; cell < cells; cell++) {
      const vertices = stream.cellVertices.from(cell * layout.cornerCount);
      const nodes = stream.cellNodes.from(cell * layout.nodeCount);
      numberCorners(stream, layout.cornerNodeCount, vertices, nodes);
      numberEdges(stream, layout, vertices, nodes);
      for (let face = 0; face < layout.faceCount; face++) {
        numberFace(stream, changetype<Face>(layout.faces[face]), vertices, nodes);
      }
      for (let inner = 0; inner < layout.innerCount; inner++) {
        nodes[layout.innerNodes[inner]] = stream.nodeCount++;
      }
    }
  }
}

function numberCorners(stream: Stream, count: i32, vertices: Integers, nodes: Integers): void {
  for (let corner = 0; corner < count; corner++) {
    const fields = stream.vertex(vertices[corner]);
    if (fields[OWN_NODE] == 0) fields[OWN_NODE] = ++stream.nodeCount;
    nodes[corner] = fields[OWN_NODE] - 1;
  }
}

/** The nodes of an edge run from its lower vertex to its higher. */
function numberEdges(stream: Stream, layout: Layout, vertices: Integers, nodes: Integers): void {
  const size = layout.nodesPerEdge;
  let edge = layout.edges;
  for (let left = layout.edgeCount; left > 0; left--, edge = edge.from(2 + size)) {
    const a = vertices[edge[0]];
    const b = vertices[edge[1]];
    let node = stream.find(min(a, b), max(a, b), NONE);
    if (node == NONE) node = addNodes(stream, min(a, b), max(a, b), NONE, size);
    if (size == 1) nodes[edge[2]] = node;
    else
      for (let at = 0; at < size; at++) nodes[edge[2 + at]] = node + (a < b ? at : size - 1 - at);
  }
}

/** A face is known by its three lowest vertices. Its nodes go by the vertices' numbers too. */
function numberFace(stream: Stream, face: Face, vertices: Integers, nodes: Integers): void {
  let lowest = i32.MAX_VALUE;
  let second = i32.MAX_VALUE;
  let third = i32.MAX_VALUE;
  for (let corner = 0; corner < face.cornerCount; corner++) {
    const vertex = vertices[face.corners[corner]];
    third = min(third, max(second, vertex));
    second = min(second, max(lowest, vertex));
    lowest = min(lowest, vertex);
  }
  let node = stream.find(lowest, second, third);
  if (node == NONE) node = addNodes(stream, lowest, second, third, face.nodeCount);
  for (let index = 0; index < face.nodeCount; index++) {
    nodes[face.nodes[index]] = node + offsetInFace(face, vertices, index);
  }
}

function offsetInFace(face: Face, vertices: Integers, index: i32): i32 {
  if (face.nodeCount == 1) return 0;
  if (face.cornerCount == 3) return rankOf(face, vertices, index);

  // Rows start at the lowest vertex and run towards the lower of its two neighbours.
  let origin = 0;
  while (rankOf(face, vertices, origin) != 0) origin++;
  const side = Math.sqrt(face.nodeCount) as i32;
  const along = origin == 1 || origin == 2 ? side - 1 - (index % side) : index % side;
  const across = origin >= 2 ? side - 1 - index / side : index / side;
  const runsAlong = vertices[face.corners[origin ^ 1]] < vertices[face.corners[3 - origin]];
  return runsAlong ? across * side + along : along * side + across;
}

function rankOf(face: Face, vertices: Integers, corner: i32): i32 {
  let rank = 0;
  for (let other = 0; other < face.cornerCount; other++) {
    if (vertices[face.corners[other]] < vertices[face.corners[corner]]) rank++;
  }
  return rank;
}

function addNodes(stream: Stream, lowest: i32, second: i32, third: i32, count: i32): i32 {
  const node = stream.nodeCount;
  const fields = stream.node(node);
  fields[EARLIER] = stream.vertex(lowest)[LATEST];
  fields[SECOND] = second;
  if (stream.width > THIRD) fields[THIRD] = third;
  stream.vertex(lowest)[LATEST] = node + 1;
  for (let later = 1; later < count; later++) stream.node(node + later)[EARLIER] = CONTINUED;
  stream.nodeCount += count;
  return node;
}
