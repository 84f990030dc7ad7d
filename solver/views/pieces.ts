// Cells, faces and edges, each named by a cell and some of its corners.
import { clamp, diagonalOf } from '../drawing/space';
import { NO_PATCH, type Mesh } from '../mesh/mesh';
import type { Box, Vector } from '../problem/views';

/** The same corners of many cells of one block. */
export interface Batch {
  block: number;
  corners: number[];
  /** The face of the cells that the pieces lie on. Absent for whole cells. */
  face?: number;
  cells: number[];
}

/** Gathers pieces into batches. */
export class Batches {
  private readonly byKey = new Map<number, Batch>();

  /** An edge is given as a side of a face, from the face's corner `side` to the next. */
  add(mesh: Mesh, block: number, cell: number, face: number, side?: number): void {
    const key = (block * 8 + face) * 8 + (side ?? 7);
    let batch = this.byKey.get(key);
    if (!batch) {
      const all = mesh.blocks[block].shape.faces[face];
      const corners = side === undefined ? all : [all[side], all[(side + 1) % all.length]];
      batch = { block, corners, face, cells: [] };
      this.byKey.set(key, batch);
    }
    batch.cells.push(cell);
  }

  get list(): Batch[] {
    return [...this.byKey.values()];
  }
}

export function wholeCells(mesh: Mesh): Batch[] {
  return mesh.blocks.map(({ shape, regions }, block) => ({
    block,
    corners: [...shape.corners.keys()],
    cells: new Array<number>(regions.length).fill(0).map((_, cell) => cell),
  }));
}

export function vertexOf(mesh: Mesh, block: number, cell: number, corner: number): number {
  const { shape, vertices } = mesh.blocks[block];
  return vertices[cell * shape.corners.length + corner];
}

export function positionOf({ coordinates, dimension }: Mesh, vertex: number): Vector {
  const at = vertex * dimension;
  return [
    coordinates[at],
    dimension > 1 ? coordinates[at + 1] : 0,
    dimension === 3 ? coordinates[at + 2] : 0,
  ];
}

export function verticesOf(mesh: Mesh, { block, corners }: Batch, cell: number): number[] {
  return corners.map((corner) => vertexOf(mesh, block, cell, corner));
}

export function patchOf(
  mesh: Mesh,
  { block, face }: Omit<Batch, 'cells' | 'corners'>,
  cell: number,
): number {
  const { shape, patches } = mesh.blocks[block];
  return face === undefined ? NO_PATCH : patches.get(cell * shape.faces.length + face);
}

/** Around the corners. It is written out, since it runs for each of a million cells. */
export function boxOf(mesh: Mesh, { block, corners }: Batch, cell: number): Box {
  const { dimension, coordinates } = mesh;
  const { shape, vertices } = mesh.blocks[block];
  const box: Box = { low: [0, 0, 0], high: [0, 0, 0] };
  for (let axis = 0; axis < dimension; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (const corner of corners) {
      const value = coordinates[vertices[cell * shape.corners.length + corner] * dimension + axis];
      if (value < low) low = value;
      if (value > high) high = value;
    }
    box.low[axis] = low;
    box.high[axis] = high;
  }
  return box;
}

export function sizeOf(mesh: Mesh, batch: Batch, cell: number): number {
  return diagonalOf(boxOf(mesh, batch, cell));
}

export function pieceCount(batches: Batch[]): number {
  return batches.reduce((count, batch) => count + batch.cells.length, 0);
}

export function filtered(batches: Batch[], test: (batch: Batch, cell: number) => boolean): Batch[] {
  return batches.map((batch) => ({
    ...batch,
    cells: batch.cells.filter((cell) => test(batch, cell)),
  }));
}

export interface Fineness {
  /** The longest line that may stand for a curve. */
  length: number;
  least: number;
  most: number;
}

/** The power of two that divides a piece of this size finely enough. */
export function divisionsOf(size: number, { length, least, most }: Fineness): number {
  return clamp(2 ** Math.ceil(Math.log2(size / length)), least, most);
}

/** Splits batches by the divisions of their pieces. */
export function byDivisions(mesh: Mesh, batches: Batch[], fineness: Fineness): [Batch, number][] {
  return batches.flatMap((batch) => {
    const groups = new Map<number, number[]>();
    for (const cell of batch.cells) {
      const divisions = divisionsOf(sizeOf(mesh, batch, cell), fineness);
      const cells = groups.get(divisions) ?? [];
      groups.set(divisions, cells);
      cells.push(cell);
    }
    return [...groups].map(([divisions, cells]): [Batch, number] => [
      { ...batch, cells },
      divisions,
    ]);
  });
}
