import type { Box } from '../geometry/box';
import type { CellShape } from './cell-shapes';
import type { CellBlock, Mesh } from './mesh';

const framesOfShapes = new Map<CellShape, number[][]>();

/**
 * Each corner followed by its neighbours, in an order that is positive in the reference cell. A
 * simplex has the same Jacobian at all corners, so it needs only one.
 */
export function cornerFrames(shape: CellShape): number[][] {
  let frames = framesOfShapes.get(shape);
  if (!frames) {
    const reference = Float64Array.from(shape.corners.flat());
    const corners = Int32Array.from(shape.corners.keys());
    frames = [...(shape.factors.length === 1 ? [0] : corners)].map((corner) => {
      const edges = shape.edges.filter((ends) => ends.includes(corner));
      const neighbours = edges.map(([a, b]) => a + b - corner);
      const isPositive = frameVolume(reference, corners, 0, [corner, ...neighbours]) > 0;
      return [corner, ...(isPositive ? neighbours : neighbours.reverse())];
    });
    framesOfShapes.set(shape, frames);
  }
  return frames;
}

/** The determinant of the edges from the first of `vertices[offset + corner]` to the others. */
export function frameVolume(
  coordinates: Float64Array,
  vertices: Int32Array,
  offset: number,
  frame: readonly number[],
): number {
  const dimension = frame.length - 1;
  const origin = vertices[offset + frame[0]] * dimension;
  const a = vertices[offset + frame[1]] * dimension;
  const ax = coordinates[a] - coordinates[origin];
  if (dimension === 1) return ax;
  const b = vertices[offset + frame[2]] * dimension;
  const ay = coordinates[a + 1] - coordinates[origin + 1];
  const bx = coordinates[b] - coordinates[origin];
  const by = coordinates[b + 1] - coordinates[origin + 1];
  if (dimension === 2) return ax * by - ay * bx;
  const c = vertices[offset + frame[3]] * dimension;
  const az = coordinates[a + 2] - coordinates[origin + 2];
  const bz = coordinates[b + 2] - coordinates[origin + 2];
  const cx = coordinates[c] - coordinates[origin];
  const cy = coordinates[c + 1] - coordinates[origin + 1];
  const cz = coordinates[c + 2] - coordinates[origin + 2];
  return ax * (by * cz - bz * cy) - ay * (bx * cz - bz * cx) + az * (bx * cy - by * cx);
}

/** The least Jacobian determinant at the corners of a cell with straight edges. */
export function leastJacobian(
  coordinates: Float64Array,
  { shape, vertices }: Pick<CellBlock, 'shape' | 'vertices'>,
  cell: number,
): number {
  let least = Infinity;
  for (const frame of cornerFrames(shape)) {
    least = Math.min(least, frameVolume(coordinates, vertices, cell * shape.corners.length, frame));
  }
  return least;
}

/** Writes the box around the corners of the cells from `first` up to `end`. */
export function measureCells(
  { dimension, coordinates }: Mesh,
  { shape, vertices }: CellBlock,
  first: number,
  end: number,
  box: Box,
): void {
  const corners = shape.corners.length;
  for (let axis = 0; axis < dimension; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = first * corners; at < end * corners; at++) {
      const value = coordinates[vertices[at] * dimension + axis];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    box.low[axis] = low;
    box.high[axis] = high;
  }
}
