// Periodic faces share their nodes, so the rest of the solver never sees the seam.
import { DisjointSets } from '../mesh/disjoint-sets';
import { PointTable } from './point-table';
import { sidesOf } from './sides';
import { lengthOf, moved } from './small-matrices';
import { joinNodes, nodeOf, nodePosition, type Space } from './space';

export interface Tie {
  patches: number[];
  shift: number[];
  /** The error to throw for a node that has no image. */
  mismatch(position: number[]): Error;
}

const RELATIVE_TOLERANCE = 1e-9;

/** Something on a periodic face, and where it lies. */
type Placed = Map<number, number[]>;

export function joinPeriodicNodes(space: Space, ties: readonly Tie[]): void {
  if (ties.length === 0) return;
  const sets = new DisjointSets(space.nodeCount);
  for (const tie of ties) {
    const nodes: Placed = new Map();
    for (const side of sidesOf(space.mesh, tie.patches)) {
      for (const local of space.blocks[side.block].element.faceNodes[side.face]) {
        nodes.set(nodeOf(space, side, local), nodePosition(space, side, local));
      }
    }
    for (const [node, image] of imagesOf(nodes, tie)) sets.join(node, image);
  }
  joinNodes(space, sets);
}

/** The pairs of vertices that a tie joins. */
export function periodicVertices({ mesh }: Space, tie: Tie): [number, number][] {
  const { dimension, coordinates } = mesh;
  const vertices: Placed = new Map();
  for (const { block, cell, face } of sidesOf(mesh, tie.patches)) {
    const { shape, vertices: cellVertices } = mesh.blocks[block];
    for (const corner of shape.faces[face]) {
      const vertex = cellVertices[cell * shape.corners.length + corner];
      vertices.set(vertex, [...coordinates.subarray(vertex * dimension, (vertex + 1) * dimension)]);
    }
  }
  return imagesOf(vertices, tie);
}

function imagesOf(placed: Placed, tie: Tie): [number, number][] {
  const table = new PointTable<number>(RELATIVE_TOLERANCE * lengthOf(tie.shift));
  placed.forEach((position, item) => table.add(position, item));
  const pairs: [number, number][] = [];
  placed.forEach((position, item) => {
    const images = table.near(moved(position, 1, tie.shift));
    if (images.length > 0) pairs.push([item, images[0]]);
  });
  const paired = new Set(pairs.flat());
  for (const [item, position] of placed) if (!paired.has(item)) throw tie.mismatch(position);
  return pairs;
}
