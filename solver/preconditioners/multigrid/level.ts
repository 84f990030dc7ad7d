import type { BlockMatrix } from '../../linalg/block-matrix';
import type { HeldNodes } from '../../linalg/held-nodes';
import type { SparseMatrix } from '../../linalg/sparse-matrix';

export interface Level {
  description: string;
  matrix: SparseMatrix;
  held: HeldNodes;
  /** For each of its nodes, the node of the system that it is or lies near. Ascending. */
  origins: Int32Array;
}

/** A level below the finest, with its ties to the one above. */
export interface CoarseLevel extends Level {
  interpolation: BlockMatrix;
  /** The transpose of the interpolation. */
  restriction: BlockMatrix;
}

/** Gives the level below the last one that it gave, or nothing if it has no more to offer. */
export type Coarsening = (fine: Level) => CoarseLevel | undefined;
