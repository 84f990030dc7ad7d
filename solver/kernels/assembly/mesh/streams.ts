// A stream numbers a range of the cells as if there were no others. Joining the streams then gives
// the numbers that one stream would have given to all.
import { Integers } from '../pointers';

export const NONE = -1;

// The fields of a vertex. They count nodes from 1, so that 0 stands for none.
export const OWN_NODE = 0;
/** The first node of the latest edge or face whose lowest vertex it is. */
export const LATEST = 1;

// The fields of the first node of an edge or face.
/** Counted from 1, that of the one before it at the same lowest vertex. */
export const EARLIER = 0;
export const SECOND = 1;
/** NONE for an edge. The field is left out if no face has nodes. */
export const THIRD = 2;
/** `EARLIER` of the other nodes of an edge or face. */
export const CONTINUED = -1;

@unmanaged
export class Stream {
  nodeCount: i32;
  /** The number of fields of a node. */
  width: i32;
  ofNodes: Integers;
  ofVertices: Integers;

  // The cells to number next.
  cellCount: i32;
  layout: usize;
  cellVertices: Integers;
  cellNodes: Integers;

  // For joining.
  /** The number of the first node that no earlier stream has. */
  offset: i32;
  /** For each node its place among those, or where an earlier stream has it: see `twinAt`. */
  numbers: Integers;

  @inline vertex(vertex: i32): Integers {
    return this.ofVertices.from(2 * vertex);
  }

  @inline node(node: i32): Integers {
    return this.ofNodes.from(this.width * node);
  }

  /** The first node of the edge or face with these lowest vertices, or NONE. */
  @inline find(lowest: i32, second: i32, third: i32): i32 {
    let node = this.vertex(lowest)[LATEST] - 1;
    while (node != NONE) {
      const fields = this.node(node);
      if (fields[SECOND] == second && (this.width <= THIRD || fields[THIRD] == third)) break;
      node = fields[EARLIER] - 1;
    }
    return node;
  }
}

/** There are at most 2^STREAM_BITS streams. */
const STREAM_BITS = 3;

function twinAt(stream: i32, node: i32): i32 {
  return ~((node << STREAM_BITS) | stream);
}

export function streamOf(streams: Integers, index: i32): Stream {
  return changetype<Stream>(streams[index]);
}

/** Notes the nodes at a range of vertices, and at their edges and faces, that earlier streams have. */
export function findTwins(first: i32, end: i32, _thread: i32, streams: Integers, index: i32): void {
  const own = streamOf(streams, index);
  for (let vertex = first; vertex < end; vertex++) {
    const fields = own.vertex(vertex);
    if ((fields[OWN_NODE] | fields[LATEST]) == 0) continue;
    // The earliest stream has the last word.
    for (let other = index - 1; other >= 0; other--) {
      const earlier = streamOf(streams, other);
      const twin = earlier.vertex(vertex)[OWN_NODE] - 1;
      if (twin != NONE) own.numbers[fields[OWN_NODE] - 1] = twinAt(other, twin);
      if (earlier.vertex(vertex)[LATEST] != 0) findTwinsAround(vertex, own, earlier, other);
    }
  }
}

function findTwinsAround(vertex: i32, own: Stream, earlier: Stream, other: i32): void {
  for (let node = own.vertex(vertex)[LATEST] - 1; node != NONE;) {
    const fields = own.node(node);
    let twin = earlier.find(vertex, fields[SECOND], fields[THIRD]);
    if (twin != NONE) {
      do own.numbers[node++] = twinAt(other, twin++);
      while (own.node(node)[EARLIER] == CONTINUED);
    }
    node = fields[EARLIER] - 1;
  }
}

/** Gives a range of nodes their places, from `count` on. Returns the next. */
export function countOwnNodes(first: i32, end: i32, numbers: Integers, count: i32): i32 {
  for (let node = first; node < end; node++) if (numbers[node] == 0) numbers[node] = count++;
  return count;
}

function numberInAll(streams: Integers, index: i32, node: i32): i32 {
  if (index == 0) return node;
  const own = streamOf(streams, index);
  const number = own.numbers[node];
  if (number >= 0) return own.offset + number;
  return numberInAll(streams, ~number & ((1 << STREAM_BITS) - 1), ~number >> STREAM_BITS);
}

export function renumberNodes(
  first: i32,
  end: i32,
  _thread: i32,
  streams: Integers,
  index: i32,
  nodes: Integers,
): void {
  const numbers = streamOf(streams, index).numbers;
  const offset = streamOf(streams, index).offset;
  for (let at = first; at < end; at++) {
    const number = numbers[nodes[at]];
    nodes[at] = number >= 0 ? offset + number : numberInAll(streams, index, nodes[at]);
  }
}

export function listVertexNodes(
  first: i32,
  end: i32,
  _thread: i32,
  streams: Integers,
  count: i32,
  vertexNodes: Integers,
): void {
  for (let vertex = first; vertex < end; vertex++) {
    let index = 0;
    while (index < count - 1 && streamOf(streams, index).vertex(vertex)[OWN_NODE] == 0) index++;
    const node = streamOf(streams, index).vertex(vertex)[OWN_NODE] - 1;
    vertexNodes[vertex] = node == NONE ? NONE : numberInAll(streams, index, node);
  }
}
