// Finds the nodes that a support holds.
import { locate } from '../../elements/locate';
import { sidesOf, type CellAddress } from '../../elements/sides';
import { distance } from '../../elements/small-matrices';
import { nodeOf, type Space } from '../../elements/space';
import { refinedEdges } from '../../mesh/edges';
import { ProblemError } from '../../problem/findings';
import { placeIn, type Model, type Support } from '../model';

/** A node as one of its cells sees it; on a face, with the face and its patch. */
export type NodeVisitor = (
  cell: CellAddress & { face?: number; patch?: number },
  local: number,
) => void;

/** Visits each node of the place at least once, but no hanging one: these follow the others. */
export function forEachNodeAt(
  model: Model,
  space: Space,
  { place, source }: Pick<Support, 'place' | 'source'>,
  visitor: NodeVisitor,
): void {
  const { hanging } = space;
  const unlessHanging: NodeVisitor = (cell, local) => {
    if (!hanging?.has(nodeOf(space, cell, local))) visitor(cell, local);
  };
  const visit = hanging ? unlessHanging : visitor;
  if ('patches' in place) {
    for (const side of sidesOf(space.mesh, place.patches)) {
      for (const local of space.blocks[side.block].element.faceNodes[side.face]) visit(side, local);
    }
  } else if ('regions' in place) {
    visitRegions(space, place.regions, visit);
  } else if ('edges' in place) {
    visitEdges(space, refinedEdges(space.mesh, place.edges), visit);
  } else if ('vertices' in place) {
    visitVertices(space, place.vertices, visit);
  } else {
    visitPoint(model, space, place.point, source, visit);
  }
}

function visitRegions(space: Space, regions: number[], visit: NodeVisitor): void {
  const taken = new Set(regions);
  space.blocks.forEach(({ element }, block) => {
    space.mesh.blocks[block].regions.forEach((region, cell) => {
      if (taken.has(region)) element.nodes.forEach((_, local) => visit({ block, cell }, local));
    });
  });
}

function visitVertices(space: Space, vertices: number[], visit: NodeVisitor): void {
  const isTaken = new Uint8Array(space.vertexNodes.length);
  for (const vertex of vertices) isTaken[vertex] = 1;
  space.blocks.forEach(({ element, cellVertices }, block) => {
    const corners = element.shape.corners.length;
    for (let index = 0; index < cellVertices.length; index++) {
      if (!isTaken[cellVertices[index]]) continue;
      visit({ block, cell: Math.floor(index / corners) }, index % corners);
    }
  });
}

function visitEdges(space: Space, edges: [number, number][], visit: NodeVisitor): void {
  const keys = new Set(edges.flatMap(([a, b]) => [`${a} ${b}`, `${b} ${a}`]));
  visitVertices(space, edges.flat(), (address, corner) => {
    visit(address, corner);
    const { element, cellVertices } = space.blocks[address.block];
    const first = address.cell * element.shape.corners.length;
    element.shape.edges.forEach(([a, b], edge) => {
      if (a !== corner || !keys.has(`${cellVertices[first + a]} ${cellVertices[first + b]}`))
        return;
      for (const local of element.edgeNodes[edge]) visit(address, local);
    });
  });
}

/** A point as typed may miss its node by this share of the cell. */
const NODE_TOLERANCE = 1e-3;

function visitPoint(
  model: Model,
  space: Space,
  point: number[],
  source: number,
  visit: NodeVisitor,
): void {
  // The point is tied to a vertex of the first mesh, which every refinement keeps.
  const { coordinates, dimension } = model.body.mesh;
  const positionOf = (vertex: number): Float64Array =>
    coordinates.subarray(vertex * dimension, (vertex + 1) * dimension);
  let nearest = 0;
  for (let vertex = 1; vertex * dimension < coordinates.length; vertex++) {
    if (distance(positionOf(vertex), point) < distance(positionOf(nearest), point))
      nearest = vertex;
  }

  const vertex = positionOf(nearest);
  const cells = locate(space, vertex);
  const isFirstMesh = space.mesh === model.body.mesh;
  if (isFirstMesh && distance(vertex, point) > NODE_TOLERANCE * cells[0].map.size) {
    const message =
      `A support needs a vertex, and this mesh has none at ${placeIn(model, point)}. ` +
      `The nearest is at ${placeIn(model, vertex)}.`;
    throw new ProblemError('point-off-mesh', message, source);
  }
  for (const cell of cells) {
    cell.map.element.shape.corners.forEach((reference, corner) => {
      const gap = cell.map.gapBetween(reference, vertex);
      if (gap <= NODE_TOLERANCE * cell.map.size) visit(cell, corner);
    });
  }
}
