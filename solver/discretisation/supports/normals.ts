import { CellMap } from '../../elements/cell-map';
import { tabulate } from '../../elements/lagrange';
import type { Side } from '../../elements/sides';
import { between, dotProduct, moved, normalised } from '../../elements/small-matrices';
import { nodeOf, type Space } from '../../elements/space';
import type { Model } from '../model';
import { forEachNodeAt } from './support-nodes';

/** Faces that meet at less than 25 degrees are taken for one smooth surface. */
const SMOOTH_COSINE = Math.cos((25 * Math.PI) / 180);

/** The outward normal at a node of a side: of the true surface, where the patch is curved. */
export function normalAtNode(space: Space, side: Side, local: number): number[] {
  const map = new CellMap(space, side);
  const point = map.withBasis(tabulate(map.element, map.element.nodes)[local]);
  const normal = map.normalAt(side.face, point);
  const { geometry } = space.mesh;
  if (!geometry.isCurved(side.patch)) return normal;

  const project = (position: number[]): Float64Array => {
    const projected = Float64Array.from(position);
    geometry.project([side.patch], projected);
    return projected;
  };
  // A point just off the surface falls back on it along the true normal.
  const lifted = moved(project(point.position), 1e-6 * map.size, normal);
  const exact = normalised(between(project(lifted), lifted));
  return dotProduct(exact, normal) > SMOOTH_COSINE ? exact : normal;
}

/**
 * The normals along which each node of a sliding face is held. Those of one smooth surface are
 * averaged, since holding two of them would pin the node.
 */
export function slidingNormals(model: Model, space: Space): Map<number, number[][]> {
  const sums = new Map<number, number[][]>();
  for (const support of model.supports.filter(({ slides }) => slides)) {
    let flat: { side: unknown; normal: number[] } | undefined;
    forEachNodeAt(model, space, support, (cell, local) => {
      const side = cell as Side;
      const isFlat = !space.mesh.geometry.isCurved(side.patch);
      if (!isFlat || flat?.side !== side) flat = { side, normal: normalAtNode(space, side, local) };
      const { normal } = flat;
      const node = nodeOf(space, side, local);
      const known = sums.get(node) ?? [];
      sums.set(node, known);
      const alike = known.findIndex((sum) => isSameSurface(normalised(sum), normal));
      if (alike < 0) known.push(normal);
      else known[alike] = moved(known[alike], 1, normal);
    });
  }
  return new Map([...sums].map(([node, normals]) => [node, normals.map(normalised)]));
}

export function isSameSurface(a: number[], b: number[]): boolean {
  return dotProduct(a, b) > SMOOTH_COSINE;
}
