// Where all the nodes of a space lie: in space, and between the vertices.
import { withArena, type Arena } from '../kernels/arena';
import { parallelKernel, serialKernel, type Argument } from '../kernels/kernel';
import type { NodeInterpolation } from '../preconditioners/preconditioner';
import type { Space } from './space';

type OverBlock<Rest extends Argument[]> = [block: Int32Array, places: Int32Array, ...rest: Rest];

const findNodePlaces =
  serialKernel<[first: number, end: number, block: Int32Array, count: number, places: Int32Array]>(
    'findNodePlaces',
  );
const accumulate = serialKernel<[starts: Int32Array, rows: number]>('accumulate');
const countNodeVertices = parallelKernel<OverBlock<[start: Int32Array]>>('countNodeVertices');
const listNodeVertices =
  parallelKernel<OverBlock<[start: Int32Array, vertices: Int32Array, weights: Float64Array]>>(
    'listNodeVertices',
  );
const placeNodes =
  parallelKernel<OverBlock<[positions: Int32Array, placed: Float64Array]>>('placeNodes');

const NODES_PER_CHUNK = 16384;
/** The engine optimises a kernel only between its calls. */
const CELLS_PER_CALL = 16384;

/** Each is exactly what `nodePosition` gives in the node's first cell. */
export function nodeCoordinates(space: Space): Float64Array {
  const { nodeCount, coordinates, tails, bends } = space;
  const { dimension } = space.mesh;
  return withArena((scratch) => {
    const { blocks, places } = firstPlaces(space, scratch);
    const positions = scratch.record({
      dimension,
      coordinates: scratch.reach(coordinates),
      tails: tails ? scratch.reach(tails) : 0,
      bends: bends ? scratch.reach(bends) : 0,
    });
    const placed = scratch.reals(nodeCount * dimension);
    for (const block of blocks)
      placeNodes(nodeCount, NODES_PER_CHUNK, block, places, positions, placed);
    return placed.slice();
  });
}

/** Its arrays are made in the arena, if one is given. */
export function vertexInterpolation(space: Space, arena?: Arena): NodeInterpolation {
  const { nodeCount } = space;
  return withArena((scratch) => {
    const target = arena ?? scratch;
    const start = target.integers(nodeCount + 1);
    const { blocks, places } = firstPlaces(space, scratch);
    for (const block of blocks) countNodeVertices(nodeCount, NODES_PER_CHUNK, block, places, start);
    accumulate(start, nodeCount);
    const vertices = target.integers(start[nodeCount]);
    const weights = target.reals(vertices.length);
    for (const block of blocks) {
      listNodeVertices(nodeCount, NODES_PER_CHUNK, block, places, start, vertices, weights);
    }
    if (arena) return { start, vertices, weights };
    return { start: start.slice(), vertices: vertices.slice(), weights: weights.slice() };
  });
}

/** The kernels' `NodeBlock`s, and for each node where the cells first list it. */
function firstPlaces(space: Space, arena: Arena): { blocks: Int32Array[]; places: Int32Array } {
  let placeCount = 0;
  const blocks = space.blocks.map(({ element, cellVertices, cellNodes }) => {
    const { cornerWeights } = element;
    const corners = cornerWeights.map((row) => [...row.keys()].filter((at) => row[at] > 0));
    const firstCorners = [0];
    for (const { length } of corners)
      firstCorners.push(firstCorners[firstCorners.length - 1] + length);
    return arena.record({
      firstPlace: placeCount,
      endPlace: (placeCount += cellNodes.length),
      cornerCount: element.shape.corners.length,
      nodeCount: element.nodes.length,
      cellVertices: arena.reach(cellVertices),
      cellNodes: arena.reach(cellNodes),
      firstCorners: arena.copyOfIntegers(firstCorners),
      corners: arena.copyOfIntegers(corners.flat()),
      weights: arena.copyOfReals(cornerWeights.flat().filter((weight) => weight > 0)),
    });
  });

  const places = arena.integers(space.nodeCount);
  // A hanging vertex may be a node on the edge of a coarse cell too. It counts as a corner.
  for (const isForCorners of space.hanging ? [false, true] : [false]) {
    for (let block = blocks.length - 1; block >= 0; block--) {
      const { element, cellNodes } = space.blocks[block];
      const count = (isForCorners ? element.shape.corners : element.nodes).length;
      for (let end = cellNodes.length / element.nodes.length; end > 0; end -= CELLS_PER_CALL) {
        findNodePlaces(Math.max(0, end - CELLS_PER_CALL), end, blocks[block], count, places);
      }
    }
  }
  return { blocks, places };
}
