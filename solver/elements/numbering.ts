import type { Arena } from '../kernels/arena';
import { vertexCount, type Mesh } from '../mesh/mesh';
import { numberCells, type CellPart, type NodeLayout } from '../mesh/numbering';
import type { Element } from './lagrange';

export interface NodeNumbers {
  nodeCount: number;
  /** For each block of the mesh, `element.nodes.length` a cell. */
  cellNodes: Int32Array[];
  vertexNodes: Int32Array;
}

/** Against a grid, which has order^dimension nodes a vertex. */
const SPARE = 1.05;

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
  const vertexNodes = arena.integers(vertexCount(mesh));
  const blocks = elements.map((element, block) => ({
    layout: layoutOf(element),
    cellVertices: cellVertices[block],
    cellNodes: arena.integers(mesh.blocks[block].regions.length * element.nodes.length),
  }));
  const nodeCount = numberCells({
    blocks,
    vertexCount: vertexNodes.length,
    expectedNodes: SPARE * vertexNodes.length * elements[0].order ** mesh.dimension,
    vertexNodes,
  });
  return { nodeCount, cellNodes: blocks.map(({ cellNodes }) => cellNodes), vertexNodes };
}

function layoutOf(element: Element): NodeLayout {
  const { shape, nodes, edgeNodes } = element;
  const hasNodes = (part: CellPart): boolean => part.nodes.length > 0;
  const edges = shape.edges.map((corners, edge) => ({ corners, nodes: edgeNodes[edge] }));
  const faces = shape.dimension < 3 ? [] : shape.faces.map((_, face) => facePart(element, face));
  const shared = [...shape.corners.keys(), ...[...edges, ...faces].flatMap((part) => part.nodes)];
  return {
    cornerCount: shape.corners.length,
    nodeCount: nodes.length,
    hasCornerNodes: true,
    edges: edges.filter(hasNodes),
    faces: faces.filter(hasNodes),
    innerNodes: [...nodes.keys()].filter((node) => !shared.includes(node)),
  };
}

function facePart(element: Element, face: number): CellPart {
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
