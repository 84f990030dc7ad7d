import type { Arena } from '../kernels/arena';
import type { DisjointSets } from '../mesh/disjoint-sets';
import { stepBetween } from '../mesh/inheritance';
import type { Mesh } from '../mesh/mesh';
import type { Element } from './lagrange';
import type { CellAddress } from './sides';

/** Continuous Lagrange elements on a mesh, curved to their own order (isoparametric). */
export interface Space {
  mesh: Mesh;
  order: number;
  nodeCount: number;
  coordinates: Float64Array;
  /** The mesh's own, like `coordinates` and each block's `steps`, but in the space's arena. */
  tails?: Float64Array;
  /** In the order of the mesh's blocks. */
  blocks: SpaceBlock[];
  vertexNodes: Int32Array;
  /** How far each node lies from its place in the straight cell. Absent if no cell is curved. */
  bends?: Float64Array;
  /** For each hanging node, the sum that its value is. Absent on a conforming mesh. */
  hanging?: Map<number, WeightedNodes>;
}

export interface WeightedNodes {
  nodes: number[];
  weights: number[];
}

export interface SpaceBlock {
  element: Element;
  cellVertices: Int32Array;
  steps?: Float64Array;
  cellNodes: Int32Array;
  /** 1 for each cell with a bent node. */
  isCurved: Uint8Array;
}

/** A function of a space, by its values at the nodes. */
export interface Field {
  space: Space;
  values: Float64Array;
}

/** The same space with its arrays in an arena, for the kernels, or else on the heap, to keep. */
export function relocate(space: Space, arena?: Arena): Space {
  const reals = (array: Float64Array): Float64Array =>
    arena ? arena.copyOfReals(array) : array.slice();
  const integers = (array: Int32Array): Int32Array =>
    arena ? arena.copyOfIntegers(array) : array.slice();
  const { mesh } = space;
  return {
    ...space,
    coordinates: arena ? reals(mesh.coordinates) : mesh.coordinates,
    tails: mesh.tails && arena ? reals(mesh.tails) : mesh.tails,
    blocks: space.blocks.map((block, index) => ({
      ...block,
      cellVertices: arena ? integers(block.cellVertices) : mesh.blocks[index].vertices,
      steps: block.steps && arena ? reals(block.steps) : mesh.blocks[index].steps,
      cellNodes: integers(block.cellNodes),
    })),
    vertexNodes: integers(space.vertexNodes),
    bends: space.bends && reals(space.bends),
  };
}

/** Makes one node of each set. Returns the new number of each old node. */
export function joinNodes(space: Space, sets: DisjointSets): Int32Array {
  const numbers = new Int32Array(space.nodeCount);
  const { dimension } = space.mesh;
  let count = 0;
  for (let node = 0; node < numbers.length; node++) {
    const root = sets.find(node);
    numbers[node] = root === node ? count++ : numbers[root];
    if (root !== node) continue;
    space.bends?.copyWithin(numbers[node] * dimension, node * dimension, (node + 1) * dimension);
  }
  space.nodeCount = count;
  for (const nodes of [space.vertexNodes, ...space.blocks.map((block) => block.cellNodes)]) {
    for (let index = 0; index < nodes.length; index++) nodes[index] = numbers[nodes[index]];
  }
  return numbers;
}

export function nodeOf(space: Space, { block, cell }: CellAddress, local: number): number {
  const { element, cellNodes } = space.blocks[block];
  return cellNodes[cell * element.nodes.length + local];
}

/** Where a node of a cell lies. */
export function nodePosition(space: Space, address: CellAddress, local: number): number[] {
  const { base, rest } = nodePlace(space, address, local);
  for (let axis = 0; axis < base.length; axis++) base[axis] += rest[axis];
  return base;
}

/** The same as a corner's coordinates and the small rest, which their sum would round. */
export function nodePlace(
  space: Space,
  address: CellAddress,
  local: number,
): { base: number[]; rest: number[] } {
  const { element, cellVertices } = space.blocks[address.block];
  const { mesh } = space;
  const { dimension } = mesh;
  const weights = element.cornerWeights[local];
  const first = address.cell * weights.length;
  // Steps from a corner of the node's own face leave a coordinate that is constant there exact.
  const vertex = cellVertices[first + weights.findIndex((weight) => weight > 0)];
  const node = nodeOf(space, address, local);

  const [base, rest] = [new Array<number>(dimension), new Array<number>(dimension)];
  for (let axis = 0; axis < dimension; axis++) {
    let step = space.bends?.[node * dimension + axis] ?? 0;
    for (let corner = 0; corner < weights.length; corner++) {
      step += weights[corner] * stepBetween(mesh, vertex, cellVertices[first + corner], axis);
    }
    base[axis] = mesh.coordinates[vertex * dimension + axis];
    rest[axis] = step + (mesh.tails?.[vertex * dimension + axis] ?? 0);
  }
  return { base, rest };
}

export function forEachNodeOnce(
  space: Space,
  visit: (node: number, block: number, cell: number, local: number) => void,
): void {
  const seen = new Uint8Array(space.nodeCount);
  // A hanging vertex may be a node on the edge of a coarse cell too. It is visited as a corner.
  for (const isForCorners of space.hanging ? [true, false] : [false]) {
    space.blocks.forEach(({ element, cellNodes }, block) => {
      const size = element.nodes.length;
      for (let index = 0; index < cellNodes.length; index++) {
        const node = cellNodes[index];
        if (seen[node] || (isForCorners && index % size >= element.shape.corners.length)) continue;
        seen[node] = 1;
        visit(node, block, Math.floor(index / size), index % size);
      }
    });
  }
}

/** How many cells each node belongs to. */
export function cellsAtNodes({ blocks, nodeCount }: Space): Int32Array {
  const counts = new Int32Array(nodeCount);
  for (const { cellNodes } of blocks) {
    for (let index = 0; index < cellNodes.length; index++) counts[cellNodes[index]]++;
  }
  return counts;
}
