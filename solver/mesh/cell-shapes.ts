export type ShapeName =
  'segment' | 'triangle' | 'quadrilateral' | 'tetrahedron' | 'hexahedron' | 'prism';

/** A reference cell. Its corners are in Gmsh's order. */
export interface CellShape {
  name: ShapeName;
  dimension: number;
  /** The cell is the product of unit simplices of these dimensions. */
  factors: number[];
  corners: number[][];
  edges: number[][];
  /**
   * The sides of the cell: edges in the plane, which have the cell on their left, and polygons in
   * space, counter-clockwise from outside. Face i of a simplex lies opposite corner i.
   */
  faces: number[][];
}

/** Reads rows of single digits, such as '01 12'. */
function rows(digits: string): number[][] {
  return digits.split(' ').map((row) => [...row].map(Number));
}

export const SEGMENT: CellShape = {
  name: 'segment',
  dimension: 1,
  factors: [1],
  corners: rows('0 1'),
  edges: rows('01'),
  faces: rows('1 0'),
};

export const TRIANGLE: CellShape = {
  name: 'triangle',
  dimension: 2,
  factors: [2],
  corners: rows('00 10 01'),
  edges: rows('12 20 01'),
  faces: rows('12 20 01'),
};

export const QUADRILATERAL: CellShape = {
  name: 'quadrilateral',
  dimension: 2,
  factors: [1, 1],
  corners: rows('00 10 11 01'),
  edges: rows('01 12 23 30'),
  faces: rows('01 12 23 30'),
};

export const TETRAHEDRON: CellShape = {
  name: 'tetrahedron',
  dimension: 3,
  factors: [3],
  corners: rows('000 100 010 001'),
  edges: rows('01 12 02 03 13 23'),
  faces: rows('123 032 013 021'),
};

export const HEXAHEDRON: CellShape = {
  name: 'hexahedron',
  dimension: 3,
  factors: [1, 1, 1],
  corners: rows('000 100 110 010 001 101 111 011'),
  edges: rows('01 12 23 30 45 56 67 74 04 15 26 37'),
  faces: rows('0321 4567 0154 1265 2376 3047'),
};

export const PRISM: CellShape = {
  name: 'prism',
  dimension: 3,
  factors: [2, 1],
  corners: rows('000 100 010 001 101 011'),
  edges: rows('01 12 20 34 45 53 03 14 25'),
  faces: rows('021 345 0143 1254 2035'),
};

export const CELL_SHAPES: Record<ShapeName, CellShape> = {
  segment: SEGMENT,
  triangle: TRIANGLE,
  quadrilateral: QUADRILATERAL,
  tetrahedron: TETRAHEDRON,
  hexahedron: HEXAHEDRON,
  prism: PRISM,
};

export function isSimplex(shape: CellShape): boolean {
  return shape.factors.length === 1;
}
