import {
  HEXAHEDRON,
  PRISM,
  QUADRILATERAL,
  type ShapeName,
  TETRAHEDRON,
  TRIANGLE,
} from '../../mesh/cell-shapes';
import { cellType, digitRows, type ElementType, lineType, POINT } from '../element-types';

type ByNumber = Partial<Record<string, ElementType>>;

const SOLIDS: ByNumber = {
  4: cellType(TETRAHEDRON),
  6: cellType(PRISM),
  8: cellType(HEXAHEDRON),
  10: cellType(TETRAHEDRON, '01 12 20 03 13 23'),
  15: cellType(PRISM, '01 12 20 34 45 53 03 14 25'),
  20: cellType(HEXAHEDRON, '01 12 23 30 45 56 67 74 04 15 26 37'),
};

const SHEETS: ByNumber = {
  3: cellType(TRIANGLE),
  4: cellType(QUADRILATERAL),
  6: cellType(TRIANGLE, '01 12 20'),
  8: cellType(QUADRILATERAL, '01 12 23 30'),
  9: cellType(QUADRILATERAL, '01 12 23 30 0123'),
};

const TRUSSES: ByNumber = { 2: lineType('0 1'), 3: lineType('0 01 1') };
/** The last digit of a beam is its order, and the cubic ones have two nodes. */
const BEAMS: ByNumber = { 1: TRUSSES[2], 2: TRUSSES[3], 3: TRUSSES[2] };

/** Letters after the number, as in C3D8R, choose a formulation and leave the nodes alone. */
const FAMILIES: [RegExp, ByNumber][] = [
  [/^(?:C|DC|AC|F)3D(\d+)/, SOLIDS],
  [/^(?:CPS|CPEG?|CG?AX|DCAX|[DA]C2D|D?S|STRI|(?:SF)?M3D|R3D)(\d)/, SHEETS],
  [/^(?:T[23]D|DC1D)(\d)/, TRUSSES],
  [/^B[23](\d)/, BEAMS],
  [/^(MASS|ROTARYI)$/, { MASS: POINT, ROTARYI: POINT }],
];

export function abaqusType(name: string): ElementType | undefined {
  for (const [pattern, types] of FAMILIES) {
    const match = pattern.exec(name.toUpperCase());
    if (match) return types[match[1]];
  }
  return undefined;
}

/** The corners of the sides S1, S2 and so on. */
const SIDES: Record<ShapeName, number[][]> = {
  segment: digitRows('0 1'),
  triangle: digitRows('01 12 20'),
  quadrilateral: digitRows('01 12 23 30'),
  tetrahedron: digitRows('012 031 132 230'),
  hexahedron: digitRows('0123 4765 0451 1562 2673 3740'),
  prism: digitRows('012 354 0341 1452 2530'),
};

/** The face of the element's shape that is side `number`, counted from 1, or -1. */
export function faceOfNumberedSide({ shape }: ElementType, number: number): number {
  const corners = shape && number >= 1 ? SIDES[shape.name].at(number - 1) : undefined;
  if (!shape || !corners) return -1;
  return shape.faces.findIndex((face) => corners.every((corner) => face.includes(corner)));
}
