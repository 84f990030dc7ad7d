// Solutions can be singular only where something changes: at a kink of the boundary or of an
// interface, or where conditions or materials meet.
import { isSameSurface, normalAtNode } from '../../discretisation/supports/normals';
import { locate } from '../../elements/locate';
import { patchSides, sidesOf, type CellAddress, type Side } from '../../elements/sides';
import { between, dotProduct } from '../../elements/small-matrices';
import { nodePosition, type Space } from '../../elements/space';
import type { NodalField } from '../../results/point-values';

export function vertexOf(space: Space, { block, cell }: CellAddress, corner: number): number {
  const { element, cellVertices } = space.blocks[block];
  return cellVertices[cell * element.shape.corners.length + corner];
}

/** A side that has a vertex as this corner of its cell. */
export interface SideAtVertex extends Side {
  corner: number;
}

const sidesBySpace = new WeakMap<Space, Map<number, SideAtVertex[]>>();

export function sidesAtVertices(space: Space): Map<number, SideAtVertex[]> {
  const known = sidesBySpace.get(space);
  if (known) return known;
  const byVertex = new Map<number, SideAtVertex[]>();
  for (const side of [...patchSides(space.mesh).values()].flat()) {
    for (const corner of space.blocks[side.block].element.shape.faces[side.face]) {
      const vertex = vertexOf(space, side, corner);
      const sides = byVertex.get(vertex) ?? [];
      sides.push({ ...side, corner });
      byVertex.set(vertex, sides);
    }
  }
  sidesBySpace.set(space, byVertex);
  return byVertex;
}

export function isCorner(space: Space, vertex: number): boolean {
  const [first, ...others] = sidesAtVertices(space).get(vertex) ?? [];
  const normalOf = (side: SideAtVertex): number[] => normalAtNode(space, side, side.corner);
  return others.some(
    (side) => side.patch !== first.patch || !isSameSurface(normalOf(side), normalOf(first)),
  );
}

/** Against the cell. */
const ON_FACE = 1e-6;

export function liesOnTiedFace({ model, space }: NodalField, point: number[]): boolean {
  const tied = sidesOf(
    space.mesh,
    model.ties.flatMap(({ patches }) => patches),
  );
  if (tied.length === 0) return false;
  return locate(space, point).some(({ block, cell, map }) =>
    tied.some((side) => {
      if (side.block !== block || side.cell !== cell) return false;
      const [corner] = map.element.shape.faces[side.face];
      const offset = between(nodePosition(space, side, corner), point);
      return Math.abs(dotProduct(offset, normalAtNode(space, side, corner))) < ON_FACE * map.size;
    }),
  );
}
