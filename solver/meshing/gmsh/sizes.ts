// How large Gmsh is to make the cells.
import { type Box, sizeOf } from '../../geometry/box';
import { signedDistance } from '../../geometry/shapes';
import { bisect } from '../../mesh/refinement/bisection';
import { isSimplex } from '../../mesh/cell-shapes';
import { cellCount, type Mesh } from '../../mesh/mesh';
import type { Shape } from '../../problem/shapes';
import type { SizeField } from '../fitted/size-field';
import { centroidOf, positionOf } from '../selection/mesh-places';
import type { Measures } from './model';

export interface Sizes {
  largest: number;
  /** For a size that varies: the text of a grid of sizes, as Gmsh's field `Structured` reads it. */
  grid?: string;
  /** A guess at the number of simplices, without those that curvature calls for. */
  cells: number;
}

/** By dimension: the cells along the body by default, and the volume of a cell of size 1. */
const CELLS_ALONG = [0, 0, 10, 6];
const CELL_VOLUME = [0, 0, 0.43, 0.22];
/** In a thin wall, cells may be this many times as wide as it is thick, down to `FINEST_DEFAULT`. */
const FLATNESS = 6;
const FINEST_DEFAULT = 1 / 24;
const GRID_POINTS = [0, 0, 257, 49];
/** Gmsh's edges reach about twice the size, so only longer ones show that its grid missed detail. */
const TOO_LONG = 2.5;

export function sizesOf(
  domain: Shape,
  measures: Measures,
  field: SizeField | undefined,
  unit: number,
): Sizes {
  const { volume, area, bounds } = measures;
  const dimension = bounds.low.length;
  const extent = sizeOf(bounds);
  if (field && !field.isConstant) return gridOfSizes(domain, measures, field, unit);
  const forWalls = Math.max((FLATNESS * 2 * volume) / area, FINEST_DEFAULT * extent);
  const largest = field?.at(bounds.low) ?? Math.min(extent / CELLS_ALONG[dimension], forWalls);
  return { largest, cells: volume / (CELL_VOLUME[dimension] * largest ** dimension) };
}

function gridOfSizes(
  domain: Shape,
  { volume, bounds }: Measures,
  field: SizeField,
  unit: number,
): Sizes {
  const dimension = bounds.low.length;
  const largest = sizeOf(bounds);
  const { low, high } = inSpace(bounds);
  const counts = [0, 1, 2].map((axis) => (axis < dimension ? GRID_POINTS[dimension] : 2));
  const steps = counts.map((count, axis) => (high[axis] - low[axis]) / (count - 1));
  // Finer detail than the grid can show is left to bisection.
  const finest = Math.min(...steps.slice(0, dimension)) / 2;
  const sizes: number[] = [];
  let density = 0;
  let inside = 0;
  for (let index = 0; index < counts[0] * counts[1] * counts[2]; index++) {
    const place = [
      Math.floor(index / (counts[1] * counts[2])),
      Math.floor(index / counts[2]) % counts[1],
      index % counts[2],
    ];
    const point = bounds.low.map((start, axis) => start + place[axis] * steps[axis]);
    const size = Math.min(largest, Math.max(finest, field.at(point)));
    sizes.push(size / unit);
    if (domain.kind !== 'file' && signedDistance(domain, point) > 0) continue;
    density += size ** -dimension;
    inside++;
  }
  const inModel = (lengths: number[]): string => lengths.map((length) => length / unit).join(' ');
  const grid = [inModel(low), inModel(steps), counts.join(' '), ...sizes, ''].join('\n');
  return {
    largest,
    grid,
    cells: (volume * density) / Math.max(inside, 1) / CELL_VOLUME[dimension],
  };
}

function inSpace({ low, high }: Box): Box {
  const depth = sizeOf({ low, high });
  return low.length === 3 ? { low, high } : { low: [...low, -depth], high: [...high, depth] };
}

/** Bisects the cells that are still much larger than a varying size asks for. */
export function withFineDetail(
  first: Mesh,
  field: SizeField,
  admit: (cells: number) => void,
): Mesh {
  let mesh = first;
  while (isSimplex(mesh.blocks[0].shape)) {
    const [block] = mesh.blocks;
    const corners = block.shape.corners.length;
    const times = new Uint8Array(cellCount(mesh)).map((_, cell) => {
      const points = block.shape.corners.map((_, i) =>
        positionOf(mesh, block.vertices[cell * corners + i]),
      );
      const lengths = block.shape.edges.map(([a, b]) =>
        Math.hypot(...points[a].map((x, axis) => x - points[b][axis])),
      );
      return Number(Math.max(...lengths) > TOO_LONG * field.at(centroidOf(mesh, block, cell, [])));
    });
    if (!times.includes(1)) break;
    admit(times.reduce((cells, extra) => cells + extra, times.length));
    mesh = bisect(mesh, times).mesh;
  }
  return mesh;
}
