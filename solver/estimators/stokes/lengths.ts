// The lengths of a stretched cell (Creusé, Kunert and Nicaise 2004, sections 3.3 and 3.4).
import type { AffineCell } from '../../elements/affine-cell';
import { distance } from '../../elements/small-matrices';
import { isSimplex, PRISM, TETRAHEDRON } from '../../mesh/cell-shapes';

/** The height of the cell over one of its faces. */
export function heightOver(map: AffineCell, face: number, area = map.face(face).area): number {
  const { shape, volume } = map;
  if (isSimplex(shape)) return (shape.dimension * volume) / area;
  const isSideOfPrism = shape === PRISM && shape.faces[face].length === 4;
  return ((isSideOfPrism ? 2 : 1) * volume) / area;
}

/** The shortest of the cell's orthogonal anisotropy vectors. */
export function thicknessOf(map: AffineCell): number {
  const { shape, corners, volume } = map;
  if (shape !== TETRAHEDRON)
    return Math.min(...shape.faces.map((_, face) => heightOver(map, face)));
  const lengths = shape.edges.map(([a, b]) => distance(corners[a], corners[b]));
  const longest = Math.max(...lengths);
  const edge = shape.edges[lengths.indexOf(longest)];
  // Face i lies opposite corner i.
  const area = Math.max(
    ...shape.faces.map((_, face) => (edge.includes(face) ? 0 : map.face(face).area)),
  );
  return Math.min((2 * area) / longest, (3 * volume) / area);
}
