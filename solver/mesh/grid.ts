import { withArena, type Arena } from '../kernels/arena';
import { parallelKernel } from '../kernels/kernel';
import { type CellShape, HEXAHEDRON, QUADRILATERAL, SEGMENT, type ShapeName } from './cell-shapes';
import { FacePatches } from './face-patches';
import { FLAT_GEOMETRY, type Mesh, NO_PATCH, type VertexParents } from './mesh';

const placeVertices =
  parallelKernel<[grid: Int32Array, coordinates: Float64Array]>('placeGridVertices');
const listCells =
  parallelKernel<[grid: Int32Array, corners: Int32Array, size: number, vertices: Int32Array]>(
    'listGridCells',
  );
const countParents = parallelKernel<[grid: Int32Array, rowStart: Int32Array]>('countGridParents');
const listParents =
  parallelKernel<[grid: Int32Array, rowStart: Int32Array, start: Int32Array, parents: Int32Array]>(
    'listGridParents',
  );

const VERTICES_PER_CHUNK = 16384;

/**
 * The cells of one square or cube, by its corners. A tetrahedron is a path along three edges from
 * corner 0 to corner 6, in an order that red refinement keeps: see `refinement/red-patterns.ts`.
 */
const CELLS_OF_BOX: Record<ShapeName, string> = {
  segment: '01',
  triangle: '012 023',
  quadrilateral: '0123',
  tetrahedron: '0126 2306 0376 7406 0456 5106',
  hexahedron: '01234567',
  prism: '012456 023467',
};

export function cellsPerBox(shape: CellShape): number {
  return cellsOfBox(shape).length;
}

export function evenLines(low: number, high: number, count: number): number[] {
  const lines: number[] = [];
  for (let line = 0; line < count; line++) lines.push(low + (line / count) * (high - low));
  lines.push(high);
  return lines;
}

/**
 * The grid with these lines across each axis, and the hierarchy got by leaving out every second.
 * Vertices and boxes are numbered with x running fastest. All cells have region 0. The side at the
 * low end of an axis is patch `2 * axis`, and that at its high end `2 * axis + 1`. With an arena,
 * what the kernels read is left there.
 */
export function gridOfLines(lines: readonly number[][], shape: CellShape, arena?: Arena): Mesh {
  const counts = lines.map(({ length }) => length - 1);
  const strides = [1];
  for (const { length } of lines) strides.push(strides[strides.length - 1] * length);
  const corners = cellsOfBox(shape)
    .flat()
    .map((corner) => corner.reduce((offset, step, axis) => offset + step * strides[axis], 0));
  const boxes = counts.reduce((a, b) => a * b);
  const vertexCount = strides[lines.length];
  const rows = vertexCount / strides[1];
  const grain = Math.ceil(VERTICES_PER_CHUNK / strides[1]);

  return withArena((scratch) => {
    const target = arena ?? scratch;
    const coordinates = target.reals(vertexCount * lines.length);
    const vertices = target.integers(boxes * corners.length);
    const start = target.integers(vertexCount + 1);
    const grid = describeGrid(lines, strides, shape, scratch);
    placeVertices(rows, grain, grid, coordinates);
    const steps = scratch.copyOfIntegers(corners);
    listCells(boxes / counts[0], grain, grid, steps, corners.length, vertices);

    const rowStart = scratch.integers(rows + 1);
    countParents(rows, grain, grid, rowStart);
    for (let row = 0; row < rows; row++) rowStart[row + 1] += rowStart[row];
    const parents: VertexParents = { start, vertices: target.integers(rowStart[rows]) };
    listParents(rows, grain, grid, rowStart, start, parents.vertices);

    const regions = new Int32Array(boxes * cellsPerBox(shape));
    const patches = gridPatches(counts, shape);
    return {
      dimension: shape.dimension,
      coordinates: arena ? coordinates : coordinates.slice(),
      blocks: [{ shape, vertices: arena ? vertices : vertices.slice(), regions, patches }],
      parents: arena ? parents : { start: start.slice(), vertices: parents.vertices.slice() },
      geometry: FLAT_GEOMETRY,
      orderedVertices: vertexCount,
    };
  });
}

/** For each cell its corners in the unit box. */
function cellsOfBox(shape: CellShape): number[][][] {
  const box = [SEGMENT, QUADRILATERAL, HEXAHEDRON][shape.dimension - 1];
  return CELLS_OF_BOX[shape.name]
    .split(' ')
    .map((digits) => [...digits].map((digit) => box.corners[Number(digit)]));
}

/** The kernels' `Grid`. */
function describeGrid(
  lines: readonly number[][],
  strides: number[],
  shape: CellShape,
  arena: Arena,
): Int32Array {
  const [x, y = [0], z = [0]] = lines;
  const allCounts = lines.reduce((bits, { length }) => bits | (length - 1), 0);
  const firstSteps = [0];
  const parentSteps: number[] = [];
  for (let oddAxes = 0; oddAxes < 2 ** lines.length; oddAxes++) {
    firstSteps.push(parentSteps.push(...parentOffsets(oddAxes, strides, shape)));
  }
  return arena.record({
    dimension: lines.length,
    countX: x.length,
    countY: y.length,
    linesX: arena.copyOfReals(x),
    linesY: arena.copyOfReals(y),
    linesZ: arena.copyOfReals(z),
    coarsestStep: allCounts & -allCounts,
    firstSteps: arena.copyOfIntegers(firstSteps),
    parentSteps: arena.copyOfIntegers(parentSteps),
  });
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

/** Visits only the boxes at the boundary. */
function gridPatches(counts: readonly number[], shape: CellShape): FacePatches {
  const sides = cellsOfBox(shape).flatMap((corners) =>
    shape.faces.map((face) => sideOfBox(face.map((corner) => corners[corner]))),
  );
  // For each set of sides, as bits, the faces of a box that lie in them.
  const facesIn = Array.from({ length: 4 ** counts.length }, (_, bits) =>
    [...sides.keys()].filter((face) => sides[face] !== NO_PATCH && (bits >> sides[face]) & 1),
  );
  const sidesAt = (axis: number, index: number): number =>
    axis < counts.length
      ? (Number(index === 0) | (Number(index === counts[axis] - 1) << 1)) << (2 * axis)
      : 0;

  const boxes = counts.reduce((a, b) => a * b);
  const total = sides.reduce(
    (sum, side) => (side === NO_PATCH ? sum : sum + boxes / counts[side >> 1]),
    0,
  );
  const [slots, values] = [new Int32Array(total), new Int32Array(total)];
  const [countX, countY = 1] = counts;
  for (let row = 0, next = 0; row < boxes / countX; row++) {
    const ofRow = sidesAt(1, row % countY) | sidesAt(2, Math.floor(row / countY));
    const leap = ofRow ? 1 : Math.max(countX - 1, 1);
    for (let x = 0; x < countX; x += leap) {
      const faces = facesIn[ofRow | sidesAt(0, x)];
      for (let at = 0; at < faces.length; at++, next++) {
        slots[next] = (row * countX + x) * sides.length + faces[at];
        values[next] = sides[faces[at]];
      }
    }
  }
  return new FacePatches(slots, values);
}

/** The patch of the side of the unit box that holds all these corners, if there is one. */
function sideOfBox(corners: number[][]): number {
  const axis = corners[0].findIndex((value, i) => corners.every((corner) => corner[i] === value));
  return axis < 0 ? NO_PATCH : 2 * axis + corners[0][axis];
}
