// Numbers the nodes of Lagrange elements in the order in which the cells meet them.
import { Integers } from '../pointers';

const NONE = -1;
// The fields of an edge or face in its list, which hangs on its lowest vertex.
const NEXT = 0;
const SECOND = 1;
const THIRD = 2;
const FIRST_NODE = 3;
const ENTITY_SIZE = 4;

@unmanaged
export class Numbering {
  nodeCount: i32;
  entityCount: i32;
  entityCapacity: i32;
  entities: Integers;
  /** For each vertex the start of its list, or 0. */
  heads: Integers;
  /** For each vertex its node, or NONE. */
  vertexNodes: Integers;
}

/** One edge or face of the reference cell that has nodes of its own. */
@unmanaged
class Part {
  cornerCount: i32;
  corners: Integers;
  nodeCount: i32;
  /**
   * On an edge, from its first corner on. On a triangle, the one node or the nearest to each corner.
   * On a quadrilateral, row by row, each row along the first edge.
   */
  nodes: Integers;
}

@unmanaged
export class ElementLayout {
  cornerCount: i32;
  nodeCount: i32;
  partCount: i32;
  parts: Integers;
  innerCount: i32;
  innerNodes: Integers;
}

/** Returns the cell at which the room for edges and faces ran out, or `end`. */
export function numberCells(
  first: i32,
  end: i32,
  numbering: Numbering,
  layout: ElementLayout,
  cellVertices: Integers,
  cellNodes: Integers,
): i32 {
  for (let cell = first; cell < end; cell++) {
    if (numbering.entityCount + layout.partCount >= numbering.entityCapacity) return cell;
    const vertices = cellVertices.from(cell * layout.cornerCount);
    const nodes = cellNodes.from(cell * layout.nodeCount);
    for (let corner = 0; corner < layout.cornerCount; corner++) {
      const vertex = vertices[corner];
      if (numbering.vertexNodes[vertex] === NONE) {
        numbering.vertexNodes[vertex] = numbering.nodeCount++;
      }
      nodes[corner] = numbering.vertexNodes[vertex];
    }
    for (let index = 0; index < layout.partCount; index++) {
      const part = changetype<Part>(layout.parts[index]);
      if (part.cornerCount === 2) numberEdge(numbering, part, vertices, nodes);
      else numberFace(numbering, part, vertices, nodes);
    }
    for (let index = 0; index < layout.innerCount; index++) {
      nodes[layout.innerNodes[index]] = numbering.nodeCount++;
    }
  }
  return end;
}

/** The nodes of an edge run from its lower vertex to its higher. */
function numberEdge(numbering: Numbering, edge: Part, vertices: Integers, nodes: Integers): void {
  const a = vertices[edge.corners[0]];
  const b = vertices[edge.corners[1]];
  const firstNode = firstNodeOf(numbering, min(a, b), max(a, b), NONE, edge.nodeCount);
  for (let index = 0; index < edge.nodeCount; index++) {
    nodes[edge.nodes[index]] = firstNode + (a < b ? index : edge.nodeCount - 1 - index);
  }
}

/** A face is known by its three lowest vertices. Its nodes go by the vertices' numbers too. */
function numberFace(numbering: Numbering, face: Part, vertices: Integers, nodes: Integers): void {
  let lowest = NONE;
  let second = NONE;
  let third = NONE;
  for (let corner = 0; corner < face.cornerCount; corner++) {
    const rank = rankOf(face, vertices, corner);
    if (rank === 0) lowest = vertices[face.corners[corner]];
    if (rank === 1) second = vertices[face.corners[corner]];
    if (rank === 2) third = vertices[face.corners[corner]];
  }
  const firstNode = firstNodeOf(numbering, lowest, second, third, face.nodeCount);
  for (let index = 0; index < face.nodeCount; index++) {
    nodes[face.nodes[index]] = firstNode + offsetInFace(face, vertices, index);
  }
}

function offsetInFace(face: Part, vertices: Integers, index: i32): i32 {
  if (face.nodeCount === 1) return 0;
  if (face.cornerCount === 3) return rankOf(face, vertices, index);

  // Rows start at the lowest vertex and run towards the lower of its two neighbours.
  let origin = 0;
  while (rankOf(face, vertices, origin) !== 0) origin++;
  const side = Math.sqrt(face.nodeCount) as i32;
  const along = origin === 1 || origin === 2 ? side - 1 - (index % side) : index % side;
  const across = origin >= 2 ? side - 1 - index / side : index / side;
  const runsAlong = vertices[face.corners[origin ^ 1]] < vertices[face.corners[3 - origin]];
  return runsAlong ? across * side + along : along * side + across;
}

function rankOf(face: Part, vertices: Integers, corner: i32): i32 {
  let rank = 0;
  for (let other = 0; other < face.cornerCount; other++) {
    if (vertices[face.corners[other]] < vertices[face.corners[corner]]) rank++;
  }
  return rank;
}

function firstNodeOf(numbering: Numbering, lowest: i32, second: i32, third: i32, size: i32): i32 {
  for (let index = numbering.heads[lowest]; index !== 0;) {
    const known = numbering.entities.from(index * ENTITY_SIZE);
    if (known[SECOND] === second && known[THIRD] === third) return known[FIRST_NODE];
    index = known[NEXT];
  }
  const entity = numbering.entities.from(++numbering.entityCount * ENTITY_SIZE);
  entity[NEXT] = numbering.heads[lowest];
  entity[SECOND] = second;
  entity[THIRD] = third;
  entity[FIRST_NODE] = numbering.nodeCount;
  numbering.heads[lowest] = numbering.entityCount;
  numbering.nodeCount += size;
  return entity[FIRST_NODE];
}
