// Flat triangles for what can be seen of a body.
import { centreOf, diagonalOf, distance, minus } from '../drawing/space';
import { QUADRILATERAL, TRIANGLE, type CellShape } from '../mesh/cell-shapes';
import type { Mesh } from '../mesh/mesh';
import type { Box, Surface } from '../problem/views';
import { edgePoints, latticeOf, pointsAmong, type Lattice } from './lattice';
import {
  boxOf,
  byDivisions,
  divisionsOf,
  filtered,
  patchOf,
  pieceCount,
  positionOf,
  sizeOf,
  verticesOf,
  type Batch,
  type Fineness,
} from './pieces';
import type { Sampler } from './sampler';
import type { Skin } from './skin';
import { SurfaceBuilder } from './surface-builder';
import { thin } from './thinning';

/** A curve across the whole window is drawn as at least this many lines. */
const LINES_ACROSS = 64;
/** Small facets are divided as well while that makes no more triangles than this. */
const SPARE_TRIANGLES = 50_000;
/** Beyond this many facets, the smallest are merged. */
export const MOST_FACETS = 150_000;
/** How far a curved cell may bulge beyond its corners, as a share of its size. */
export const BULGE = 0.2;

export function surfaceOf(skin: Skin, sampler: Sampler, bounds: Box, window?: Box): Surface {
  const { mesh } = skin;
  const visible = (batches: Batch[]): Batch[] =>
    window ? filtered(batches, (batch, cell) => isIn(window, boxOf(mesh, batch, cell))) : batches;
  const [inView, outline] = [visible(skin.facets), visible(skin.outline)];
  const size = diagonalOf(window ?? bounds);
  const thinned =
    pieceCount(inView) > MOST_FACETS
      ? thin(mesh, inView, outline, grainFor(mesh, inView, size))
      : undefined;
  const facets = thinned?.facets ?? inView;

  const least = [4, 2].find((n) => n ** 2 * pieceCount(facets) <= SPARE_TRIANGLES) ?? 1;
  const fineness = { length: size / LINES_ACROSS, least, most: 64 };
  const builder = new SurfaceBuilder(sampler.width, centreOf(window ?? bounds));
  for (const [batch, divisions] of byDivisions(mesh, facets, fineness)) {
    addFacets(builder, sampler, batch, divisions, fineness, thinned?.leaders);
  }
  addEdges(builder, sampler, outline, fineness, (from, to) => {
    for (const entry of [from, to]) builder.outline.push(entry);
  });
  addEdges(builder, sampler, visible(skin.selectedEdges), fineness, (from, to) => {
    for (const entry of [from, to, builder.owner.patch]) builder.patchLines.push(entry);
  });
  return builder.finish(thinned !== undefined);
}

function isIn(window: Box, box: Box): boolean {
  const bulge = BULGE * diagonalOf(box);
  return box.low.every(
    (low, axis) => low - bulge <= window.high[axis] && box.high[axis] + bulge >= window.low[axis],
  );
}

/** The side of a grid that leaves somewhat fewer than `MOST_FACETS`, two to a box. */
function grainFor(mesh: Mesh, facets: Batch[], windowSize: number): number {
  const STRIDE = 17;
  // A facet covers about a quarter of the square of its box's diagonal.
  const areas = facets.flatMap((batch) =>
    batch.cells
      .filter((_, index) => index % STRIDE === 0)
      .map((cell) => sizeOf(mesh, batch, cell) ** 2 / 4),
  );
  const survivors = (grain: number): number =>
    STRIDE * areas.reduce((count, area) => count + Math.min(1, (2 * area) / grain ** 2), 0);
  let grain = windowSize / 4000;
  while (survivors(grain) > 0.8 * MOST_FACETS) grain *= 1.1;
  return grain;
}

