// Predicts what a mesh will need, so that one that cannot fit is refused before the work starts.
import { lagrangeElement } from '../../elements/lagrange';
import { MEMORY_LIMIT } from '../../kernels/heap';
import type { CellShape } from '../../mesh/cell-shapes';
import type { Mesh } from '../../mesh/mesh';
import { ProblemError } from '../../problem/findings';
import { formatBytes, formatCount } from '../../problem/wording';
import type { Plan } from '../plan';

export type CellCounts = { shape: CellShape; count: number }[];

export function cellCountsOf(mesh: Mesh): CellCounts {
  return mesh.blocks.map(({ shape, regions }) => ({ shape, count: regions.length }));
}

export function predictSize(
  cells: CellCounts,
  order: number,
  components: number,
  keepsSystem = true,
): { unknowns: number; bytes: number } {
  const size = { unknowns: 0, bytes: 0 };
  for (const { shape, count } of cells) {
    size.unknowns += count * components * nodesPerCell(shape, order);
    size.bytes += count * bytesPerCell(shape, order, components, keepsSystem);
  }
  return size;
}

/** Returns the predicted bytes. */
export function admit(cells: CellCounts, plan: Plan, components: number): number {
  const { unknowns, bytes } = predictSize(cells, plan.order, components, plan.keepsSystem);
  if (bytes <= MEMORY_LIMIT) return bytes;
  const count = formatCount(Number(unknowns.toPrecision(2)));
  const message =
    `This mesh would have ${unknowns < Infinity ? `about ${count}` : count} unknowns and ` +
    `need ${formatBytes(bytes)} of memory, where ${formatBytes(MEMORY_LIMIT)} can be had. ` +
    'Make it coarser, and let adapt { } refine it where that pays.';
  throw new ProblemError('too-large', message, plan.meshSource);
}

/** In a large mesh, where a cell shares its nodes with its neighbours. */
function nodesPerCell({ dimension, factors }: CellShape, order: number): number {
  const cellsPerCube = factors.reduce((cells, size) => cells * [1, 2, 6][size - 1], 1);
  return order ** dimension / cellsPerCube;
}

function bytesPerCell(
  shape: CellShape,
  order: number,
  components: number,
  keepsSystem: boolean,
): number {
  const [own, enriched] = [order, order + 1].map((p) => lagrangeElement(shape, p).nodes.length);
  const nodes = nodesPerCell(shape, order);
  // Of a cell's pairs of nodes, about this many are not counted with a neighbour.
  const blocks = own ** 2 * Math.sqrt(nodes / own);
  const matrixWithLevels = blocks * (1.75 * (8 * components ** 2 + 4) + 6);
  const forSolver = matrixWithLevels + 12 * 8 * components * nodes;
  const estimatorVectors = components + (keepsSystem ? 7 : 5);
  const forEstimator =
    estimatorVectors * 8 * components * nodesPerCell(shape, order + 1) + 4 * enriched;
  const nodeLists = 4 * (shape.corners.length + own + 4);
  return nodeLists + (keepsSystem ? forSolver + forEstimator : Math.max(forSolver, forEstimator));
}
