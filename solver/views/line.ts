// A body of one dimension: its field as a curve, and itself as a bar.
import { NO_PATCH, type Mesh } from '../mesh/mesh';
import type { Box, Path, Profile, Surface } from '../problem/views';
import { centreOf, clamp, ZERO } from '../drawing/space';
import { edgePoints } from './lattice';
import { VALUE, type Sampler } from './sampler';
import { SurfaceBuilder } from './surface-builder';

/** About so many points make a curve. Of many more, only the extremes within each column stay. */
const COLUMNS = 2048;

interface Curve {
  samples: Float64Array[];
  /** The samples to draw, from left to right. */
  kept: number[];
  cellOf: (sample: number) => number;
  isThinned: boolean;
}

function endOf({ coordinates, blocks: [{ vertices }] }: Mesh, cell: number, end: number): number {
  return coordinates[vertices[2 * cell + end]];
}

function curveOf(sampler: Sampler, low: number, high: number): Curve {
  const { mesh } = sampler;
  const [{ shape, regions }] = mesh.blocks;
  const cells = [...regions.keys()].filter(
    (cell) => endOf(mesh, cell, 1) >= low && endOf(mesh, cell, 0) <= high,
  );
  const divisions = clamp(2 ** Math.floor(Math.log2(COLUMNS / cells.length)), 2, 64);
  const samples = sampler.inCells(0, cells, edgePoints(shape, [0, 1], divisions));
  const cellOf = (sample: number): number => cells[Math.floor(sample / (divisions + 1))];
  const all = [...samples[0].keys()];
  if (all.length <= 8 * COLUMNS) return { samples, kept: all, cellOf, isThinned: false };

  const columnOf = (sample: number): number =>
    Math.floor((COLUMNS * (samples[0][sample] - low)) / (high - low));
  const heights = samples[VALUE] ?? samples[0];
  const kept: number[] = [];
  for (let first = 0, end = 0; first < all.length; first = end) {
    let [lowest, highest] = [first, first];
    for (; end < all.length && columnOf(end) === columnOf(first); end++) {
      if (heights[end] < heights[lowest]) lowest = end;
      if (heights[end] > heights[highest]) highest = end;
    }
    kept.push(...[...new Set([first, lowest, highest, end - 1])].sort((a, b) => a - b));
  }
  return { samples, kept, cellOf, isThinned: true };
}

/** Whether the body has a gap between the cells of two samples that follow each other. */
function isGap({ blocks: [{ vertices }] }: Mesh, left: number, right: number): boolean {
  return right === left + 1 && vertices[2 * left + 1] !== vertices[2 * right];
}

/** Cell by cell, so that a layer shows however thin it is. The distances are values of x. */
export function curveProfile(sampler: Sampler, bounds: Box, path: Path): Profile {
  const ends = path.kind === 'line' ? [path.from, path.to] : [bounds.low, bounds.high];
  const [low, high] = ends.map(([x]) => x).sort((a, b) => a - b);
  const { samples, kept, cellOf } = curveOf(sampler, low, high);
  const profile: Profile = { points: [], displacements: [], distances: [], values: [] };
  const add = (sample: number, value: number): void => {
    const x = Math.max(samples[0][sample], profile.distances.at(-1) ?? -Infinity);
    profile.points.push([x, 0, 0]);
    profile.displacements.push(ZERO);
    profile.distances.push(x);
    profile.values.push(value);
  };
  const slack = 1e-12 * (high - low);
  kept.forEach((sample, index) => {
    if (samples[0][sample] < low - slack || samples[0][sample] > high + slack) return;
    if (index > 0 && isGap(sampler.mesh, cellOf(kept[index - 1]), cellOf(sample))) add(sample, NaN);
    add(sample, samples[VALUE][sample]);
  });
  return profile;
}

/** The bar is as high as the bounds are. */
export function barOf(sampler: Sampler, bounds: Box, window = bounds): Surface {
  const { mesh } = sampler;
  const [{ regions, patches }] = mesh.blocks;
  const { samples, kept, cellOf, isThinned } = curveOf(sampler, window.low[0], window.high[0]);
  const builder = new SurfaceBuilder(sampler.width, centreOf(window));

  /** Adds the points at the bottom and the top, and returns the first. */
  const addRung = (sample: number, patch = NO_PATCH): number => {
    builder.owner = { region: regions[cellOf(sample)], patch };
    for (const { 1: y } of [bounds.low, bounds.high]) {
      samples[1][sample] = y;
      builder.addPoint(samples, sample, sample, 0);
    }
    return builder.pointCount - 2;
  };
  const addEnd = (sample: number, face: number): void => {
    const cell = cellOf(sample);
    const patch = patches.get(2 * cell + face);
    const bottom = addRung(sample, patch);
    const ends = face === 0 ? [bottom, bottom + 1] : [bottom + 1, bottom];
    const isBorder = patch !== NO_PATCH || regions[cell + 1 - 2 * face] !== regions[cell];
    for (const point of ends) (isBorder ? builder.outline : builder.meshLines).push(point);
    if (patch !== NO_PATCH) for (const entry of [...ends, patch]) builder.patchLines.push(entry);
  };

  kept.forEach((sample, index) => {
    const [before, cell, after] = [-1, 0, 1].map((step) => cellOf(kept[index + step]));
    if (before !== cell) addEnd(sample, 1);
    if (after !== cell) addEnd(sample, 0);
    if (after === undefined || isGap(mesh, cell, after)) return;
    const [left, right] = [sample, kept[index + 1]].map((end) => addRung(end));
    builder.addTriangle(left, right, right + 1);
    builder.addTriangle(left, right + 1, left + 1);
    for (const point of [left, right, left + 1, right + 1]) builder.outline.push(point);
  });
  return builder.finish(isThinned);
}
