// A few cells that speak for a mesh, so that a look at it costs the same at any size.
import { stepBetween } from '../mesh/inheritance';
import type { CellBlock, Mesh } from '../mesh/mesh';

const SAMPLES = 400;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

export interface Cell {
  block: CellBlock;
  cell: number;
}

export interface CellSample extends Cell {
  /** The number of cells that it stands for. */
  weight: number;
}

export function cellSamples(mesh: Mesh): CellSample[] {
  return mesh.blocks.flatMap((block) => {
    const count = block.regions.length;
    const length = Math.min(count, SAMPLES);
    return Array.from({ length }, (_, sample) => ({
      block,
      cell: Math.floor(count * ((sample * GOLDEN_RATIO) % 1)),
      weight: count / length,
    }));
  });
}

export function vertexOf({ block, cell }: Cell, corner: number): number {
  return block.vertices[cell * block.shape.corners.length + corner];
}

export function stepAlong(mesh: Mesh, cell: Cell, edge: ArrayLike<number>): number[] {
  const [from, to] = [vertexOf(cell, edge[0]), vertexOf(cell, edge[1])];
  const step: number[] = [];
  for (let axis = 0; axis < mesh.dimension; axis++) step.push(stepBetween(mesh, from, to, axis));
  return step;
}

export function centreOf({ dimension, coordinates }: Mesh, cell: Cell): number[] {
  const corners = cell.block.shape.corners.length;
  const centre = new Array<number>(dimension).fill(0);
  for (let corner = 0; corner < corners; corner++) {
    const first = dimension * vertexOf(cell, corner);
    for (let axis = 0; axis < dimension; axis++)
      centre[axis] += coordinates[first + axis] / corners;
  }
  return centre;
}

export function regionOfCell({ block, cell }: Cell): number {
  return block.regions[cell];
}
