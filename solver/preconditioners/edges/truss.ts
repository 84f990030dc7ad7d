// The body as a truss: each edge is a bar that resists only stretching (Karer and Kraus 2010).
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import { blockAt, forEachBlock } from '../../linalg/submatrix';
import { productWith, SmallMatrix } from './small-matrix';

/** Strengths that differ by less are equal. */
const TIE = 1e-9;

/** For each node its neighbours. Each edge is listed from both ends. */
export interface Graph {
  rowStart: Int32Array;
  columns: Int32Array;
}

export interface Truss extends Graph {
  dimension: number;
  /** For each edge three numbers b. Its matrix is [W -W; -W W], with W = b bᵀ. */
  bars: Float64Array;
}

export function graphOf(nodes: number, neighboursOf: (node: number) => Iterable<number>): Graph {
  const rowStart = new Int32Array(nodes + 1);
  const columns: number[] = [];
  for (let node = 0; node < nodes; node++) {
    for (const other of neighboursOf(node)) if (other !== node) columns.push(other);
    rowStart[node + 1] = columns.length;
  }
  return { rowStart, columns: Int32Array.from(columns) };
}

export function neighbours({ rowStart, columns }: Graph, node: number): Int32Array {
  return columns.subarray(rowStart[node], rowStart[node + 1]);
}

/** Along the edge v with the block K of the matrix, W = |vᵀ K v| v vᵀ / |v|⁴. */
export function trussOf(graph: Graph, matrix: SparseMatrix, points: Float64Array): Truss {
  const dimension = matrix.blockSize;
  const bars = new Float64Array(3 * graph.columns.length);
  const along = new Float64Array(3);
  forEachBlock(graph, (from, to, edge) => {
    const block = blockAt(matrix, from, to);
    for (let i = 0; i < dimension; i++) {
      along[i] = points[dimension * to + i] - points[dimension * from + i];
    }
    const squaredLength = productWith(along, along, 0);
    if (block < 0 || squaredLength === 0) return;
    let stiffness = 0;
    for (let j = 0; j < dimension; j++) {
      for (let i = 0; i < dimension; i++) {
        stiffness += along[i] * matrix.values[(block * dimension + j) * dimension + i] * along[j];
      }
    }
    const scale = Math.sqrt(Math.abs(stiffness)) / squaredLength;
    for (let i = 0; i < dimension; i++) bars[3 * edge + i] = scale * along[i];
  });
  return { ...graph, dimension, bars };
}

/**
 * For each edge the constant of Cauchy's inequality between its ends, in the triangles that it
 * belongs to. The coupling has rank one, so that is the root of (bᵀ Mᵢᵢ⁺ b) (bᵀ Mⱼⱼ⁺ b).
 */
export function strengthsOf(truss: Truss): Float64Array {
  const { rowStart, columns, bars } = truss;
  const strengths = new Float64Array(columns.length);
  const edgeTo = new Int32Array(rowStart.length - 1).fill(-1);
  const [near, far] = [new SmallMatrix(), new SmallMatrix()];
  const motion = new Float64Array(3);
  const shareIn = (end: SmallMatrix, edge: number): number => {
    end.addSquare(bars, edge);
    end.solve(bars, edge, motion);
    return productWith(motion, bars, edge);
  };
  for (let node = 0; node < edgeTo.length; node++) {
    for (let edge = rowStart[node]; edge < rowStart[node + 1]; edge++) edgeTo[columns[edge]] = edge;
    for (let edge = rowStart[node]; edge < rowStart[node + 1]; edge++) {
      const other = columns[edge];
      if (other < node) continue;
      near.clear();
      far.clear();
      for (let side = rowStart[other]; side < rowStart[other + 1]; side++) {
        if (edgeTo[columns[side]] < rowStart[node]) continue;
        near.addSquare(bars, edgeTo[columns[side]]);
        far.addSquare(bars, side);
      }
      strengths[edge] = Math.sqrt(Math.abs(shareIn(near, edge) * shareIn(far, edge)));
      strengths[blockAt(truss, other, node)] = strengths[edge];
    }
  }
  return strengths;
}

/** Without the given share of the edges, the weakest. Ties stay, unless they have no strength. */
export function strongPart(truss: Truss, weakShare: number): Truss {
  const strengths = strengthsOf(truss);
  const quantile = strengths.slice().sort()[Math.floor(weakShare * strengths.length)];
  const least = Math.max(TIE, quantile - TIE);
  const rowStart = new Int32Array(truss.rowStart.length);
  const columns = new Int32Array(truss.columns.length);
  const bars = new Float64Array(truss.bars.length);
  let count = 0;
  for (let node = 0; node + 1 < rowStart.length; node++) {
    for (let edge = truss.rowStart[node]; edge < truss.rowStart[node + 1]; edge++) {
      if (strengths[edge] < least) continue;
      for (let i = 0; i < 3; i++) bars[3 * count + i] = truss.bars[3 * edge + i];
      columns[count++] = truss.columns[edge];
    }
    rowStart[node + 1] = count;
  }
  return { dimension: truss.dimension, rowStart, columns: columns.subarray(0, count), bars };
}
