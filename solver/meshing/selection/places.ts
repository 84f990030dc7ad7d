// The parts of a mesh as selectors see them.
import type { Box } from '../../geometry/box';
import type { Point } from '../../problem/shapes';

export const NO_MATERIAL = -1;

export interface CellFacts {
  material: number;
  /** The cell's region in the mesh as it was given. */
  tag: number;
}

/** A face, seen from one of its cells. */
export interface Face {
  centre: Point;
  /** Points that lie on the true face and span it. */
  samples: Point[];
  normal: Point;
  cell: CellFacts;
  /** Absent on the boundary. */
  beyond?: CellFacts;
  /** The face's patch in the mesh as it was given. */
  tag: number;
  /** In a given mesh. */
  vertices?: number[];
  /** For an inner face of a given mesh, those of its two cells. */
  centroids?: Point[];
}

/** An edge or a vertex, with what meets there. */
export interface Joint {
  vertices: number[];
  centre: Point;
  samples: Point[];
  cells: CellFacts[];
  /** Those that have a patch. */
  faces: Face[];
}

/** What a group of an imported mesh holds, by the mesh's own tags. */
export interface MeshGroup {
  regions?: number[];
  patches?: number[];
  edges?: [number, number][];
  /** A node set. */
  vertices?: number[];
}

export interface Members {
  regions: Set<number>;
  patches: Set<number>;
  isNodeSet: boolean;
  hasEdge(a: number, b: number): boolean;
  hasVertex(vertex: number): boolean;
}

/** What gives a selector its meaning. */
export interface Scene {
  bounds: Box;
  /** Places that are no farther apart are equal. */
  tolerance: number;
  membersOf?: (group: string | number) => Members;
}
