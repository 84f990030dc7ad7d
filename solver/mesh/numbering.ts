// Numbers nodes as the cells first meet them, so that neighbours are near in memory. Each thread
// takes a stream of cells, and the numbers do not depend on how many there are.
import { withArena, type Arena } from '../kernels/arena';
import { parallelKernel, serialKernel, toNumber } from '../kernels/kernel';
import { threadCount } from '../kernels/pool';
import { withRoomIn } from './growth';

/** Some corners of the reference cell, and the nodes that lie between just these. */
export interface CellPart {
  corners: number[];
  nodes: number[];
}

/** Where the nodes of a cell lie. The kernels' `Layout` says in which order each part lists them. */
export interface NodeLayout {
  cornerCount: number;
  nodeCount: number;
  /** If so, they come first. */
  hasCornerNodes: boolean;
  /** Only those that have nodes. */
  edges: CellPart[];
  faces: CellPart[];
  innerNodes: number[];
}

/** The arrays are in an arena. */
export interface NumberedCells {
  layout: NodeLayout;
  cellVertices: Int32Array;
  /** To be filled. */
  cellNodes: Int32Array;
}

export interface NumberingTask {
  blocks: NumberedCells[];
  vertexCount: number;
  /** A guess. */
  expectedNodes: number;
  /** To be filled, if the corners have nodes. */
  vertexNodes?: Int32Array;
}

const advanceStreams = parallelKernel<[streams: Int32Array]>('advanceStreams');
const findTwins = parallelKernel<[streams: Int32Array, index: number]>('findTwins');
const countOwnNodes =
  serialKernel<[first: number, end: number, numbers: Int32Array, count: number]>('countOwnNodes');
const renumberNodes =
  parallelKernel<[streams: Int32Array, index: number, nodes: Int32Array]>('renumberNodes');
const listVertexNodes =
  parallelKernel<[streams: Int32Array, count: number, vertexNodes: Int32Array]>('listVertexNodes');

/** See `STREAM_BITS` in the kernels. */
const MOST_STREAMS = 8;
/** The engine optimises a kernel only between its calls. */
const CELLS_PER_CALL = 8192;
const ENTRIES_PER_CALL = 65536;

/** Returns the number of nodes. */
export function numberCells(task: NumberingTask, wantedStreams = threadCount()): number {
  const { blocks, vertexCount, vertexNodes } = task;
  return withArena((scratch) => {
    const batches = blocks.flatMap((block) => batchesOf(block, scratch));
    const count = Math.max(1, Math.min(wantedStreams, MOST_STREAMS, batches.length >> 1));
    const streams = Array.from({ length: count }, (_, index) => {
      const [first, end] = [index, index + 1].map((at) => Math.ceil((at * batches.length) / count));
      return new Stream(task, batches.slice(first, end), task.expectedNodes / count, scratch);
    });
    const records = scratch.copyOfIntegers(streams.map(({ record }) => toNumber(record)));
    for (let round = 0; round < batches.length / count; round++) {
      for (const stream of streams) stream.prepare(round);
      advanceStreams(count, 1, records);
    }

    let nodeCount = streams[0].nodeCount;
    for (let index = 1; index < count; index++) {
      const numbers = streams[index].beginJoining(nodeCount);
      findTwins(vertexCount, ENTRIES_PER_CALL, records, index);
      let own = 0;
      for (let first = 0; first < numbers.length; first += ENTRIES_PER_CALL) {
        own = countOwnNodes(
          first,
          Math.min(first + ENTRIES_PER_CALL, numbers.length),
          numbers,
          own,
        );
      }
      nodeCount += own;
      for (const { cellNodes } of streams[index].batches) {
        renumberNodes(cellNodes.length, CELLS_PER_CALL, records, index, cellNodes);
      }
    }
    if (vertexNodes) listVertexNodes(vertexCount, ENTRIES_PER_CALL, records, count, vertexNodes);
    return nodeCount;
  });
}

