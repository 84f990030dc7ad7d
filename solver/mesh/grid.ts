import { type CellShape, HEXAHEDRON, QUADRILATERAL, type ShapeName } from './cell-shapes';
import { IntList } from './growth';
import { type CellBlock, FLAT_GEOMETRY, type Mesh, NO_PATCH, type VertexParents } from './mesh';

/**
 * The cells of one square or cube, by its corners. A tetrahedron is a path along three edges from
 * corner 0 to corner 6, in an order that red refinement keeps: see `red-patterns.ts`.
 */
const CELLS_OF_BOX: Record<ShapeName, string> = {
  triangle: '012 023',
  quadrilateral: '0123',
  tetrahedron: '0126 2306 0376 7406 0456 5106',
  hexahedron: '01234567',
  prism: '012456 023467',
};

/**
 * A regular grid with `counts` boxes along the axes and the hierarchy got by halving them. Vertices
 * and boxes are numbered with x running fastest. All cells have region 0. The side at the low end
 * of an axis is patch `2 * axis`, and that at its high end `2 * axis + 1`.
 */
export function gridMesh(
  low: readonly number[],
  high: readonly number[],
  counts: readonly number[],
  shape: CellShape,
): Mesh {
  const strides = [1];
  for (const count of counts) strides.push(strides[strides.length - 1] * (count + 1));
  return {
    dimension: shape.dimension,
    coordinates: gridCoordinates(low, high, counts),
    blocks: [gridCells(counts, strides, shape)],
    parents: gridParents(counts, strides, shape),
    geometry: FLAT_GEOMETRY,
  };
}

function product(factors: readonly number[]): number {
  return factors.reduce((a, b) => a * b, 1);
}

/** Visits all tuples below `limits`, the first index running fastest. */
function forEachIndex(limits: readonly number[], visit: (index: number[]) => void): void {
  const index = limits.map(() => 0);
  for (let left = product(limits); left > 0; left--) {
    visit(index);
    for (let axis = 0; axis < limits.length && ++index[axis] === limits[axis]; axis++) {
      index[axis] = 0;
    }
  }
}

function offsetOf(index: readonly number[], strides: readonly number[]): number {
  let offset = 0;
  for (let axis = 0; axis < index.length; axis++) offset += index[axis] * strides[axis];
  return offset;
}

function gridCoordinates(
  low: readonly number[],
  high: readonly number[],
  counts: readonly number[],
): Float64Array {
  const limits = counts.map((count) => count + 1);
  const coordinates = new Float64Array(product(limits) * counts.length);
  let slot = 0;
  forEachIndex(limits, (index) => {
    for (let axis = 0; axis < index.length; axis++) {
      const share = index[axis] / counts[axis];
      coordinates[slot++] = share === 1 ? high[axis] : low[axis] + share * (high[axis] - low[axis]);
    }
  });
  return coordinates;
}

function gridCells(counts: readonly number[], strides: number[], shape: CellShape): CellBlock {
  const box = shape.dimension === 2 ? QUADRILATERAL : HEXAHEDRON;
  const cells = CELLS_OF_BOX[shape.name]
    .split(' ')
    .map((digits) => [...digits].map((digit) => box.corners[Number(digit)]));
  const offsets = cells.flat().map((corner) => offsetOf(corner, strides));
  const sides = cells.flatMap((corners) =>
    shape.faces.map((face) => sideOfBox(face.map((corner) => corners[corner]))),
  );

  const boxes = product(counts);
  const vertices = new Int32Array(boxes * offsets.length);
  const patches = new Int32Array(boxes * sides.length);
  let vertexSlot = 0;
  let patchSlot = 0;
  forEachIndex(counts, (index) => {
    const origin = offsetOf(index, strides);
    for (const offset of offsets) vertices[vertexSlot++] = origin + offset;
    for (const side of sides) {
      const axis = side >> 1;
      const isOuter = side !== NO_PATCH && index[axis] === (side & 1) * (counts[axis] - 1);
      patches[patchSlot++] = isOuter ? side : NO_PATCH;
    }
  });
  return { shape, vertices, regions: new Int32Array(boxes * cells.length), patches };
}

/** The patch of the side of the unit box that holds all these corners, if there is one. */
function sideOfBox(corners: number[][]): number {
  const axis = corners[0].findIndex((value, i) => corners.every((corner) => corner[i] === value));
  return axis < 0 ? NO_PATCH : 2 * axis + corners[0][axis];
}

function gridParents(
  counts: readonly number[],
  strides: number[],
  shape: CellShape,
): VertexParents {
  const coarsestStep = lowestBit(counts.reduce((a, b) => a | b));
  const offsets = Array.from({ length: 1 << counts.length }, (_, oddAxes) =>
    parentOffsets(oddAxes, strides, shape),
  );
  const start = new Int32Array(strides[counts.length] + 1);
  const parents = new IntList();
  let vertex = 0;
  forEachIndex(
    counts.map((count) => count + 1),
    (index) => {
      // The spacing of the coarsest grid that has this vertex.
      const step = lowestBit(index.reduce((a, b) => a | b, coarsestStep));
      if (step < coarsestStep) {
        let oddAxes = 0;
        for (let axis = 0; axis < index.length; axis++) {
          if (index[axis] & step) oddAxes |= 1 << axis;
        }
        for (const offset of offsets[oddAxes]) parents.push(vertex + step * offset);
      }
      start[++vertex] = parents.length;
    },
  );
  return { start, vertices: parents.toArray() };
}

function lowestBit(value: number): number {
  return value & -value;
}

/** In each simplex factor of the shape, a vertex halves the rising diagonal of its odd axes. */
function parentOffsets(oddAxes: number, strides: number[], shape: CellShape): number[] {
  let offsets = [0];
  let axis = 0;
  for (const factor of shape.factors) {
    let diagonal = 0;
    for (const end = axis + factor; axis < end; axis++) {
      if (oddAxes & (1 << axis)) diagonal += strides[axis];
    }
    if (diagonal > 0) offsets = offsets.flatMap((offset) => [offset - diagonal, offset + diagonal]);
  }
  return offsets;
}
