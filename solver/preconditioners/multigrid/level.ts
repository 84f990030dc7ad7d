import type { BlockMatrix } from '../../linalg/block-matrix';
import type { HeldNodes } from '../../linalg/held-nodes';
import type { SparseMatrix } from '../../linalg/sparse-matrix';

export interface Level {
  kind: 'system' | 'order 1' | 'coarser mesh' | 'aggregates';
  matrix: SparseMatrix;
  held: HeldNodes;
  /** For each of its nodes, the node of the system that it is or lies near. */
  origins: Int32Array;
}

/** A level below the finest, with its ties to the one above. */
export interface CoarseLevel extends Level {
  interpolation: BlockMatrix;
  /** The transpose of the interpolation. */
  restriction: BlockMatrix;
}
