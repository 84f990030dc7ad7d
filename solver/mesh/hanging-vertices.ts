// A hanging vertex is the middle of an edge or a face that some cell still has whole.
import { EdgeTable } from './edges';
import { FaceTable } from './faces';
import { IntList } from './growth';
import { parentsOf, vertexCount, type Mesh } from './mesh';
import { hasCentreNode, nodeCorners } from './refinement/red-patterns';
import type { CellShape } from './cell-shapes';

/** A cell with finer neighbours. */
export interface CoarseCell {
  block: number;
  cell: number;
  /** The vertices that hang on it, each with the corners that it is the mean of. */
  hanging: { vertex: number; corners: number[] }[];
}

const EDGE = [0, 1];
const SQUARE = [0, 1, 2, 3];

/** The vertices in the middle of edges and of four-cornered faces. */
export class Middles {
  private readonly edges: EdgeTable;
  private readonly faces: FaceTable;
  private readonly ofEdges = new IntList();
  private readonly ofFaces = new IntList();

  /** Starts with the hanging vertices of the mesh. */
  constructor(mesh: Mesh) {
    this.edges = new EdgeTable(vertexCount(mesh));
    this.faces = new FaceTable(vertexCount(mesh));
    for (const vertex of mesh.hanging ?? []) {
      const parents = parentsOf(mesh, vertex);
      this.add(parents, 0, parents.length === 2 ? EDGE : SQUARE, vertex);
    }
  }

  /** The middle of the vertices `vertices[offset + corner]`, or -1. */
  find(vertices: Int32Array, offset: number, corners: readonly number[]): number {
    if (corners.length === 2) {
      const edge = this.edges.find(vertices[offset + corners[0]], vertices[offset + corners[1]]);
      return edge < 0 ? -1 : this.ofEdges.values[edge];
    }
    const face = this.faces.find(vertices, offset, corners);
    return face >= 0 ? this.ofFaces.values[face] : -1;
  }

  /** For a part that has no middle yet. */
  add(vertices: Int32Array, offset: number, corners: readonly number[], middle: number): void {
    if (corners.length === 2) {
      this.edges.add(vertices[offset + corners[0]], vertices[offset + corners[1]]);
      this.ofEdges.push(middle);
    } else {
      this.faces.add(vertices, offset, corners);
      this.ofFaces.push(middle);
    }
  }
}

/** The corners of each edge and face whose middle a cell shares with its neighbours. */
export function sharedParts(shape: CellShape): number[][] {
  return nodeCorners(shape).slice(shape.corners.length, hasCentreNode(shape) ? -1 : undefined);
}

export function coarseCells(mesh: Mesh, middles = new Middles(mesh)): CoarseCell[] {
  const found: CoarseCell[] = [];
  mesh.blocks.forEach(({ shape, vertices, regions }, block) => {
    const parts = sharedParts(shape);
    for (let cell = 0; cell < regions.length; cell++) {
      const hanging: CoarseCell['hanging'] = [];
      for (const corners of parts) {
        const vertex = middles.find(vertices, cell * shape.corners.length, corners);
        if (vertex >= 0) hanging.push({ vertex, corners });
      }
      if (hanging.length > 0) found.push({ block, cell, hanging });
    }
  });
  return found;
}

/**
 * The hanging vertices of a part of a mesh, with a history that holds only their parents. `taken`
 * lists the part's vertices, and `numbers` has their new numbers and -1 for the rest.
 */
export function hangingWithin(
  mesh: Mesh,
  taken: readonly number[],
  numbers: Int32Array,
): Pick<Mesh, 'hanging' | 'parents'> {
  const wasHanging = new Set(mesh.hanging);
  const [hanging, vertices] = [new IntList(), new IntList()];
  const start = new Int32Array(taken.length + 1);
  taken.forEach((old, vertex) => {
    const parents = wasHanging.has(old) && parentsOf(mesh, old).map((parent) => numbers[parent]);
    if (parents && !parents.includes(-1)) {
      hanging.push(vertex);
      for (const parent of parents) vertices.push(parent);
    }
    start[vertex + 1] = vertices.length;
  });
  return {
    hanging: mesh.hanging && hanging.toArray(),
    parents: { start, vertices: vertices.toArray() },
  };
}
