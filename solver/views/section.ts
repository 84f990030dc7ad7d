// The cut of a plane through a solid, by marching tetrahedra on a lattice in each cell.
import { centreOf, diagonalOf, heightAbove } from '../drawing/space';
import { NO_PATCH, vertexCount, type Mesh } from '../mesh/mesh';
import type { Box, Plane, Surface } from '../problem/views';
import { latticeOf, type Lattice } from './lattice';
import { byDivisions, pieceCount, positionOf, sizeOf, verticesOf, type Batch } from './pieces';
import type { Sampler } from './sampler';
import type { Skin } from './skin';
import { BULGE } from './surface';
import { SurfaceBuilder } from './surface-builder';

const LINES_ACROSS = 48;
/** Small cells are divided as well while that makes no more tetrahedra than this. */
const SPARE_TETRAHEDRA = 150_000;

/** The edges that a plane cuts, in order around the cut, by which corners are above it. */
const CUT_EDGES = Array.from({ length: 16 }, (_, bits): number[][] => {
  const [above, below] = [1, 0].map((bit) =>
    [0, 1, 2, 3].filter((at) => ((bits >> at) & 1) === bit),
  );
  const edges = above.flatMap((high) => below.map((low) => [low, high]));
  return edges.length === 4 ? [edges[0], edges[1], edges[3], edges[2]] : edges;
});

export function sectionOf(skin: Skin, sampler: Sampler, bounds: Box, plane: Plane): Surface {
  const { mesh } = skin;
  const cells = cellsNear(mesh, plane);
  const least = [4, 2].find((n) => n ** 3 * pieceCount(cells) <= SPARE_TETRAHEDRA) ?? 1;
  const fineness = { length: diagonalOf(bounds) / LINES_ACROSS, least, most: 16 };
  const builder = new SurfaceBuilder(sampler.width, centreOf(bounds));

  for (const [{ block, cells: batch }, divisions] of byDivisions(mesh, cells, fineness)) {
    const { shape, regions } = mesh.blocks[block];
    const lattice = latticeOf(shape, divisions);
    const samples = sampler.inCells(block, batch, lattice.points);
    const [x, y, z] = samples;
    const heights = x.map((_, at) => heightAbove(plane, [x[at], y[at], z[at]]));
    batch.forEach((cell, index) => {
      builder.owner = { region: regions[cell], patch: NO_PATCH };
      const start = index * lattice.points.length;
      const [borders, ownFaces] = [skin.borders[block][cell], skin.ownFaces[block][cell]];
      cutCell(builder, { lattice, samples, heights, start, borders, ownFaces });
    });
  }
  return builder.finish(false);
}

/** The cells that the plane cuts, and those that might bulge into it. */
function cellsNear(mesh: Mesh, plane: Plane): Batch[] {
  const heights = new Float64Array(vertexCount(mesh)).map((_, vertex) =>
    heightAbove(plane, positionOf(mesh, vertex)),
  );
  const reaches = reachOfCurves(mesh);
  return mesh.blocks.map(({ shape, vertices, regions }, block) => {
    const cells: number[] = [];
    const corners = shape.corners.length;
    for (let cell = 0; cell < regions.length; cell++) {
      let [lowest, highest] = [Infinity, -Infinity];
      for (let at = cell * corners; at < (cell + 1) * corners; at++) {
        lowest = Math.min(lowest, heights[vertices[at]] - reaches[vertices[at]]);
        highest = Math.max(highest, heights[vertices[at]] + reaches[vertices[at]]);
      }
      if (lowest <= 0 && highest > 0) cells.push(cell);
    }
    return { block, corners: [...shape.corners.keys()], cells };
  });
}

/** For each vertex, how far the curved faces at it may bulge. */
function reachOfCurves(mesh: Mesh): Float64Array {
  const reaches = new Float64Array(vertexCount(mesh));
  mesh.blocks.forEach(({ shape, patches }, block) => {
    patches.forEach((patch, slot) => {
      if (!mesh.geometry.isCurved(patch)) return;
      const face = { block, corners: shape.faces[slot % shape.faces.length], cells: [] };
      const cell = Math.floor(slot / shape.faces.length);
      const reach = BULGE * sizeOf(mesh, face, cell);
      for (const vertex of verticesOf(mesh, face, cell)) {
        reaches[vertex] = Math.max(reaches[vertex], reach);
      }
    });
  });
  return reaches;
}

interface SampledCell {
  lattice: Lattice;
  samples: Float64Array[];
  heights: Float64Array;
  /** Where the cell's points begin in the samples and heights. */
  start: number;
  borders: number;
  ownFaces: number;
}

function cutCell(builder: SurfaceBuilder, cell: SampledCell): void {
  const { lattice, samples, heights, start, borders, ownFaces } = cell;
  const crossings = new Map<number, number>();
  const crossing = (low: number, high: number): number => {
    const key = low * lattice.points.length + high;
    const [from, to] = [start + low, start + high];
    const share = heights[from] / (heights[from] - heights[to]);
    const point = crossings.get(key) ?? builder.addPoint(samples, from, to, share);
    crossings.set(key, point);
    return point;
  };

  for (const corners of lattice.simplices) {
    let bits = 0;
    for (let at = 0; at < 4; at++) if (heights[start + corners[at]] > 0) bits |= 1 << at;
    if (bits === 0 || bits === 15) continue;

    const edges = CUT_EDGES[bits].map(([low, high]) => [corners[low], corners[high]]);
    const polygon = edges.map(([low, high]) => crossing(low, high));
    const faces = edges.map(([low, high]) => lattice.faceBits[low] & lattice.faceBits[high]);
    polygon.forEach((point, index) => {
      const next = (index + 1) % polygon.length;
      const sharedFaces = faces[index] & faces[next];
      builder.addTriangle(polygon[0], point, polygon[next]);
      if ((sharedFaces & ownFaces) === 0) return;
      const lines = sharedFaces & borders ? builder.outline : builder.meshLines;
      lines.push(point);
      lines.push(polygon[next]);
    });
  }
}
