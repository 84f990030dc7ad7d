import { withArena, type Arena } from '../kernels/arena';
import { serialKernel, toNumber } from '../kernels/kernel';
import { vertexCount, type Mesh } from '../mesh/mesh';
import type { Element } from './lagrange';

export interface NodeNumbers {
  nodeCount: number;
  /** For each block of the mesh, `element.nodes.length` a cell. */
  cellNodes: Int32Array[];
  vertexNodes: Int32Array;
}

const numberCells =
  serialKernel<
    [
      first: number,
      end: number,
      numbering: Int32Array,
      layout: Int32Array,
      cellVertices: Int32Array,
      cellNodes: Int32Array,
    ]
  >('numberCells');

const ENTITY_SIZE = 4;
/** The engine optimises a kernel only between its calls. */
const CELLS_PER_CALL = 8192;

/** For order 1: each vertex is the node of its own number. */
export function nodesAtVertices(mesh: Mesh, cellVertices: Int32Array[], arena: Arena): NodeNumbers {
  const nodeCount = vertexCount(mesh);
  return { nodeCount, cellNodes: cellVertices, vertexNodes: arena.sequence(nodeCount) };
}

/** Numbers nodes as the cells first meet them, so that neighbours are near in memory. */
export function numberNodes(
  mesh: Mesh,
  elements: Element[],
  cellVertices: Int32Array[],
  arena: Arena,
): NodeNumbers {
  const vertexNodes = arena.integers(vertexCount(mesh)).fill(-1);
  const cellNodes = mesh.blocks.map((block, index) =>
    arena.integers(block.regions.length * elements[index].nodes.length),
  );

  return withArena((scratch) => {
    const layouts = elements.map((element) => layoutOf(element, scratch));
    const heads = scratch.integers(vertexNodes.length);
    let entities = scratch.integers(ENTITY_SIZE * expectedEntities(mesh, elements[0].order));
    let [nodeCount, entityCount] = [0, 0];

    mesh.blocks.forEach(({ regions: { length: cells } }, block) => {
      for (let cell = 0; cell < cells;) {
        const end = Math.min(cells, cell + CELLS_PER_CALL);
        const capacity = entities.length / ENTITY_SIZE;
        const fields = { nodeCount, entityCount, capacity, entities, heads, vertexNodes };
        const state = scratch.record(fields);
        cell = numberCells(cell, end, state, layouts[block], cellVertices[block], cellNodes[block]);
        [nodeCount, entityCount] = state;
        if (cell === end) continue;
        const larger = scratch.integers(2 * entities.length);
        larger.set(entities);
        entities = larger;
      }
    });
    return { nodeCount, cellNodes, vertexNodes };
  });
}

/** A guess: a mesh of tetrahedra has about 7 edges and 12 faces a vertex. */
function expectedEntities(mesh: Mesh, order: number): number {
  const perVertex = mesh.dimension < 3 ? [0, 3, 3] : [0, 7, 20];
  return 64 + perVertex[Math.min(order, 3) - 1] * vertexCount(mesh);
}

function layoutOf(element: Element, arena: Arena): Int32Array {
  const { shape, nodes, edgeNodes } = element;
  const edges = shape.edges.map((corners, edge) => ({ corners, nodes: edgeNodes[edge] }));
  const faces = shape.dimension < 3 ? [] : shape.faces.map((_, face) => facePart(element, face));
  const parts = [...edges, ...faces].filter((part) => part.nodes.length > 0);
  const shared = new Set([...shape.corners.keys(), ...parts.flatMap((part) => part.nodes)]);
  const inner = [...nodes.keys()].filter((node) => !shared.has(node));

  const records = parts.map((part) =>
    arena.record({
      cornerCount: part.corners.length,
      corners: arena.copyOfIntegers(part.corners),
      nodeCount: part.nodes.length,
      nodes: arena.copyOfIntegers(part.nodes),
    }),
  );
  return arena.record({
    cornerCount: shape.corners.length,
    nodeCount: nodes.length,
    partCount: parts.length,
    parts: arena.copyOfIntegers(records.map(toNumber)),
    innerCount: inner.length,
    innerNodes: arena.copyOfIntegers(inner),
  });
}

function facePart(element: Element, face: number): { corners: number[]; nodes: number[] } {
  const corners = element.shape.faces[face];
  const weightsOf = (node: number): number[] =>
    corners.map((corner) => element.cornerWeights[node][corner]);
  const rank = (node: number): number => {
    const weights = weightsOf(node);
    if (corners.length === 3) return weights.indexOf(Math.max(...weights));
    const [along, across] = [weights[1] + weights[2], weights[2] + weights[3]];
    return across * element.order + along;
  };
  const nodes = element.faceNodes[face]
    .filter((node) => weightsOf(node).every((weight) => weight > 0))
    .sort((a, b) => rank(a) - rank(b));
  if (corners.length === 3 && nodes.length > 3) throw new Error('Order 4 is the highest.');
  return { corners, nodes };
}
