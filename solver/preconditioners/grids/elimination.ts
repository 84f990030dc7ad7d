// The levels of Grosz's factorisation. Each eliminates every second plane F of the grid, with a
// diagonal V in place of the inverse of A_FF that is exact for constants: V = 1 / (A_FF 1).
import type { Arena } from '../../kernels/arena';
import { asSparseMatrix, type BlockMatrix } from '../../linalg/block-matrix';
import { buildRows, scalarShape } from '../../linalg/row-builder';
import { diagonalBlocks, type SparseMatrix } from '../../linalg/sparse-matrix';
import { forEachBlock, indicesFrom, placesIn } from '../../linalg/submatrix';
import type { Lattice } from '../../mesh/lattice';
import type { LinearSystem } from '../preconditioner';
import { nearestMMatrix } from './m-matrix';

/** Stands for the line of a held node, which goes with the first planes to be eliminated. */
const HELD = -1;
/** Relative differences below this are rounding. */
const ROUNDING = 1e-10;
/** Wide stencils widen further. A level with this many times the system's entries is the last. */
const MOST_FILL = 1.5;

export interface GridLevel {
  matrix: SparseMatrix;
  /** For each node the node of the system. */
  origins: Int32Array;
  /** The lines of free nodes along each axis. */
  sizes: number[];
  /** For each axis the line of each node, from the first with a free node on. */
  indices: Int32Array[];
}

/** The inverse of the level above is about V + P A_C⁻¹ R. */
export interface Elimination extends GridLevel {
  /** R = [-A_CF V, I] */
  restriction: BlockMatrix;
  /** P = [-V A_FC; I] */
  interpolation: BlockMatrix;
  /** V, with empty rows for the nodes that stay. */
  pivots: BlockMatrix;
}

/** Without a `wanted` count, levels are added until n · max mᵢ is at most the first n. */
export function eliminations(
  system: Pick<LinearSystem, 'matrix' | 'held'>,
  lattice: Lattice,
  wanted: number | undefined,
  arena: Arena,
): [GridLevel, ...Elimination[]] {
  const finest = finestLevel(system, lattice, arena);
  const scales = diagonalBlocks(finest.matrix, arena).map((entry) => 1 / Math.sqrt(entry));
  const volume = ({ sizes }: GridLevel): number => sizes.reduce((a, b) => a * b);
  const below: Elimination[] = [];
  const isLast = (level: GridLevel): boolean =>
    wanted === undefined
      ? volume(level) * Math.max(...level.sizes) <= volume(finest) ||
        level.matrix.values.length > MOST_FILL * system.matrix.values.length
      : below.length === wanted;

  for (let level = finest; !isLast(level); level = below[below.length - 1]) {
    const axis = strongestAxis(level, scales);
    const next = axis === undefined ? undefined : eliminate(level, axis, arena);
    if (!next) break;
    below.push(next);
  }
  return [finest, ...below];
}

function finestLevel(
  { matrix, held }: Pick<LinearSystem, 'matrix' | 'held'>,
  lattice: Lattice,
  arena: Arena,
): GridLevel {
  const slots = placesIn(held.nodes, matrix.nodes);
  const indices = lattice.indices.map((lineOf) => {
    const first = lineOf.reduce(
      (least, line, node) => (slots[node] < 0 ? Math.min(least, line) : least),
      Infinity,
    );
    return lineOf.map((line, node) => (slots[node] < 0 ? line - first : HELD));
  });
  const sizes = indices.map((lineOf) => 1 + lineOf.reduce((a, b) => Math.max(a, b)));
  const origins = indicesFrom(0, matrix.nodes);
  return { matrix: nearestMMatrix(matrix, arena), origins, sizes, indices };
}

/** By the couplings to the next plane, with the system scaled to a unit diagonal. */
function strongestAxis(level: GridLevel, scales: Float64Array): number | undefined {
  const { matrix, origins, sizes, indices } = level;
  const sums = indices.map((lineOf) => {
    let sum = 0;
    forEachBlock(matrix, (row, column, block) => {
      if (Math.abs(lineOf[row] - lineOf[column]) !== 1) return;
      sum -= matrix.values[block] * scales[origins[row]] * scales[origins[column]];
    });
    return sum;
  });
  const least = (1 - ROUNDING) * Math.max(...sums);
  return [...sums.keys()].find((axis) => sizes[axis] > 1 && sums[axis] >= least);
}

/** Nothing if a node to be eliminated is tied to none that stays. */
function eliminate(level: GridLevel, axis: number, arena: Arena): Elimination | undefined {
  const { nodes, rowStart, columns, values } = level.matrix;
  const kept = indicesFrom(0, nodes).filter((node) => level.indices[axis][node] % 2 === 0);
  const places = placesIn(kept, nodes);
  const inverses = lumpedInverses(level.matrix, places);
  if (!inverses) return undefined;

  const pivots = buildRows(scalarShape(nodes), arena, (node, builder) => {
    if (places[node] < 0) builder.add(node, inverses[node]);
  });
  const interpolation = buildRows(scalarShape(nodes, kept.length), arena, (node, builder) => {
    if (places[node] >= 0) return builder.add(places[node], 1);
    for (let k = rowStart[node]; k < rowStart[node + 1]; k++) {
      if (places[columns[k]] >= 0) builder.add(places[columns[k]], -inverses[node] * values[k]);
    }
  });
  const restriction = buildRows(scalarShape(kept.length, nodes), arena, (row, builder) => {
    builder.add(kept[row], 1);
    for (let k = rowStart[kept[row]]; k < rowStart[kept[row] + 1]; k++) {
      if (places[columns[k]] < 0) builder.add(columns[k], -values[k] * inverses[columns[k]]);
    }
  });
  // A_CC - A_CF V A_FC is the product of the rows that stay with P.
  const complement = buildRows(scalarShape(kept.length), arena, (row, builder) => {
    for (let k = rowStart[kept[row]]; k < rowStart[kept[row] + 1]; k++) {
      builder.addRowOf(interpolation, columns[k], values[k]);
    }
  });
  return {
    matrix: asSparseMatrix(complement),
    origins: kept.map((node) => level.origins[node]),
    sizes: level.sizes.map((size, along) => (along === axis ? Math.ceil(size / 2) : size)),
    indices: level.indices.map((lineOf, along) =>
      kept.map((node) => (along === axis ? lineOf[node] / 2 : lineOf[node])),
    ),
    restriction,
    interpolation,
    pivots,
  };
}

function lumpedInverses(matrix: SparseMatrix, places: Int32Array): Float64Array | undefined {
  const { nodes, rowStart, columns, values } = matrix;
  const inverses = new Float64Array(nodes);
  for (let node = 0; node < nodes; node++) {
    if (places[node] >= 0) continue;
    let sum = 0;
    let size = 0;
    for (let k = rowStart[node]; k < rowStart[node + 1]; k++) {
      if (places[columns[k]] < 0) sum += values[k];
      size += Math.abs(values[k]);
    }
    if (!(sum > 16 * Number.EPSILON * size)) return undefined;
    inverses[node] = 1 / sum;
  }
  return inverses;
}