/** The cells of one call. */
interface Batch {
  cellCount: number;
  layout: Int32Array;
  cellVertices: Int32Array;
  cellNodes: Int32Array;
}

function batchesOf({ layout, cellVertices, cellNodes }: NumberedCells, arena: Arena): Batch[] {
  const { cornerCount, nodeCount } = layout;
  const record = layoutRecord(layout, arena);
  const cells = cellVertices.length / cornerCount;
  const batches: Batch[] = [];
  for (let first = 0; first < cells; first += CELLS_PER_CALL) {
    const end = Math.min(first + CELLS_PER_CALL, cells);
    batches.push({
      cellCount: end - first,
      layout: record,
      cellVertices: cellVertices.subarray(first * cornerCount, end * cornerCount),
      cellNodes: cellNodes.subarray(first * nodeCount, end * nodeCount),
    });
  }
  return batches;
}

function layoutRecord(layout: NodeLayout, arena: Arena): Int32Array {
  const { cornerCount, nodeCount, edges, innerNodes } = layout;
  const faces = layout.faces.map(({ corners, nodes }) =>
    arena.record({
      cornerCount: corners.length,
      corners: arena.copyOfIntegers(corners),
      nodeCount: nodes.length,
      nodes: arena.copyOfIntegers(nodes),
    }),
  );
  return arena.record({
    cornerCount,
    nodeCount,
    cornerNodeCount: layout.hasCornerNodes ? cornerCount : 0,
    edgeCount: edges.length,
    nodesPerEdge: edges.at(0)?.nodes.length ?? 0,
    edges: arena.copyOfIntegers(edges.flatMap(({ corners, nodes }) => [...corners, ...nodes])),
    faceCount: faces.length,
    faces: arena.copyOfIntegers(faces.map(toNumber)),
    innerCount: innerNodes.length,
    innerNodes: arena.copyOfIntegers(innerNodes),
  });
}

// The places of some fields of the kernels' `Stream`.
const NODE_COUNT = 0;
const OF_NODES = 2;
const NEXT_CELLS = 4;
const FOR_JOINING = 8;
const FIELD_COUNT = 10;

class Stream {
  readonly record: Int32Array;
  private readonly width: number;
  private ofNodes: Int32Array;

  constructor(
    { blocks, vertexCount }: NumberingTask,
    readonly batches: Batch[],
    expectedNodes: number,
    private readonly arena: Arena,
  ) {
    const has = (part: 'edges' | 'faces'): boolean =>
      blocks.some(({ layout }) => layout[part].length > 0);
    this.width = has('faces') ? 3 : has('edges') ? 2 : 0;
    const room = Math.ceil(expectedNodes) + (batches.at(0)?.cellNodes.length ?? 0);
    this.ofNodes = arena.integers(this.width * room);
    this.record = arena.integers(FIELD_COUNT);
    this.record.set([0, this.width, this.ofNodes, arena.integers(2 * vertexCount)].map(toNumber));
  }

  get nodeCount(): number {
    return this.record[NODE_COUNT];
  }

  /** Hands the kernel the batch of this round, if there is one, and room for its nodes. */
  prepare(round: number): void {
    this.record[NEXT_CELLS] = 0;
    if (round >= this.batches.length) return;
    const { cellCount, layout, cellVertices, cellNodes } = this.batches[round];
    this.record.set([cellCount, layout, cellVertices, cellNodes].map(toNumber), NEXT_CELLS);
    const needed = this.width * (this.nodeCount + cellNodes.length);
    this.ofNodes = withRoomIn(this.arena, this.ofNodes, needed);
    this.record[OF_NODES] = toNumber(this.ofNodes);
  }

  /** `offset` is the number of nodes that the earlier streams have. */
  beginJoining(offset: number): Int32Array {
    const numbers = this.arena.integers(this.nodeCount);
    this.record.set([offset, toNumber(numbers)], FOR_JOINING);
    return numbers;
  }
}
