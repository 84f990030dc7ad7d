import type { Arena } from '../kernels/arena';
import type { HeldNodes } from '../linalg/held-nodes';
import type { Operator } from '../linalg/operator';
import type { SparseMatrix } from '../linalg/sparse-matrix';
import type { SystemTraits } from '../linalg/system-traits';
import type { Mesh } from '../mesh/mesh';
import type { LevelSummary } from '../problem/events';
import type { Choice, Settings } from '../problem/settings';

/** A symmetric positive definite system, and what a preconditioner may ask about its origin. */
export interface LinearSystem {
  /** With the held directions already taken out. */
  matrix: SparseMatrix;
  held: HeldNodes;
  mesh: Mesh;
  order: number;
  /** The node at each vertex of the mesh. Periodic images share one. */
  vertexNodes: Int32Array;
  /** The interpolation of an order 1 field, given at the vertices, to all nodes. */
  vertexInterpolation(): NodeInterpolation;
  /** `mesh.dimension` numbers a node. */
  nodeCoordinates(): Float64Array;
  /** The fields that cost no energy, supports aside, at a point: one row for each. */
  nullSpace(point: ArrayLike<number>): number[][];
}

/** Node n is the sum of `weights[k]` times `vertices[k]`, k from `start[n]` up to `start[n + 1]`. */
export interface NodeInterpolation {
  start: Int32Array;
  vertices: Int32Array;
  weights: Float64Array;
}

export interface Preconditioner extends Operator {
  /** Finest first. */
  levels: LevelSummary[];
}

/** A value of `solver { preconditioner }`. */
export interface PreconditionerMethod extends Choice {
  /** Why it cannot serve such a system and what would, or nothing if it can. */
  refusal?(traits: SystemTraits, options: Settings): string | undefined;
  build(system: LinearSystem, options: Settings, arena: Arena): Preconditioner;
}
