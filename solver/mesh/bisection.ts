import { isSimplex } from './cell-shapes';
import { Cuts } from './cuts';
import { withRoom } from './growth';
import { inheritSteps, readyToRefine } from './inheritance';
import { childMark, firstEnd, firstMarks, secondEnd } from './marking';
import { type CellBlock, type Mesh, NO_PATCH, type Refinement } from './mesh';
import { gatherRows } from './ordering';
import { untangle } from './untangling';

/**
 * Bisects cell c of a mesh of triangles or tetrahedra at least `times[c]` times, and others as far
 * as conformity demands. The children of a cell follow one another.
 *
 * `periodic` has a list for each periodic map, of each vertex followed by its image. An edge and
 * its image are split together, provided that every bisection of the mesh is given these maps.
 */
export function bisect(
  given: Mesh,
  times: Uint8Array,
  periodic: readonly Int32Array[] = [],
): Refinement {
  const old = readyToRefine(given);
  const [block] = old.blocks;
  if (old.blocks.length !== 1 || !isSimplex(block.shape)) {
    throw new Error('Only meshes of triangles or tetrahedra can be bisected.');
  }
  const cuts = new Cuts(old, periodic);
  const marks = block.marks ?? firstMarks(old, block, cuts.originals);
  const cells = new Cells(block, marks, cuts, expectedCells(times));

  for (let cell = 0; cell < block.regions.length; cell++) {
    if (times[cell] > 0) cells.refine(cell, times[cell]);
  }
  while (cuts.beginSweep()) cells.close();

  const { straight, ...vertices } = cuts.placeVertices();
  const { children, parentCells } = cells.inOrder();
  const mesh = { ...old, ...vertices, blocks: [children] };
  const heldBack = untangle(mesh, straight);
  inheritSteps(old.blocks, mesh, parentCells);
  return { mesh, parentCells, heldBack };
}

/** With half as many again for the closure. Room that stays unused costs nothing. */
function expectedCells(times: Uint8Array): number {
  let count = 0;
  for (let cell = 0; cell < times.length; cell++) count += 2 ** times[cell];
  return Math.ceil(1.5 * count);
}

/** The cells during bisection. One child takes its parent's place and the other is appended. */
class Cells {
  private count: number;
  private readonly corners: number;
  private vertices: Int32Array;
  private patches: Int32Array;
  private marks: Uint16Array;
  /** Links the children of each old cell in their order, ending in -1. */
  private next: Int32Array;

  constructor(
    private readonly old: CellBlock,
    marks: Uint16Array,
    private readonly cuts: Cuts,
    expected: number,
  ) {
    this.count = old.regions.length;
    const room = Math.max(expected, this.count + 1);
    this.corners = old.shape.corners.length;
    this.vertices = withRoom(old.vertices, room * this.corners);
    this.patches = withRoom(old.patches, room * this.corners);
    this.marks = withRoom(marks, room);
    this.next = new Int32Array(room).fill(-1, 0, this.count);
  }

  refine(cell: number, times: number): void {
    for (let left = times - 1; left >= 0; left--) this.refine(this.split(cell), left);
  }

  /** One sweep that splits every cell with a cut edge, new cells included. */
  close(): void {
    const settled = this.count;
    for (let cell = 0; cell < this.count; cell++) {
      if (cell < settled && !this.hasFreshEdge(cell)) continue;
      while (this.hasCutEdge(cell)) this.split(cell);
    }
  }

  inOrder(): { children: CellBlock; parentCells: Int32Array } {
    const order = new Int32Array(this.count);
    const parentCells = new Int32Array(this.count);
    const marks = new Uint16Array(this.count);
    let place = 0;
    for (let parent = 0; parent < this.old.regions.length; parent++) {
      for (let cell = parent; cell >= 0; cell = this.next[cell], place++) {
        order[place] = cell;
        parentCells[place] = parent;
        marks[place] = this.marks[cell];
      }
    }
    const children = {
      shape: this.old.shape,
      vertices: gatherRows(this.vertices, this.corners, order),
      regions: gatherRows(this.old.regions, 1, parentCells),
      patches: gatherRows(this.patches, this.corners, order),
      marks,
    };
    return { children, parentCells };
  }

  private hasFreshEdge(cell: number): boolean {
    let fresh = 0;
    for (let slot = cell * this.corners; slot < (cell + 1) * this.corners; slot++) {
      if (this.cuts.isFresh(this.vertices[slot])) fresh++;
    }
    return fresh >= 2;
  }

  private hasCutEdge(cell: number): boolean {
    const end = (cell + 1) * this.corners;
    for (let a = cell * this.corners; a < end; a++) {
      for (let b = a + 1; b < end; b++) {
        if (this.cuts.has(this.vertices[a], this.vertices[b])) return true;
      }
    }
    return false;
  }

  /** Each child has the midpoint in place of one end, which keeps the orientation. */
  private split(cell: number): number {
    const { corners, cuts } = this;
    const sibling = this.append();
    const { vertices, patches, marks, next } = this;
    const mark = marks[cell];
    const a = firstEnd(mark);
    const b = secondEnd(mark);
    const own = cell * corners;
    const other = sibling * corners;
    const midpoint = cuts.midpoint(vertices[own + a], vertices[own + b]);
    for (let corner = 0; corner < corners; corner++) {
      vertices[other + corner] = vertices[own + corner];
      patches[other + corner] = patches[own + corner];
      if (corner !== a && corner !== b) {
        cuts.patches.add(midpoint - cuts.added.first, patches[own + corner]);
      }
    }
    vertices[own + b] = vertices[other + a] = midpoint;
    patches[own + a] = patches[other + b] = NO_PATCH;
    marks[cell] = childMark(corners - 1, mark, a, b);
    marks[sibling] = childMark(corners - 1, mark, b, a);
    next[sibling] = next[cell];
    next[cell] = sibling;
    return sibling;
  }

  private append(): number {
    if (this.count === this.next.length) {
      this.next = withRoom(this.next, this.count + 1);
      this.marks = withRoom(this.marks, this.next.length);
      this.vertices = withRoom(this.vertices, this.next.length * this.corners);
      this.patches = withRoom(this.patches, this.next.length * this.corners);
    }
    return this.count++;
  }
}
