// The vertices, cells and history of a grid. A row runs along x, and the rows follow y and then z.
import { Integers, Reals } from '../pointers';

@unmanaged
export class Grid {
  dimension: i32;
  /** The numbers of lines. An axis that the grid lacks has one. */
  countX: i32;
  countY: i32;
  linesX: Reals;
  linesY: Reals;
  linesZ: Reals;
  /** In steps of the grid, the spacing of the coarsest grid that halving leads to. */
  coarsestStep: i32;
  /** For each set of axes, as bits, where its steps to the parents begin in `parentSteps`. */
  firstSteps: Integers;
  parentSteps: Integers;
}

export function placeGridVertices(
  first: i32,
  end: i32,
  _thread: i32,
  grid: Grid,
  coordinates: Reals,
): void {
  const dimension = grid.dimension;
  const count = grid.countX;
  const linesX = grid.linesX;
  for (let row = first; row < end; row++) {
    const y = grid.linesY[row % grid.countY];
    const z = grid.linesZ[row / grid.countY];
    for (let x = 0; x < count; x++) {
      const point = coordinates.from((row * count + x) * dimension);
      point[0] = linesX[x];
      if (dimension > 1) point[1] = y;
      if (dimension > 2) point[2] = z;
    }
  }
}

/** The rows are of boxes. `corners` has the steps from a box's first vertex to those of its cells. */
export function listGridCells(
  first: i32,
  end: i32,
  _thread: i32,
  grid: Grid,
  corners: Integers,
  size: i32,
  vertices: Integers,
): void {
  const boxesX = grid.countX - 1;
  const boxesY = max(grid.countY - 1, 1);
  for (let row = first; row < end; row++) {
    const origin = ((row / boxesY) * grid.countY + (row % boxesY)) * grid.countX;
    for (let x = 0; x < boxesX; x++) {
      const ofBox = vertices.from((row * boxesX + x) * size);
      let at = 0;
      for (; at + 4 <= size; at += 4) {
        v128.store(ofBox.address(at), i32x4.add(i32x4.splat(origin + x), corners.quad(at)));
      }
      for (; at < size; at++) ofBox[at] = origin + x + corners[at];
    }
  }
}

/** The spacing of the coarsest grid that has the vertex. */
function stepAt(x: i32, y: i32, z: i32, coarsestStep: i32): i32 {
  const bits = x | y | z | coarsestStep;
  return bits & -bits;
}

/** The axes, as bits, along which the vertex lies between two lines of the next coarser grid. */
function oddAxes(x: i32, y: i32, z: i32, step: i32): i32 {
  return i32((x & step) != 0) | (i32((y & step) != 0) << 1) | (i32((z & step) != 0) << 2);
}

/** Puts the number of parents in a row after its start. */
export function countGridParents(
  first: i32,
  end: i32,
  _thread: i32,
  grid: Grid,
  rowStart: Integers,
): void {
  for (let row = first; row < end; row++) {
    const y = row % grid.countY;
    const z = row / grid.countY;
    let count = 0;
    for (let x = 0; x < grid.countX; x++) {
      const step = stepAt(x, y, z, grid.coarsestStep);
      const steps = grid.firstSteps.from(oddAxes(x, y, z, step));
      if (step < grid.coarsestStep) count += steps[1] - steps[0];
    }
    rowStart[row + 1] = count;
  }
}

export function listGridParents(
  first: i32,
  end: i32,
  _thread: i32,
  grid: Grid,
  rowStart: Integers,
  start: Integers,
  parents: Integers,
): void {
  for (let row = first; row < end; row++) {
    const y = row % grid.countY;
    const z = row / grid.countY;
    let slot = rowStart[row];
    for (let x = 0, vertex = row * grid.countX; x < grid.countX; x++, vertex++) {
      const step = stepAt(x, y, z, grid.coarsestStep);
      if (step < grid.coarsestStep) {
        const steps = grid.firstSteps.from(oddAxes(x, y, z, step));
        for (let at = steps[0], stop = steps[1]; at < stop; at++) {
          parents[slot++] = vertex + step * grid.parentSteps[at];
        }
      }
      start[vertex + 1] = slot;
    }
  }
}
