import type { Arena } from '../../kernels/arena';
import type { BlockMatrix } from '../../linalg/block-matrix';
import type { HeldNodes } from '../../linalg/held-nodes';
import type { SparseMatrix } from '../../linalg/sparse-matrix';
import type { LinearSystem } from '../preconditioner';

export interface Level {
  kind: 'system' | 'order 1' | 'coarser mesh' | 'aggregates' | 'truss';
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

/** The coordinates of a level's nodes, taken from the first, since a body may lie far from the origin. */
export function nodePoints(system: LinearSystem, { origins }: Level, arena: Arena): Float64Array {
  const { dimension } = system.mesh;
  const coordinates = system.nodeCoordinates();
  const points = arena.reals(dimension * origins.length);
  for (let node = 0; node < origins.length; node++) {
    for (let axis = 0; axis < dimension; axis++) {
      points[dimension * node + axis] =
        coordinates[dimension * origins[node] + axis] - coordinates[axis];
    }
  }
  return points;
}
