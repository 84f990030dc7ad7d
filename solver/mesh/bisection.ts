import { withArena, type Arena } from '../kernels/arena';
import { isSimplex } from './cell-shapes';
import { Cuts } from './cuts';
import { PatchList } from './face-patches';
import { withRoom } from './growth';
import { inheritSteps, readyToRefine } from './inheritance';
import { childMark, firstEnd, firstMarks, secondEnd } from './marking';
import { type CellBlock, type Mesh, NO_PATCH, type Refinement } from './mesh';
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
  const { children, parentCells } = withArena((scratch) => {
    const cells = new Cells(block, marks, cuts, expectedCells(times), scratch);
    for (let cell = 0; cell < times.length; cell++) {
      if (times[cell] > 0) cells.refine(cell, times[cell]);
    }
    while (cuts.beginSweep()) cells.close();
    return cells.inOrder();
  });

  const { straight, ...vertices } = cuts.placeVertices();
  const mesh = { ...old, ...vertices, blocks: [children] };
  const heldBack = untangle(mesh, straight);
  inheritSteps(old.blocks, mesh, parentCells);
  return { mesh, parentCells, heldBack };
}

/** With half as many again for the closure. */
function expectedCells(times: Uint8Array): number {
  let count = 0;
  for (let cell = 0; cell < times.length; cell++) count += 1 << times[cell];
  return Math.ceil(1.5 * count);
}

const MARK = 0xffff;

function faceBit(face: number): number {
  return (MARK + 1) << face;
}

/** The cells during bisection. One child takes its parent's place and the other is appended. */
class Cells {
  private count: number;
  private readonly corners: number;
  private vertices: Int32Array;
  /** A cell's mark, and above it a bit for each face that lies in a patch of the old cell. */
  private states: Int32Array;
  /** The old cell that each lies in. */
  private roots: Int32Array;
  /** Links the children of each old cell in their order, ending in 0. */
  private next: Int32Array;

  /** The arena's memory has mostly been used before, which makes it cheaper than the heap's. */
  constructor(
    private readonly old: CellBlock,
    marks: Uint16Array,
    private readonly cuts: Cuts,
    expected: number,
    scratch: Arena,
  ) {
    this.count = old.regions.length;
    const room = Math.max(expected, this.count + 1);
    this.corners = old.shape.corners.length;
    this.vertices = scratch.integers(room * this.corners);
    this.vertices.set(old.vertices);
    this.states = scratch.integers(room);
    this.states.set(marks);
    this.roots = scratch.sequence(room);
    this.next = scratch.integers(room);
    old.patches.forEach((_, slot) => {
      this.states[Math.floor(slot / this.corners)] |= faceBit(slot % this.corners);
    });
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
    const { old, corners, count, states, next, vertices: unordered } = this;
    const vertices = new Int32Array(count * corners);
    const regions = new Int32Array(count);
    const marks = new Uint16Array(count);
    const parentCells = new Int32Array(count);
    const patches = new PatchList();
    for (let place = 0, parent = 0, cell = 0; place < count; place++) {
      for (let corner = 0; corner < corners; corner++) {
        vertices[place * corners + corner] = unordered[cell * corners + corner];
      }
      // Memory that stays zero costs nothing.
      if (old.regions[parent] !== 0) regions[place] = old.regions[parent];
      marks[place] = states[cell] & MARK;
      parentCells[place] = parent;
      for (let face = 0; states[cell] > MARK && face < corners; face++) {
        patches.add(place * corners + face, this.patchOf(cell, face));
      }
      cell = next[cell] || ++parent;
    }
    const children = { shape: old.shape, vertices, regions, patches: patches.toPatches(), marks };
    return { children, parentCells };
  }

  private patchOf(cell: number, face: number): number {
    if (!(this.states[cell] & faceBit(face))) return NO_PATCH;
    return this.old.patches.get(this.roots[cell] * this.corners + face);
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
    const { vertices, states, roots, next } = this;
    const mark = states[cell] & MARK;
    const faces = states[cell] & ~MARK;
    const a = firstEnd(mark);
    const b = secondEnd(mark);
    const own = cell * corners;
    const other = sibling * corners;
    const midpoint = cuts.midpoint(vertices[own + a], vertices[own + b]);
    for (let corner = 0; corner < corners; corner++) {
      vertices[other + corner] = vertices[own + corner];
      if (faces !== 0 && corner !== a && corner !== b) {
        cuts.patches.add(midpoint - cuts.added.first, this.patchOf(cell, corner));
      }
    }
    vertices[own + b] = vertices[other + a] = midpoint;
    states[cell] = childMark(corners - 1, mark, a, b) | (faces & ~faceBit(a));
    states[sibling] = childMark(corners - 1, mark, b, a) | (faces & ~faceBit(b));
    roots[sibling] = roots[cell];
    next[sibling] = next[cell];
    next[cell] = sibling;
    return sibling;
  }

  private append(): number {
    if (this.count === this.next.length) {
      this.next = withRoom(this.next, this.count + 1);
      this.states = withRoom(this.states, this.next.length);
      this.vertices = withRoom(this.vertices, this.next.length * this.corners);
      this.roots = withRoom(this.roots, this.next.length);
    }
    return this.count++;
  }
}
