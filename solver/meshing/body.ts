import type { Arena } from '../kernels/arena';
import type { Mesh } from '../mesh/mesh';
import type { Inspection } from '../problem/events';
import type { Finding } from '../problem/findings';
import type { Point } from '../problem/shapes';

/** The first mesh of a problem, and what the problem's selectors take of it and its refinements. */
export interface Body {
  mesh: Mesh;
  bounds: { low: Point; high: Point };
  /** In the order of `Problem.selections`. */
  selected: Selected[];
  /** For each region its index in `Problem.materials`, or -1. */
  regionMaterials: Int32Array;
  /** Empty selectors, regions without a material, cells that a selector cuts, and the like. */
  findings: Finding[];
  /** Of an imported mesh. */
  groups?: Inspection['groups'];
}

/** At most one of the lists has entries. */
export interface Selected {
  regions: number[];
  /** An inner face is taken once, from the inside of the shape or material that names it. */
  patches: number[];
  /** The fall-back in a solid: edges of the first mesh, as pairs of vertices. */
  edges: [number, number][];
  /** The last fall-back. */
  vertices: number[];
}

export interface MeshingOptions {
  /** The largest angle, in radians, by which a curve may turn along one edge. */
  maxTurn: number;
  /**
   * Called with the expected number of cells, uniform refinements included, before they are made.
   * Throws if they cannot be solved for.
   */
  admit(cells: number): void;
  /** See `RunOptions.gmsh`. */
  gmsh?: string;
  /** Given if the body need not outlive it. */
  arena?: Arena;
}
