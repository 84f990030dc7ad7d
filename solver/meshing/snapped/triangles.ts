// Cuts the squares of a snapped grid into triangles, and keeps those in the body.
import { cross, distance, minus, type Vector } from '../../geometry/vector';
import { TRIANGLE } from '../../mesh/cell-shapes';
import { FacePatches } from '../../mesh/face-patches';
import { cellNeighbours, NO_NEIGHBOUR } from '../../mesh/faces';
import { FLAT_GEOMETRY, noParents } from '../../mesh/mesh';
import { gatherRows } from '../../mesh/rows';
import { OUTSIDE, type Line } from '../triangles/outline';
import { cornersOf, type Section } from '../triangles/section';
import { Unmeshable } from '../triangles/unmeshable';
import type { Snapping } from './snapping';
import type { SourceGrid } from './source-grid';

/** Against an unmoved triangle. */
const LEAST_AREA = 0.01;

/** Its vertices are the nodes of the grid. */
export function snappedSection(grid: SourceGrid, snapping: Snapping, lines: Line[]): Section {
  const coordinates = new Float64Array(2 * grid.nodeCount);
  for (let node = 0; node < grid.nodeCount; node++) {
    coordinates.set(snapping.points.get(node) ?? grid.positionOf(node), 2 * node);
  }
  const pointOf = (node: number): Vector => [coordinates[2 * node], coordinates[2 * node + 1]];
  const fail = (node: number): never => {
    throw new Unmeshable(pointOf(node), grid.step);
  };

  const chains = new ChainSides(grid, snapping, fail);
  const vertices = trianglesOf(grid, chains, pointOf, fail);
  const sides = vertices.map((_, slot) => {
    const first = slot - (slot % 3);
    return chains.sideOf(vertices[first + ((slot + 1) % 3)], vertices[first + ((slot + 2) % 3)]);
  });
  const whole = { shape: TRIANGLE, coordinates, vertices, sides };
  const zones = floodZones(whole, lines, fail);

  const kept = Int32Array.from(zones.keys()).filter((cell) => zones[cell] !== OUTSIDE);
  const section = {
    ...whole,
    vertices: gatherRows(vertices, 3, kept),
    sides: gatherRows(sides, 3, kept),
    zones: gatherRows(zones, 1, kept),
  };
  for (let cell = 0; cell < kept.length; cell++) {
    const [a, b, c] = cornersOf(section, cell);
    const area = cross(minus(b, a), minus(c, a)) / 2;
    if (!(area > LEAST_AREA * grid.cellArea)) fail(section.vertices[3 * cell]);
  }
  return section;
}

/** The edges of the chains. */
class ChainSides {
  readonly isMoved: Uint8Array;
  private readonly sides = new Map<number, number>();

  constructor(grid: SourceGrid, { points, chains }: Snapping, fail: (node: number) => never) {
    const count = grid.nodeCount;
    this.isMoved = new Uint8Array(count);
    for (const node of points.keys()) this.isMoved[node] = 1;
    chains.forEach((chain, line) => {
      chain.slice(1).forEach((to, index) => {
        const from = chain[index];
        if (this.sideOf(from, to) >= 0) fail(from);
        this.sides.set(from * count + to, 2 * line).set(to * count + from, 2 * line + 1);
      });
    });
  }

  /** As in `Section.sides`, for the cell to the left of an edge. */
  sideOf(from: number, to: number): number {
    return this.isMoved[from] ? (this.sides.get(from * this.isMoved.length + to) ?? -1) : -1;
  }
}

/** A square is cut along a chain, or else so that its least sine is largest. */
function trianglesOf(
  grid: SourceGrid,
  chains: ChainSides,
  pointOf: (node: number) => Vector,
  fail: (node: number) => never,
): Int32Array {
  const { width, nodeCount, figure } = grid;
  const quality = (...triangles: number[][]): number =>
    Math.min(...triangles.map((nodes) => leastSine(nodes.map(pointOf))));
  const isFalling = (a: number, b: number, c: number, d: number): boolean => {
    const { isMoved } = chains;
    if (!figure.isSquare || !(isMoved[a] || isMoved[b] || isMoved[c] || isMoved[d])) return false;
    const [rises, falls] = [chains.sideOf(a, c) >= 0, chains.sideOf(b, d) >= 0];
    if (rises && falls) fail(a);
    if (rises || falls) return falls;
    return quality([a, b, d], [b, c, d]) > quality([a, b, c], [a, c, d]) + 1e-9;
  };

  const vertices = new Int32Array(6 * (width - 1) * (nodeCount / width - 1));
  for (let a = 0, slot = 0; slot < vertices.length; a++) {
    if (a % width === width - 1) continue;
    const [b, c, d] = [a + 1, a + width + 1, a + width];
    vertices.set(isFalling(a, b, c, d) ? [a, b, d, b, c, d] : [a, b, c, a, c, d], slot);
    slot += 6;
  }
  return vertices;
}

/** Negative for a triangle that is turned over. */
function leastSine([a, b, c]: Vector[]): number {
  const [, middle, longest] = [distance(a, b), distance(b, c), distance(c, a)].sort(
    (p, q) => p - q,
  );
  return cross(minus(b, a), minus(c, a)) / (middle * longest);
}

/** Spreads the zone on each side of a line over the triangles, up to the next lines. */
function floodZones(
  { shape, coordinates, vertices, sides }: Omit<Section, 'zones'>,
  lines: Line[],
  fail: (node: number) => never,
): Int32Array {
  const zones = new Int32Array(vertices.length / 3).fill(OUTSIDE);
  const [neighbours] = cellNeighbours({
    dimension: 2,
    coordinates,
    blocks: [{ shape, vertices, regions: zones, patches: FacePatches.of(sides) }],
    parents: noParents(0),
    geometry: FLAT_GEOMETRY,
  });
  const zoneBeside = (side: number): number => lines[side >> 1].zones[side & 1];
  const open: number[] = [];
  const enter = (cell: number, zone: number): void => {
    if (zones[cell] === OUTSIDE) open.push(cell);
    zones[cell] = zone;
  };
  sides.forEach((side, slot) => {
    if (side >= 0 && zoneBeside(side) !== OUTSIDE) enter(Math.floor(slot / 3), zoneBeside(side));
  });

  for (let cell = open.pop(); cell !== undefined; cell = open.pop()) {
    for (let slot = 3 * cell; slot < 3 * cell + 3; slot++) {
      const beyond = neighbours[slot];
      const zone = sides[slot] >= 0 ? zoneBeside(sides[slot]) : zones[beyond];
      const isOpen = sides[slot] < 0 && beyond !== NO_NEIGHBOUR && zone === OUTSIDE;
      if (isOpen) enter(beyond, zones[cell]);
      else if (zone !== zones[cell]) fail(vertices[slot]);
    }
  }
  return zones;
}
