// Merges cells that are too small to see, by Rossignac and Borrel's clustering of vertices: all
// vertices in one box of a grid move to one of them, and facets that collapse are left out.
import { vertexCount, type Mesh } from '../mesh/mesh';
import type { Vector } from '../problem/views';
import { filtered, positionOf, vertexOf, type Batch } from './pieces';

export interface Thinned {
  facets: Batch[];
  /** The vertex that each vertex moves to. */
  leaders: Int32Array;
}

/** Box numbers along an axis are packed into one key modulo this. */
const BOXES = 2 ** 17;

/** `grain` is the side of the grid's boxes. Vertices of the outline lead, so that it stays put. */
export function thin(mesh: Mesh, facets: Batch[], outline: Batch[], grain: number): Thinned {
  const leaders = new Int32Array(vertexCount(mesh)).fill(-1);
  const leaderOfBox = new Map<number, number>();
  const leaderOf = (vertex: number): number => {
    if (leaders[vertex] < 0) {
      const box = boxKey(positionOf(mesh, vertex), grain);
      leaders[vertex] = leaderOfBox.get(box) ?? vertex;
      if (leaders[vertex] === vertex) leaderOfBox.set(box, vertex);
    }
    return leaders[vertex];
  };
  const found: number[] = [];
  const distinctLeaders = ({ block, corners }: Batch, cell: number): number => {
    let count = 0;
    for (let at = 0; at < corners.length; at++) {
      found[at] = leaderOf(vertexOf(mesh, block, cell, corners[at]));
      if (found.indexOf(found[at]) === at) count++;
    }
    return count;
  };

  for (const batch of outline) for (const cell of batch.cells) distinctLeaders(batch, cell);
  return { facets: filtered(facets, (batch, cell) => distinctLeaders(batch, cell) > 2), leaders };
}

function boxKey(position: Vector, grain: number): number {
  return position.reduce(
    (key, value) => key * BOXES + (Math.floor(value / grain) & (BOXES - 1)),
    0,
  );
}
