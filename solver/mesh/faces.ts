import { withRoom } from './growth';
import { type Mesh, parentsOf, vertexCount } from './mesh';

/**
 * Numbers faces of two, three or four vertices in the order in which they are first added. In a
 * conforming mesh the three highest vertices of a face tell it from all others.
 */
export class FaceTable {
  count = 0;
  /** Each vertex heads a linked list of the faces whose highest vertex it is. */
  private readonly first: Int32Array;
  /** For each face its second and third highest vertex, and the next face of the list. */
  private records = new Int32Array(0);
  private highest = -1;
  private second = -1;
  private third = -1;

  constructor(vertices: number) {
    this.first = new Int32Array(vertices).fill(-1);
  }

  /** The number of the face with the vertices `vertices[offset + corner]`, or -1. */
  find(vertices: ArrayLike<number>, offset: number, corners: readonly number[]): number {
    this.sort(vertices, offset, corners);
    const { records, second, third } = this;
    let face = this.first[this.highest];
    while (face >= 0 && (records[3 * face] !== second || records[3 * face + 1] !== third)) {
      face = records[3 * face + 2];
    }
    return face;
  }

  /** As `find`, but a new face is added. */
  add(vertices: ArrayLike<number>, offset: number, corners: readonly number[]): number {
    const known = this.find(vertices, offset, corners);
    if (known >= 0) return known;
    const face = this.count++;
    if (3 * this.count > this.records.length) this.records = withRoom(this.records, 3 * this.count);
    this.records[3 * face] = this.second;
    this.records[3 * face + 1] = this.third;
    this.records[3 * face + 2] = this.first[this.highest];
    this.first[this.highest] = face;
    return face;
  }

  private sort(vertices: ArrayLike<number>, offset: number, corners: readonly number[]): void {
    let highest = -1;
    let second = -1;
    let third = -1;
    for (let i = 0; i < corners.length; i++) {
      const vertex = vertices[offset + corners[i]];
      third = Math.max(third, Math.min(second, vertex));
      second = Math.max(second, Math.min(highest, vertex));
      highest = Math.max(highest, vertex);
    }
    this.highest = highest;
    this.second = second;
    this.third = third;
  }
}

export interface MeshFaces {
  table: FaceTable;
  /** For each block, `shape.faces.length` face numbers a cell, in the order of its slots. */
  ofCells: Int32Array[];
}

export function meshFaces(mesh: Mesh): MeshFaces {
  const table = new FaceTable(vertexCount(mesh));
  const ofCells = mesh.blocks.map(({ shape, vertices, regions }) => {
    const faces = new Int32Array(regions.length * shape.faces.length);
    let slot = 0;
    for (let first = 0; first < vertices.length; first += shape.corners.length) {
      for (const corners of shape.faces) {
        faces[slot++] = table.add(vertices, first, corners);
      }
    }
    return faces;
  });
  return { table, ofCells };
}

export const NO_NEIGHBOUR = -1;

/** For each slot of each block, the cell beyond that face, or `NO_NEIGHBOUR`. */
export function cellNeighbours(mesh: Mesh, faces = meshFaces(mesh)): Int32Array[] {
  // A face holds the sum of its cells, each counted from 1, so either cell finds the other.
  const sums = new Int32Array(faces.table.count);
  const forEachSide = (visit: (block: number, slot: number, cell: number) => void): void => {
    let cell = 0;
    mesh.blocks.forEach(({ shape, regions }, block) => {
      const sides = shape.faces.length;
      for (let local = 0; local < regions.length; local++, cell++) {
        for (let side = 0; side < sides; side++) visit(block, local * sides + side, cell);
      }
    });
  };
  const neighbours = faces.ofCells.map(({ length }) => new Int32Array(length));
  forEachSide((block, slot, cell) => {
    sums[faces.ofCells[block][slot]] += cell + 1;
  });
  forEachSide((block, slot, cell) => {
    neighbours[block][slot] = sums[faces.ofCells[block][slot]] - (cell + 1) - 1;
  });
  if (mesh.hanging) joinAcrossHangingFaces(mesh, faces, sums, neighbours);
  return neighbours;
}

/** A fine side gets the coarse cell that it lies on, and that cell gets one of the fine ones. */
function joinAcrossHangingFaces(
  mesh: Mesh,
  { table, ofCells }: MeshFaces,
  sums: Int32Array,
  neighbours: Int32Array[],
): void {
  const hanging = new Set(mesh.hanging);
  const ancestors = (vertex: number): number[] =>
    hanging.has(vertex) ? [...parentsOf(mesh, vertex)] : [vertex];
  const fineCells = new Map<number, number>();
  mesh.blocks.forEach(({ shape, vertices }, block) => {
    neighbours[block].forEach((neighbour, slot) => {
      if (neighbour !== NO_NEIGHBOUR) return;
      const first = Math.floor(slot / shape.faces.length) * shape.corners.length;
      const corners = shape.faces[slot % shape.faces.length];
      const whole = [...new Set(corners.flatMap((corner) => ancestors(vertices[first + corner])))];
      const face = whole.length === corners.length ? table.find(whole, 0, [...whole.keys()]) : -1;
      if (face < 0 || face === ofCells[block][slot]) return;
      neighbours[block][slot] = sums[face] - 1;
      fineCells.set(face, sums[ofCells[block][slot]] - 1);
    });
  });
  ofCells.forEach((faces, block) =>
    faces.forEach((face, slot) => {
      neighbours[block][slot] = fineCells.get(face) ?? neighbours[block][slot];
    }),
  );
}
