import type { Arena } from '../kernels/arena';
import { hasOrderedVertices, type Mesh } from '../mesh/mesh';
import { curveCells } from './curved-cells';
import { tieHangingNodes } from './hanging-nodes';
import { lagrangeElement } from './lagrange';
import { nodesAtVertices, numberNodes } from './numbering';
import { joinPeriodicNodes, type Tie } from './periodic';
import type { Space } from './space';

/** A space whose arrays live in the arena. `sibling`, on the same mesh, lends it the mesh's. */
export function buildSpace(
  mesh: Mesh,
  order: number,
  ties: readonly Tie[],
  arena: Arena,
  sibling?: Space,
): Space {
  if (sibling?.order === order && ties.length === 0) return sibling;
  const elements = mesh.blocks.map(({ shape }) => lagrangeElement(shape, order));
  const cellVertices = mesh.blocks.map(
    ({ vertices }, block) => sibling?.blocks[block].cellVertices ?? arena.reach(vertices),
  );
  const { nodeCount, cellNodes, vertexNodes } =
    order === 1 && ties.length === 0 && hasOrderedVertices(mesh)
      ? nodesAtVertices(mesh, cellVertices, arena)
      : numberNodes(mesh, elements, cellVertices, arena);
  const inArena = (array?: Float64Array): Float64Array | undefined =>
    array && arena.copyOfReals(array);
  const space: Space = {
    mesh,
    order,
    nodeCount,
    coordinates: sibling?.coordinates ?? arena.reach(mesh.coordinates),
    tails: sibling?.tails ?? inArena(mesh.tails),
    blocks: elements.map((element, block) => ({
      element,
      cellVertices: cellVertices[block],
      steps: sibling?.blocks[block].steps ?? inArena(mesh.blocks[block].steps),
      cellNodes: cellNodes[block],
      isCurved: new Uint8Array(mesh.blocks[block].regions.length),
    })),
    vertexNodes,
  };
  curveCells(space, arena);
  joinPeriodicNodes(space, ties);
  tieHangingNodes(space);
  return space;
}
