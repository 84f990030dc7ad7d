// The truss picks the coarse nodes and the interpolation. The coarse matrices come from the true one.
import { withArena, type Arena } from '../../kernels/arena';
import { transpose, type BlockMatrix } from '../../linalg/block-matrix';
import { galerkinProduct } from '../../linalg/galerkin';
import { holdInMatrix, type HeldNodes } from '../../linalg/held-nodes';
import { buildRows } from '../../linalg/row-builder';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import { forEachBlock, gatherBlocks, heldAmong, indicesFrom } from '../../linalg/submatrix';
import { placesIn } from '../../linalg/submatrix';
import type { CoarseLevel, Level } from '../multigrid/level';
import { coarseNodes } from './coarse-nodes';
import { Molecule } from './molecule';
import { graphOf, neighbours, strongPart, trussOf, type Graph } from './truss';

/** A level of at most so many nodes is factored. */
const FEWEST_NODES = 100;
/** So is one that would keep more than this share of its nodes. */
const LARGEST_SHARE = 0.8;

export interface Frame {
  graph: Graph;
  points: Float64Array;
  /** The stiffness before any support. Without it, the bars come from the level's own matrix. */
  free?: SparseMatrix;
}

export function trussLevels(
  top: Level,
  topFrame: Frame,
  weakShare: number,
  arena: Arena,
): CoarseLevel[] {
  return withArena((scratch) => {
    const levels: CoarseLevel[] = [];
    let [level, frame] = [top, topFrame];
    while (level.matrix.nodes > FEWEST_NODES) {
      const below = coarsen(level, frame, weakShare, arena, scratch);
      if (!below) break;
      levels.push(below.level);
      ({ level, frame } = below);
    }
    return levels;
  });
}

function coarsen(
  fine: Level,
  { graph, points, free }: Frame,
  weakShare: number,
  arena: Arena,
  scratch: Arena,
): { level: CoarseLevel; frame: Frame } | undefined {
  const { nodes, blockSize: size } = fine.matrix;
  const strong = strongPart(trussOf(graph, free ?? fine.matrix, points), weakShare);
  const isCoarse = coarseNodes(strong, free ? new Uint8Array(nodes) : fixedNodes(fine));
  const kept = indicesFrom(0, nodes).filter((node) => isCoarse[node]);
  if (kept.length === 0 || kept.length > LARGEST_SHARE * nodes) return undefined;

  const places = placesIn(kept, nodes);
  const molecule = new Molecule(strong, isCoarse);
  const shape = { rowCount: nodes, columnCount: kept.length, height: size, width: size };
  const interpolation = buildRows(shape, arena, (node, builder) => {
    if (!isCoarse[node]) molecule.addRow(node, places, builder);
    else for (let i = 0; i < size; i++) builder.add(places[node], 1, (size + 1) * i);
  });
  const frame = {
    graph: coarseGraph(graph, strong, kept, places),
    points: gatherBlocks(points, size, kept, new Float64Array(size * kept.length)),
    free: free && galerkinProduct(transpose(interpolation, scratch), free, interpolation, scratch),
  };

  const held = heldAmong(fine.held, kept, arena);
  keepToSupports(interpolation, fine.held, held);
  const restriction = transpose(interpolation, arena);
  const matrix = galerkinProduct(restriction, fine.matrix, interpolation, arena);
  holdInMatrix(matrix, held);
  const origins = kept.map((node) => fine.origins[node]);
  return { level: { kind: 'truss', matrix, held, origins, interpolation, restriction }, frame };
}

/** For each node 1 if it is held in all directions. */
function fixedNodes({ matrix, held }: Level): Uint8Array {
  const area = held.blockSize ** 2;
  const isFixed = new Uint8Array(matrix.nodes);
  held.nodes.forEach((node, slot) => {
    const projector = held.projectors.subarray(area * slot, area * (slot + 1));
    isFixed[node] = Number(projector.every((entry) => entry === 0));
  });
  return isFixed;
}

/** Two coarse nodes share an edge if they did before, or if both are strongly tied to one fine node. */
function coarseGraph(graph: Graph, strong: Graph, kept: Int32Array, places: Int32Array): Graph {
  return graphOf(kept.length, (row) => {
    const found = new Set<number>();
    for (const other of neighbours(graph, kept[row])) found.add(places[other]);
    for (const between of neighbours(strong, kept[row])) {
      if (places[between] >= 0) continue;
      for (const other of neighbours(strong, between)) found.add(places[other]);
    }
    found.delete(-1);
    return found;
  });
}

/** P = Π P Π, with the projectors on the free directions of both levels. */
function keepToSupports(interpolation: BlockMatrix, fine: HeldNodes, coarse: HeldNodes): void {
  const { rowCount, columnCount, height: size, values } = interpolation;
  const rowSlots = placesIn(fine.nodes, rowCount);
  const columnSlots = placesIn(coarse.nodes, columnCount);
  const before = new Float64Array(size);
  const project = (held: HeldNodes, slot: number, first: number, stride: number): void => {
    for (let i = 0; i < size; i++) before[i] = values[first + stride * i];
    for (let i = 0; i < size; i++) {
      let sum = 0;
      for (let k = 0; k < size; k++)
        sum += held.projectors[(slot * size + i) * size + k] * before[k];
      values[first + stride * i] = sum;
    }
  };
  forEachBlock(interpolation, (row, column, block) => {
    const first = size * size * block;
    for (let j = 0; j < size && rowSlots[row] >= 0; j++) {
      project(fine, rowSlots[row], first + size * j, 1);
    }
    for (let i = 0; i < size && columnSlots[column] >= 0; i++) {
      project(coarse, columnSlots[column], first + i, size);
    }
  });
}