function addFacets(
  builder: SurfaceBuilder,
  sampler: Sampler,
  batch: Batch,
  divisions: number,
  fineness: Fineness,
  leaders?: Int32Array,
): void {
  const { mesh } = sampler;
  const { shape, regions } = mesh.blocks[batch.block];
  const facetShape = batch.corners.length === 3 ? TRIANGLE : QUADRILATERAL;
  const lattice = latticeOf(facetShape, divisions);
  const points = pointsAmong(shape, batch.corners, lattice.weights);
  const samples = sampler.inCells(batch.block, batch.cells, points);

  batch.cells.forEach((cell, index) => {
    const vertices = verticesOf(mesh, batch, cell);
    const [first, start] = [builder.pointCount, index * points.length];
    if (leaders) moveToLeaders(samples, start, lattice, vertices, mesh, leaders);
    builder.owner = { region: regions[cell], patch: patchOf(mesh, batch, cell) };
    for (let at = start; at < start + points.length; at++) builder.addPoint(samples, at, at, 0);
    const stitches =
      divisions > fineness.least
        ? stitchesOf(mesh, vertices, facetShape, divisions, fineness)
        : undefined;
    const pointAt = (point: number): number => first + (stitches?.get(point) ?? point);
    for (const [a, b, c] of lattice.simplices)
      builder.addTriangle(pointAt(a), pointAt(b), pointAt(c));

    facetShape.faces.forEach(([from, to], side) => {
      // The neighbour runs along the same edge the other way, and only one of the two draws it.
      if (vertices[from] > vertices[to]) return;
      for (let end = 1; end <= divisions; end++) {
        builder.meshLines.push(pointAt(lattice.sides[side][end - 1]));
        builder.meshLines.push(pointAt(lattice.sides[side][end]));
      }
    });
  });
}

/**
 * Both facets at an edge must use the same points of it, or the background would show through
 * between them. So each uses only those that the edge itself needs, and maps its others to these.
 */
function stitchesOf(
  mesh: Mesh,
  vertices: number[],
  shape: CellShape,
  divisions: number,
  fineness: Fineness,
): Map<number, number> {
  const stitches = new Map<number, number>();
  latticeOf(shape, divisions).sides.forEach((points, side) => {
    const [from, to] = shape.faces[side].map((corner) => positionOf(mesh, vertices[corner]));
    const stride = divisions / divisionsOf(distance(from, to), fineness);
    points.forEach((point, step) =>
      stitches.set(point, points[stride * Math.round(step / stride)]),
    );
  });
  return stitches;
}

/** Moves a facet's corners to their leaders and the rest along, so that neighbours still meet. */
function moveToLeaders(
  samples: Float64Array[],
  start: number,
  lattice: Lattice,
  vertices: number[],
  mesh: Mesh,
  leaders: Int32Array,
): void {
  vertices.forEach((vertex, corner) => {
    const move = minus(positionOf(mesh, leaders[vertex]), positionOf(mesh, vertex));
    lattice.weights.forEach((weights, point) => {
      for (let axis = 0; axis < 3; axis++)
        samples[axis][start + point] += weights[corner] * move[axis];
    });
  });
}

function addEdges(
  builder: SurfaceBuilder,
  sampler: Sampler,
  edges: Batch[],
  fineness: Fineness,
  addLine: (from: number, to: number) => void,
): void {
  const { mesh } = sampler;
  for (const [batch, divisions] of byDivisions(mesh, edges, fineness)) {
    const { shape, regions } = mesh.blocks[batch.block];
    const points = edgePoints(shape, batch.corners, divisions);
    const samples = sampler.inCells(batch.block, batch.cells, points);
    batch.cells.forEach((cell, index) => {
      builder.owner = { region: regions[cell], patch: patchOf(mesh, batch, cell) };
      for (let step = 0; step <= divisions; step++) {
        const at = index * points.length + step;
        const point = builder.addPoint(samples, at, at, 0);
        if (step > 0) addLine(point - 1, point);
      }
    });
  }
}
