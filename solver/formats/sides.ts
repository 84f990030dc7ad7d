import { withArena, type Arena } from '../kernels/arena';
import { serialKernel } from '../kernels/kernel';
import { type FaceTable, facesInArena } from '../mesh/faces';
import { IntList } from '../mesh/growth';
import type { CellBlock, Mesh } from '../mesh/mesh';
import type { ListedCells } from './cells';
import { FileFault } from './faults';

const pairSides =
  serialKernel<
    [
      first: number,
      end: number,
      cells: Int32Array,
      firstCell: number,
      pairs: Int32Array,
      awaited: Int32Array,
    ]
  >('pairSides');

/** The engine optimises a kernel only between its calls. */
const SLOTS_PER_CALL = 16384;

export const NO_SIDE = -1;
const FIRST_CORNERS = [[], [0], [0, 1], [0, 1, 2], [0, 1, 2, 3]];
const TRIPLES_OF_SQUARE = [0, 1, 2, 3].map((left) => [0, 1, 2, 3].filter((i) => i !== left));

/** A side is a face as one of its cells sees it. It is one number, made of the cell and the face. */
function sideOf(cell: number, face: number): number {
  return 8 * cell + face;
}

export function cellOfSide(side: number): number {
  return side >> 3;
}

export function faceOfSide(side: number): number {
  return side & 7;
}

/** How the cells of a file are joined. Making it checks that they form a mesh. */
export class Sides {
  /** The sides that no other cell faces. */
  readonly outer: Int32Array;
  /** The two sides of each face. The second may be `NO_SIDE`. */
  readonly pairs: Int32Array;
  private readonly table: FaceTable;
  private readonly mesh: Mesh;

  constructor(private readonly cells: ListedCells) {
    this.mesh = cells.mesh;
    [this.table, this.pairs] = withArena((scratch) => this.pairAll(scratch));
    const outer = new IntList();
    for (let slot = 0; slot < this.pairs.length; slot += 2) {
      if (this.pairs[slot + 1] === NO_SIDE) outer.push(this.pairs[slot]);
    }
    this.outer = outer.toArray();
    if (this.mesh.blocks.length > 1) this.refuseSplitSquares();
  }

  /** The block of a side's cell, and the cell's number in it. */
  locate(side: number): { block: CellBlock; local: number } {
    const { blocks } = this.mesh;
    let local = cellOfSide(side);
    let index = 0;
    while (local >= blocks[index].regions.length) local -= blocks[index++].regions.length;
    return { block: blocks[index], local };
  }

  /** In the order of `CellShape.faces`. */
  vertices(side: number): number[] {
    const { block, local } = this.locate(side);
    const first = local * block.shape.corners.length;
    return block.shape.faces[faceOfSide(side)].map((corner) => block.vertices[first + corner]);
  }

  /** The number of the face with these vertices, or -1. */
  face(vertices: readonly number[]): number {
    if (vertices.includes(-1)) return -1;
    const face = this.table.find(vertices, 0, FIRST_CORNERS[vertices.length]);
    if (face < 0) return -1;
    const own = this.vertices(this.pairs[2 * face]);
    return vertices.every((vertex) => own.includes(vertex)) ? face : -1;
  }

  /** The side of an inner face that goes round as these vertices do, or the side of an outer one. */
  along(face: number, vertices: readonly number[]): number {
    const [first, second] = this.pairs.subarray(2 * face, 2 * face + 2);
    return second === NO_SIDE || runAlike(this.vertices(first), vertices) ? first : second;
  }

  private pairAll(scratch: Arena): [FaceTable, Int32Array] {
    const { table, ofCells, blocks } = facesInArena(this.mesh, scratch);
    const pairs = scratch.integers(2 * table.count).fill(NO_SIDE);
    const awaited = scratch.integers(3 * table.count);
    let firstCell = 0;
    this.mesh.blocks.forEach(({ shape, regions }, block) => {
      const faces = ofCells[block];
      for (let slot = 0; slot < faces.length;) {
        const end = Math.min(slot + SLOTS_PER_CALL, faces.length);
        slot = pairSides(slot, end, blocks[block], firstCell, pairs, awaited);
        if (slot === end) continue;
        const cell = firstCell + Math.floor(slot / shape.faces.length);
        this.refuse(pairs.subarray(2 * faces[slot]), sideOf(cell, slot % shape.faces.length));
      }
      firstCell += regions.length;
    });
    return [table, pairs.slice()];
  }

  /** For a side that is not the reverse of just one of the two that its face has so far. */
  private refuse([first, second]: Int32Array, side: number): never {
    const own = this.vertices(side);
    const other = this.vertices(first);
    // The table has already matched three vertices.
    const isLarge = own.length === 4 || other.length === 4;
    if (isLarge && !(own.length === other.length && own.every((v) => other.includes(v)))) {
      throw this.misfit(first, side);
    }
    if (runAlike(own, other)) throw this.overlap(first, side);
    if (second !== NO_SIDE) throw this.overlap(second, side);
    // The same four corners, in an order that makes another face of them.
    throw this.misfit(first, side);
  }

  /** Two triangles against a quadrilateral would pass for boundary on both sides. */
  private refuseSplitSquares(): void {
    for (const side of this.outer) {
      const vertices = this.vertices(side);
      for (const triple of vertices.length === 4 ? TRIPLES_OF_SQUARE : []) {
        const face = this.table.find(vertices, 0, triple);
        if (face >= 0 && this.pairs[2 * face] !== side)
          throw this.misfit(side, this.pairs[2 * face]);
      }
    }
  }

  private overlap(a: number, b: number): FileFault {
    const isMirrored = (side: number): number => this.cells.isMirrored[this.element(side)];
    const mirrored = this.cells.elementOfCell.filter((element) => this.cells.isMirrored[element]);
    const usual = Number(2 * mirrored.length > this.cells.elementOfCell.length);
    const [culprit, other] = isMirrored(a) === usual ? [b, a] : [a, b];
    const verb = isMirrored(a) === isMirrored(b) ? 'overlaps' : 'is inverted, and overlaps';
    const cause = `${this.name(culprit)} ${verb} ${this.name(other)}.`;
    return new FileFault('invalid-cell', `${cause} Mesh that place again.`);
  }

  private misfit(a: number, b: number): FileFault {
    const cause = `${this.name(a)} and ${this.name(b)} share only part of a face.`;
    return new FileFault('invalid-cell', `${cause} Mesh the body so that faces match.`);
  }

  private element(side: number): number {
    return this.cells.elementOfCell[cellOfSide(side)];
  }

  private name(side: number): string {
    return `element ${this.cells.listing.labels[this.element(side)]}`;
  }
}

/** Whether two lists of the vertices of one face have the same direction. */
function runAlike(a: readonly number[], b: readonly number[]): boolean {
  if (a.length === 2) return a[0] === b[0];
  return b[(b.indexOf(a[0]) + 1) % b.length] === a[1];
}
