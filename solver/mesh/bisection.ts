import { isSimplex } from './cell-shapes';
import { EdgeTable } from './edges';
import { withRoom } from './growth';
import { childMark, firstEnd, firstMarks, secondEnd } from './marking';
import { type CellBlock, type Mesh, NO_PATCH, type Refinement, vertexCount } from './mesh';
import { NewVertices } from './new-vertices';
import { gatherRows } from './ordering';
import { PatchSets } from './patch-sets';
import { untangle } from './untangling';

/**
 * Bisects cell c of a mesh of triangles or tetrahedra at least `times[c]` times, and others as far
 * as conformity demands. The children of a cell follow one another.
 *
 * `periodic` has a list for each periodic map, of each vertex followed by its image. An edge and
 * its image are split together, provided that every bisection of the mesh is given these maps.
 */
export function bisect(
  old: Mesh,
  times: Uint8Array,
  periodic: readonly Int32Array[] = [],
): Refinement {
  const [block] = old.blocks;
  if (old.blocks.length !== 1 || !isSimplex(block.shape)) {
    throw new Error('Only meshes of triangles or tetrahedra can be bisected.');
  }
  const images = periodic.map((pairs) => vertexMap(old, pairs, 0));
  const originals = periodic.map((pairs) => vertexMap(old, pairs, 1));
  const cuts = new Cuts(old, [...images, ...originals]);
  const cells = new Cells(block, block.marks ?? firstMarks(old, block, originals), cuts);

  for (let cell = 0; cell < block.regions.length; cell++) {
    if (times[cell] > 0) cells.refine(cell, times[cell]);
  }
  while (cuts.beginSweep()) cells.close();

  const { added, patches } = cuts;
  const straight = added.straightCoordinates();
  const coordinates = straight.slice();
  for (let vertex = added.first; vertex < added.count; vertex++) {
    added.centre(vertex, coordinates);
    added.project(vertex, patches, coordinates);
  }
  const { children, parentCells } = cells.inOrder();
  const mesh = { ...old, coordinates, blocks: [children], parents: added.history() };
  return { mesh, parentCells, heldBack: untangle(mesh, straight) };
}

/** For each vertex that is member `from` of a pair the other member, and -1 for the rest. */
function vertexMap(mesh: Mesh, pairs: Int32Array, from: 0 | 1): Int32Array {
  const map = new Int32Array(vertexCount(mesh)).fill(-1);
  for (let slot = 0; slot < pairs.length; slot += 2) {
    map[pairs[slot + from]] = pairs[slot + 1 - from];
  }
  return map;
}

/** The edges that no cell may keep, and their midpoints. */
class Cuts {
  readonly added: NewVertices;
  /** The patches of the new vertices. */
  readonly patches: PatchSets;
  private readonly edges: EdgeTable;
  /** For each edge its midpoint, or -1 until a cell is cut there. */
  private midpoints: Int32Array = new Int32Array(0);
  /** For each vertex the last sweep in which an edge at it was added. */
  private touched: Int32Array;
  private sweep = 0;
  private edgesBeforeSweep = 0;

  constructor(
    mesh: Mesh,
    private readonly periodicMaps: Int32Array[],
  ) {
    this.added = new NewVertices(mesh);
    this.patches = new PatchSets(mesh.geometry);
    this.edges = new EdgeTable(this.added.first);
    this.touched = new Int32Array(this.added.first).fill(-2);
  }

  has(a: number, b: number): boolean {
    return this.edges.find(a, b) >= 0;
  }

  /** Whether an edge at this vertex was added since the sweep before this one began. */
  isFresh(vertex: number): boolean {
    return this.touched[vertex] >= this.sweep - 1;
  }

  midpoint(a: number, b: number): number {
    const edge = this.add(a, b);
    if (this.midpoints[edge] < 0) {
      this.midpoints[edge] = this.added.addMidpoint(a, b);
      this.touched = withRoom(this.touched, this.added.count, -2);
    }
    return this.midpoints[edge];
  }

  /** False once a whole sweep has added no edge: the mesh is then conforming. */
  beginSweep(): boolean {
    this.addPeriodicImages();
    const hasGrown = this.edges.count > this.edgesBeforeSweep;
    this.edgesBeforeSweep = this.edges.count;
    this.sweep++;
    return hasGrown;
  }

  private add(a: number, b: number): number {
    const known = this.edges.count;
    const edge = this.edges.add(a, b);
    if (edge === known) {
      this.midpoints = withRoom(this.midpoints, edge + 1, -1);
      this.touched[a] = this.touched[b] = this.sweep;
    }
    return edge;
  }

  /** Repeats until it finds nothing, since a midpoint may be older than the image of its edge. */
  private addPeriodicImages(): void {
    const { edges, periodicMaps } = this;
    for (let isGrowing = periodicMaps.length > 0; isGrowing;) {
      isGrowing = false;
      periodicMaps.forEach((short, index) => {
        const map = (periodicMaps[index] = withRoom(short, this.added.count, -1));
        for (let edge = 0; edge < edges.count; edge++) {
          const a = map[edges.lower[edge]];
          const b = map[edges.upper[edge]];
          const midpoint = this.midpoints[edge];
          if (a < 0 || b < 0 || midpoint < 0 || map[midpoint] >= 0) continue;
          const image = this.add(a, b);
          map[midpoint] = this.midpoints[image];
          isGrowing ||= map[midpoint] >= 0;
        }
      });
    }
  }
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
  ) {
    this.count = old.regions.length;
    this.corners = old.shape.corners.length;
    this.vertices = old.vertices.slice();
    this.patches = old.patches.slice();
    this.marks = marks.slice();
    this.next = new Int32Array(this.count).fill(-1);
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
