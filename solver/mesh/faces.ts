import { withArena, type Arena } from '../kernels/arena';
import { serialKernel } from '../kernels/kernel';
import { withRoom, withRoomIn } from './growth';
import { type Mesh, parentsOf, vertexCount } from './mesh';

const numberFaces =
  serialKernel<
    [
      first: number,
      end: number,
      cells: Int32Array,
      heads: Int32Array,
      records: Int32Array,
      count: number,
    ]
  >('numberFaces');

/** The engine optimises a kernel only between its calls. */
const CELLS_PER_CALL = 2048;
/** A guess: most faces have two sides. */
const FACES_PER_SLOT = 0.6;

/**
 * Numbers faces of two, three or four vertices in the order in which they are first added. In a
 * conforming mesh the three highest vertices of a face tell it from all others.
 */
export class FaceTable {
  count = 0;
  /** Each vertex heads a linked list of the faces whose highest vertex it is. */
  private first: Int32Array;
  /** For each face its second and third highest vertex, and the next face of the list. */
  private records: Int32Array = new Int32Array(0);
  private highest = -1;
  private second = -1;
  private third = -1;

  constructor(vertices: number) {
    this.first = new Int32Array(vertices).fill(-1);
  }

  /** Takes over what the kernel `numberFaces` has made. */
  static from(first: Int32Array, records: Int32Array): FaceTable {
    const table = new FaceTable(0);
    [table.first, table.records, table.count] = [first, records, records.length / 3];
    return table;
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
  return withArena((scratch) => {
    const { table, ofCells } = facesInArena(mesh, scratch);
    return { table, ofCells: ofCells.map((faces) => faces.slice()) };
  });
}

/** The table is on the heap. `blocks` are the kernels' `FacedCells`. */
export function facesInArena(mesh: Mesh, arena: Arena): MeshFaces & { blocks: Int32Array[] } {
  const ofCells = mesh.blocks.map(({ shape, regions }) =>
    arena.integers(regions.length * shape.faces.length),
  );
  const blocks = mesh.blocks.map(({ shape, vertices }, block) =>
    arena.record({
      cornerCount: shape.corners.length,
      faceCount: shape.faces.length,
      faces: arena.copyOfIntegers(
        shape.faces.flatMap((face) => [face.length, ...face, 0, 0, 0].slice(0, 5)),
      ),
      vertices: arena.reach(vertices),
      numbers: ofCells[block],
    }),
  );
  const table = withArena((scratch) => {
    const heads = scratch.integers(vertexCount(mesh)).fill(-1);
    const slots = ofCells.reduce((sum, { length }) => sum + length, 0);
    let records = scratch.integers(3 * Math.ceil(FACES_PER_SLOT * slots));
    let count = 0;
    mesh.blocks.forEach(({ shape, regions: { length: cells } }, block) => {
      for (let first = 0; first < cells; first += CELLS_PER_CALL) {
        const end = Math.min(first + CELLS_PER_CALL, cells);
        records = withRoomIn(scratch, records, 3 * (count + (end - first) * shape.faces.length));
        count = numberFaces(first, end, blocks[block], heads, records, count);
      }
    });
    return FaceTable.from(heads.slice(), records.slice(0, 3 * count));
  });
  return { table, ofCells, blocks };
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
