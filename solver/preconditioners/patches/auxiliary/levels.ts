// The additive Schur complement approximation: each subdomain eliminates its own copies of the fine
// nodes exactly, and the sum of what is left is the next level's matrix.
import type { Arena } from '../../../kernels/arena';
import { transpose, type BlockMatrix } from '../../../linalg/block-matrix';
import { BlockInverse } from '../../../linalg/dense/block-inverse';
import { RowBuilder, scalarShape } from '../../../linalg/row-builder';
import { diagonalBlocks, type SparseMatrix } from '../../../linalg/sparse-matrix';
import { indicesFrom, picking, placesIn } from '../../../linalg/submatrix';
import { heldFlags } from '../../held-directions';
import type { ElementAccess, LinearSystem } from '../../preconditioner';
import { sumOfPieces } from '../local-matrices';
import { NestedMeshes } from '../nested-meshes';
import { Covering, piecesOfCells, type Piece, type Subdomain } from './subdomains';

export interface AuxiliaryLevel {
  matrix: SparseMatrix;
  /** The system's node for each row. */
  nodes: Int32Array;
  /** Absent on the last level. */
  split?: Split;
}

/** A matrix and its transpose. */
export type BothWays = Record<'forth' | 'back', BlockMatrix>;

export interface Split {
  subdomainCount: number;
  /** Of the subdomains' blocks among their copies of the fine nodes. */
  inverse: BlockInverse;
  /** From the level to the copies, each weighted by its share of the diagonal entry. */
  spreading: BothWays;
  /** The subdomains' blocks from the coarse nodes to the copies. */
  coupling: BothWays;
  /** From the level to its coarse nodes. */
  injection: BothWays;
  coarse: AuxiliaryLevel;
}

/** Those of 8 × 8 cells. */
const COARSEST_VERTICES = 81;

export function auxiliaryLevels(
  system: LinearSystem,
  elements: ElementAccess,
  mostLevels: number,
  arena: Arena,
): AuxiliaryLevel {
  const meshes = new NestedMeshes(system);
  const isHeld = heldFlags(system);
  const covering = new Covering(meshes, isHeld);

  const finest: AuxiliaryLevel = { matrix: system.matrix, nodes: indicesFrom(0, isHeld.length) };
  let level = finest;
  let pieces = piecesOfCells(meshes, elements);
  for (let depth = 0; depth + 1 < mostLevels && meshes.hasPatchesBelow(depth); depth++) {
    const kept = level.nodes.filter((node) => !isHeld[node] && meshes.depths[node] > depth);
    if (kept.length === 0 || (depth > 0 && meshes.counts[depth] <= COARSEST_VERTICES)) break;
    [level.split, pieces] = eliminate(
      level,
      kept,
      covering,
      covering.subdomains(pieces, depth),
      arena,
    );
    level = level.split.coarse;
  }
  return finest;
}

/** Also returns the pieces of the next level, whose nodes are `kept`. */
export function eliminate(
  level: AuxiliaryLevel,
  kept: Int32Array,
  covering: Covering,
  subdomains: Subdomain[],
  arena: Arena,
): [Split, Piece[]] {
  const [rowOf, coarseRowOf] = [level.nodes, kept].map((nodes) =>
    placesIn(nodes, covering.isHeld.length),
  );
  const sizes = subdomains.map(({ fineCount }) => fineCount);
  const copies = sizes.reduce((a, b) => a + b);
  const diagonal = diagonalBlocks(level.matrix, arena);
  const spreading = new RowBuilder(scalarShape(copies, level.nodes.length));
  const coupling = new RowBuilder(scalarShape(copies, kept.length));
  const pieces: Piece[] = [];

  const takeRest = (index: number, matrix: Float64Array): void => {
    const { nodes, fineCount } = subdomains[index];
    for (let copy = 0; copy < fineCount; copy++) {
      const [row, first] = [rowOf[nodes[copy]], copy * nodes.length];
      spreading.add(row, matrix[first + copy] / diagonal[row]);
      spreading.endRow();
      for (let at = fineCount; at < nodes.length; at++) {
        if (matrix[first + at] !== 0) coupling.add(coarseRowOf[nodes[at]], matrix[first + at]);
      }
      coupling.endRow();
    }
    pieces.push(trailingPiece(subdomains[index], matrix));
  };
  const inverse = new BlockInverse(
    {
      sizes,
      orders: subdomains.map(({ nodes }) => nodes.length),
      fill: (index, matrix) => covering.addMatrix(subdomains[index], matrix),
      takeRest,
    },
    arena,
  );

  const bothWays = (forth: BlockMatrix): BothWays => ({ forth, back: transpose(forth, arena) });
  const keptRows = kept.map((node) => rowOf[node]);
  const split = {
    subdomainCount: subdomains.length,
    inverse,
    spreading: bothWays(spreading.finish(arena)),
    coupling: bothWays(coupling.finish(arena)),
    injection: bothWays(picking(keptRows, level.nodes.length, arena)),
    coarse: { matrix: sumOfPieces(pieces, coarseRowOf, kept.length, arena), nodes: kept },
  };
  return [split, pieces];
}

function trailingPiece({ centre, nodes, fineCount }: Subdomain, whole: Float64Array): Piece {
  const order = nodes.length - fineCount;
  const matrix = new Float64Array(order ** 2);
  for (let row = 0; row < order; row++) {
    const end = (fineCount + row + 1) * nodes.length;
    matrix.set(whole.subarray(end - order, end), row * order);
  }
  return { nodes: nodes.subarray(fineCount), matrix, anchors: [centre] };
}
