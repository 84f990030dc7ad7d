import type { Arena } from '../kernels/arena';
import { type CellShape, HEXAHEDRON, QUADRILATERAL, SEGMENT, type ShapeName } from './cell-shapes';
import { type CellBlock, FLAT_GEOMETRY, type Mesh, NO_PATCH, type VertexParents } from './mesh';

/**
 * The cells of one square or cube, by its corners. A tetrahedron is a path along three edges from
 * corner 0 to corner 6, in an order that red refinement keeps: see `red-patterns.ts`.
 */
const CELLS_OF_BOX: Record<ShapeName, string> = {
  segment: '01',
  triangle: '012 023',
  quadrilateral: '0123',
  tetrahedron: '0126 2306 0376 7406 0456 5106',
  hexahedron: '01234567',
  prism: '012456 023467',
};

/**
 * A regular grid with `counts` boxes along the axes and the hierarchy got by halving them. Vertices
 * and boxes are numbered with x running fastest. All cells have region 0. The side at the low end
 * of an axis is patch `2 * axis`, and that at its high end `2 * axis + 1`. With an arena,
 * what the kernels read is made there, which spares a copy.
 */
export function gridMesh(
  low: readonly number[],
  high: readonly number[],
  counts: readonly number[],
  shape: CellShape,
  arena?: Arena,
): Mesh {
  const strides = [1];
  for (const count of counts) strides.push(strides[strides.length - 1] * (count + 1));
  return {
    dimension: shape.dimension,
    coordinates: gridCoordinates(low, high, counts, arena),
    blocks: [gridCells(counts, strides, shape, arena)],
    parents: gridParents(counts, strides, shape),
    geometry: FLAT_GEOMETRY,
    orderedVertices: strides[counts.length],
  };
}

function product(factors: readonly number[]): number {
  return factors.reduce((a, b) => a * b, 1);
}

/**
 * Visits all tuples below `limits` whose first index is 0, the second running fastest. The caller
 * runs through the first itself, which spares a call for each.
 */
function forEachRow(limits: readonly number[], visit: (index: number[]) => void): void {
  const index = limits.map(() => 0);
  for (let left = product(limits.slice(1)); left > 0; left--) {
    visit(index);
    for (let axis = 1; axis < limits.length && ++index[axis] === limits[axis]; axis++) {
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
  arena?: Arena,
): Float64Array {
  const limits = counts.map((count) => count + 1);
  const length = product(limits) * counts.length;
  const coordinates = arena?.reals(length) ?? new Float64Array(length);
  const ticks = counts.map((count, axis) =>
    Float64Array.from({ length: count + 1 }, (_, at) =>
      at === count ? high[axis] : low[axis] + (at / count) * (high[axis] - low[axis]),
    ),
  );
  const dimension = counts.length;
  let rowStart = 0;
  forEachRow(limits, (index) => {
    for (let axis = 0; axis < dimension; axis++) {
      const places = ticks[axis];
      for (let x = 0, slot = rowStart + axis; x < limits[0]; x++, slot += dimension) {
        coordinates[slot] = places[axis === 0 ? x : index[axis]];
      }
    }
    rowStart += dimension * limits[0];
  });
  return coordinates;
}

function gridCells(
  counts: readonly number[],
  strides: number[],
  shape: CellShape,
  arena?: Arena,
): CellBlock {
  const box = [SEGMENT, QUADRILATERAL, HEXAHEDRON][shape.dimension - 1];
  const cells = CELLS_OF_BOX[shape.name]
    .split(' ')
    .map((digits) => [...digits].map((digit) => box.corners[Number(digit)]));
  const offsets = cells.flat().map((corner) => offsetOf(corner, strides));
  const sides = cells.flatMap((corners) =>
    shape.faces.map((face) => sideOfBox(face.map((corner) => corners[corner]))),
  );

  const boxes = product(counts);
  const vertices =
    arena?.integers(boxes * offsets.length) ?? new Int32Array(boxes * offsets.length);
  const patches = new Int32Array(boxes * sides.length).fill(NO_PATCH);
  let firstBox = 0;
  forEachRow(counts, (index) => {
    const origin = offsetOf(index, strides);
    for (let x = 0, slot = firstBox * offsets.length; x < counts[0]; x++) {
      for (let at = 0; at < offsets.length; at++) vertices[slot++] = origin + x + offsets[at];
    }
    sides.forEach((side, at) => {
      if (side === NO_PATCH) return;
      const axis = side >> 1;
      const outermost = (side & 1) * (counts[axis] - 1);
      if (axis > 0 && index[axis] !== outermost) return;
      const [from, to] = axis === 0 ? [outermost, outermost + 1] : [0, counts[0]];
      for (let x = from; x < to; x++) patches[(firstBox + x) * sides.length + at] = side;
    });
    firstBox += counts[0];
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
  const mostParents = coarsestStep > 1 ? offsets[offsets.length - 1].length : 0;
  const parents = new Int32Array(mostParents * strides[counts.length]);
  const limits = counts.map((count) => count + 1);
  let vertex = 0;
  forEachRow(limits, (index) => {
    const [, y = 0, z = 0] = index;
    for (let x = 0, slot = start[vertex]; x < limits[0]; x++) {
      // The spacing of the coarsest grid that has this vertex.
      const step = lowestBit(x | y | z | coarsestStep);
      if (step < coarsestStep) {
        const ofParents = offsets[(x & step && 1) | (y & step && 2) | (z & step && 4)];
        for (const offset of ofParents) parents[slot++] = vertex + step * offset;
      }
      start[++vertex] = slot;
    }
  });
  return { start, vertices: parents.subarray(0, start[vertex]) };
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
