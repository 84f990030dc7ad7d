import type { CellShape } from './cell-shapes';
import type { FacePatches } from './face-patches';

export { NO_PATCH } from './face-patches';

/**
 * A mesh, conforming unless it has `hanging`. Every vertex belongs to a cell, every cell is positively oriented, and cells
 * that are near in the list are near in space. Refinement keeps the numbers of the old vertices.
 */
export interface Mesh {
  dimension: number;
  /** `dimension` numbers a vertex. */
  coordinates: Float64Array;
  /** What rounding took from each coordinate. Only a deep mesh has them: see `inheritance.ts`. */
  tails?: Float64Array;
  /** One for each shape in use. Cells are numbered through the blocks in turn. */
  blocks: CellBlock[];
  parents: VertexParents;
  geometry: MeshGeometry;
  /** So many of the first vertices are numbered in about the order in which the cells meet them. */
  orderedVertices?: number;
  /** The vertices in the middle of another cell's edge or face: see `refinement/hanging-refinement.ts`. */
  hanging?: Int32Array;
  /** Present if the first mesh is a grid whose nodes were moved onto the body's outline. */
  source?: SourcePlaces;
}

export interface SourcePlaces {
  /** The grid has 2^depth steps along each side of the unit square. */
  depth: number;
  /** For each vertex of the first mesh, the two coordinates of its node in that square. */
  places: Float64Array;
}

export interface CellBlock {
  shape: CellShape;
  /** `shape.corners.length` a cell. */
  vertices: Int32Array;
  /** For each cell its region: a set of cells that no selector tells apart. */
  regions: Int32Array;
  /**
   * A patch is a set of faces, seen from one side, that no selector tells apart and that border one
   * region. All of the boundary has patches; inner faces have them where they are selected or curved.
   */
  patches: FacePatches;
  /** For each cell how it is bisected next: see `refinement/marking.ts`. Absent before the first bisection. */
  marks?: Uint16Array;
  /** In a deep mesh, for each cell the steps from its first corner to each of the others. */
  steps?: Float64Array;
  /** Present after red-green refinement. */
  closure?: GreenClosure;
}

export interface GreenClosure {
  /** The cells before the green cuts, with hanging vertices. */
  red: CellBlock;
  /** Red cell r has become the one or two cells from `firstCells[r]` up to `firstCells[r + 1]`. */
  firstCells: Int32Array;
}

/**
 * The history that multigrid coarsens by. Vertex v was made as the mean of the vertices
 * `vertices[start[v]]` to `vertices[start[v + 1] - 1]`. Those of the coarsest mesh have none.
 */
export interface VertexParents {
  start: Int32Array;
  vertices: Int32Array;
  /** The number of vertices before each refinement so far. */
  countsBefore?: number[];
}

/** The true curves and surfaces that patches stand for. */
export interface MeshGeometry {
  isCurved(patch: number): boolean;
  /**
   * Moves a point of a straight edge or face to the nearest point that lies on all these patches.
   * There are several for an edge of a solid, and flat ones may be among them.
   */
  project(patches: readonly number[], point: Float64Array): void;
}

export const FLAT_GEOMETRY: MeshGeometry = { isCurved: () => false, project: () => undefined };

export interface Refinement {
  mesh: Mesh;
  /** For each cell, the cell of the old mesh that it lies in. */
  parentCells: Int32Array;
  /** New vertices that stay short of their curved wall, since a cell there would have folded. */
  heldBack?: number[];
}

/** One refinement and then another, as one. */
export function composed(first: Refinement, second: Refinement): Refinement {
  const parentCells = new Int32Array(second.parentCells.length);
  for (let cell = 0; cell < parentCells.length; cell++) {
    parentCells[cell] = first.parentCells[second.parentCells[cell]];
  }
  return {
    mesh: second.mesh,
    parentCells,
    heldBack: [...(first.heldBack ?? []), ...(second.heldBack ?? [])],
  };
}

export function vertexCount(mesh: Mesh): number {
  return mesh.coordinates.length / mesh.dimension;
}

export function hasOrderedVertices(mesh: Mesh): boolean {
  return mesh.orderedVertices === vertexCount(mesh);
}

export function cellCount(mesh: Mesh): number {
  return mesh.blocks.reduce((count, block) => count + block.regions.length, 0);
}

/** Visits each corner of each cell, with the cell's number in the whole mesh. */
export function forEachCorner(mesh: Mesh, visit: (vertex: number, cell: number) => void): void {
  let cell = 0;
  for (const { shape, vertices } of mesh.blocks) {
    const count = shape.corners.length;
    for (let first = 0; first < vertices.length; first += count, cell++) {
      for (let corner = 0; corner < count; corner++) visit(vertices[first + corner], cell);
    }
  }
}

/** The cells that have a flagged one among their `size` vertices or nodes. */
export function cellsWithAny(members: Int32Array, size: number, flags: Uint8Array): number[] {
  const cells: number[] = [];
  for (let at = 0; at < members.length; at++) {
    if (!flags[members[at]]) continue;
    const cell = Math.floor(at / size);
    cells.push(cell);
    at = (cell + 1) * size - 1;
  }
  return cells;
}

export function parentsOf({ parents: { start, vertices } }: Mesh, vertex: number): Int32Array {
  return vertices.subarray(start[vertex], start[vertex + 1]);
}

export function hasCurves({ blocks, geometry }: Mesh): boolean {
  return blocks.some(({ patches }) => patches.values.some((patch) => geometry.isCurved(patch)));
}

export function noParents(vertices: number): VertexParents {
  return { start: new Int32Array(vertices + 1), vertices: new Int32Array(0) };
}
