// Finds the cells at a point.
import { type Box, sizeOf } from '../geometry/box';
import { measureCells } from '../mesh/measures';
import type { Mesh } from '../mesh/mesh';
import { CellMap, clampToCell } from './cell-map';
import type { CellAddress } from './sides';
import { lengthOf, type Small } from './small-matrices';
import type { Space } from './space';

export interface Location extends CellAddress {
  map: CellMap;
  /** Outside the reference cell if the point is outside the cell. */
  reference: number[];
  /** The distance from the cell: 0 within rounding of it. */
  gap: number;
}

/** Cells that are near in the list are near in space, so a run of them has a small box. */
const RUN = 64;
/** Boxes grow by this share of their size, to cover curved faces. */
const PADDING = 0.15;

const runBoxes = new WeakMap<Mesh, Float64Array[]>();

/** All cells that hold the point; if none does, the nearest one, provided that it is close. */
export function locate(space: Space, point: Small): Location[] {
  const near = cellsNear(space.mesh, point).map((address): Location => {
    const map = new CellMap(space, address);
    const reference = map.referenceOf(point);
    const gap = map.gapBetween(clampToCell(map.element, reference), point);
    return { ...address, map, reference, gap };
  });
  const within = (rounding: number): Location[] =>
    near
      .filter(({ gap, map }) => gap <= 1e-10 * map.size + rounding)
      .map((location) => ({ ...location, gap: 0 }));
  // In a deep mesh many cells may be nearer to the point than its rounding.
  const rounding = 8 * Number.EPSILON * lengthOf(point);
  const isDeep = near.some(({ map }) => map.size < 1000 * rounding);
  const exact = isDeep ? within(0) : [];
  const holding = exact.length > 0 ? exact : within(rounding);
  if (holding.length > 0) return holding;
  const close = near.filter(({ gap, map }) => gap < PADDING * map.size);
  return close.sort((a, b) => a.gap - b.gap).slice(0, 1);
}

function cellsNear(mesh: Mesh, point: Small): CellAddress[] {
  const cells: CellAddress[] = [];
  const box = new Float64Array(2 * mesh.dimension);
  boxesOf(mesh).forEach((boxes, block) => {
    const count = mesh.blocks[block].regions.length;
    for (let run = 0; run * RUN < count; run++) {
      if (!holds(boxes, run * box.length, point)) continue;
      for (let cell = run * RUN; cell < Math.min(count, (run + 1) * RUN); cell++) {
        boxAround(mesh, block, cell, cell + 1, box);
        if (holds(box, 0, point)) cells.push({ block, cell });
      }
    }
  });
  return cells;
}

function boxesOf(mesh: Mesh): Float64Array[] {
  const size = 2 * mesh.dimension;
  const boxes =
    runBoxes.get(mesh) ??
    mesh.blocks.map(({ regions: { length } }, block) => {
      const ofBlock = new Float64Array(Math.ceil(length / RUN) * size);
      for (let run = 0; run * RUN < length; run++) {
        const box = ofBlock.subarray(run * size, (run + 1) * size);
        boxAround(mesh, block, run * RUN, Math.min(length, (run + 1) * RUN), box);
      }
      return ofBlock;
    });
  runBoxes.set(mesh, boxes);
  return boxes;
}

/** Writes the low and the high end along each axis. */
function boxAround(mesh: Mesh, block: number, first: number, end: number, box: Float64Array): void {
  const tight: Box = { low: [], high: [] };
  measureCells(mesh, mesh.blocks[block], first, end, tight);
  const padding = PADDING * sizeOf(tight);
  for (let axis = 0; axis < mesh.dimension; axis++) {
    box[2 * axis] = tight.low[axis] - padding;
    box[2 * axis + 1] = tight.high[axis] + padding;
  }
}

function holds(boxes: Float64Array, start: number, point: Small): boolean {
  for (let axis = 0; axis < point.length; axis++) {
    const value = point[axis];
    if (value < boxes[start + 2 * axis] || value > boxes[start + 2 * axis + 1]) return false;
  }
  return true;
}
