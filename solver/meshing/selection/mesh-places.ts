// Reads the places of cells and faces off a mesh.
import { type CellBlock, type Mesh, NO_PATCH } from '../../mesh/mesh';
import type { Point } from '../../problem/shapes';
import type { Face } from './places';

export function positionOf({ coordinates, dimension }: Mesh, vertex: number): Point {
  const first = vertex * dimension;
  if (dimension === 1) return [coordinates[first]];
  const point = [coordinates[first], coordinates[first + 1]];
  if (dimension === 3) point.push(coordinates[first + 2]);
  return point;
}

export function meanOf(points: Point[]): Point {
  const mean = points[0].slice();
  for (let axis = 0; axis < mean.length; axis++) {
    let offset = 0;
    for (const point of points) offset += point[axis] - mean[axis];
    mean[axis] += offset / points.length;
  }
  return mean;
}

/** Writes the mean of a cell's corners. */
export function centroidOf(mesh: Mesh, block: CellBlock, cell: number, centroid: Point): Point {
  const { coordinates, dimension } = mesh;
  const corners = block.shape.corners.length;
  for (let axis = 0; axis < dimension; axis++) {
    let sum = 0;
    for (let slot = cell * corners; slot < (cell + 1) * corners; slot++) {
      sum += coordinates[block.vertices[slot] * dimension + axis];
    }
    centroid[axis] = sum / corners;
  }
  return centroid;
}

/** The cell of a place in a block's `patches`. */
export function cellOfSlot({ shape }: CellBlock, slot: number): number {
  return Math.floor(slot / shape.faces.length);
}

export function faceVertices(block: CellBlock, slot: number): number[] {
  const { faces, corners } = block.shape;
  const first = cellOfSlot(block, slot) * corners.length;
  return faces[slot % faces.length].map((corner) => block.vertices[first + corner]);
}

/** The face at a place in a block's `patches`. Its centre is on the true surface. */
export function faceAt(
  mesh: Mesh,
  block: CellBlock,
  slot: number,
  facts: Pick<Face, 'cell' | 'beyond' | 'tag'>,
): Face {
  const vertices = faceVertices(block, slot);
  const samples = vertices.map((vertex) => positionOf(mesh, vertex));
  let centre = meanOf(samples);
  const patch = block.patches.get(slot);
  if (patch !== NO_PATCH && mesh.geometry.isCurved(patch)) {
    const projected = Float64Array.from(centre);
    mesh.geometry.project([patch], projected);
    centre = [...projected];
  }
  const { cell, beyond, tag } = facts;
  const normal = mesh.dimension === 1 ? [slot % 2 === 0 ? 1 : -1] : normalOf(samples);
  return { centre, samples, normal, cell, beyond, tag, vertices };
}

function normalOf([a, b, c, d = a]: Point[]): Point {
  let normal = [b[1] - a[1], a[0] - b[0]];
  if (c) {
    const u = [c[0] - a[0], c[1] - a[1], c[2] - a[2]];
    const v = [d[0] - b[0], d[1] - b[1], d[2] - b[2]];
    normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  }
  const size = Math.hypot(normal[0], normal[1], normal[2] ?? 0);
  for (let axis = 0; axis < normal.length; axis++) normal[axis] /= size;
  return normal;
}

export function forEachPatchedFace(
  mesh: Mesh,
  visit: (block: CellBlock, slot: number, patch: number) => void,
): void {
  for (const block of mesh.blocks)
    block.patches.forEach((patch, slot) => visit(block, slot, patch));
}
