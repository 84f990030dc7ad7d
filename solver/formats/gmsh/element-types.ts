import { HEXAHEDRON, PRISM, QUADRILATERAL, TETRAHEDRON, TRIANGLE } from '../../mesh/cell-shapes';
import { cellType, type ElementType, lineType, POINT } from '../element-types';

const HEXAHEDRON_EDGES = '01 03 04 12 15 23 26 37 45 47 56 67';
const PRISM_EDGES = '01 02 03 12 14 25 34 35 45';

/** By Gmsh's type number. */
export const GMSH_TYPES: Partial<Record<number, ElementType>> = {
  1: lineType('0 1'),
  2: cellType(TRIANGLE),
  3: cellType(QUADRILATERAL),
  4: cellType(TETRAHEDRON),
  5: cellType(HEXAHEDRON),
  6: cellType(PRISM),
  8: lineType('0 1 01'),
  9: cellType(TRIANGLE, '01 12 20'),
  10: cellType(QUADRILATERAL, '01 12 23 30 0123'),
  11: cellType(TETRAHEDRON, '01 12 20 30 32 31'),
  12: cellType(HEXAHEDRON, `${HEXAHEDRON_EDGES} 0123 0145 0347 1256 2367 4567 01234567`),
  13: cellType(PRISM, `${PRISM_EDGES} 0134 0235 1245`),
  15: POINT,
  16: cellType(QUADRILATERAL, '01 12 23 30'),
  17: cellType(HEXAHEDRON, HEXAHEDRON_EDGES),
  18: cellType(PRISM, PRISM_EDGES),
};

const PYRAMIDS = [7, 14, 19];

/** Completes "element 12 …". */
export function whyUnsupported(type: number): string {
  if (PYRAMIDS.includes(type)) {
    return 'is a pyramid, which is not supported. Mesh with tetrahedra, hexahedra and prisms.';
  }
  return (
    `has Gmsh's type ${type}, which is not supported. ` +
    'Export triangles, quadrilaterals, tetrahedra, hexahedra or prisms of order 1 or 2.'
  );
}
