import { EdgeTable } from './edges';
import { withRoom } from './growth';
import { type Mesh, vertexCount } from './mesh';
import { NewVertices } from './new-vertices';
import { PatchSets } from './patch-sets';

/** The edges that no cell may keep, and their midpoints. */
export class Cuts {
  readonly added: NewVertices;
  /** The patches of the new vertices. */
  readonly patches: PatchSets;
  /** For each periodic map, the vertex that each old vertex is the image of, or -1. */
  readonly originals: Int32Array[];
  private readonly periodicMaps: Int32Array[];
  private readonly edges: EdgeTable;
  /** For each edge its midpoint, or -1 until a cell is cut there. */
  private midpoints: Int32Array = new Int32Array(0);
  /** For each vertex the last sweep in which an edge at it was added, or 0. */
  private touched: Int32Array;
  private sweep = 1;
  private edgesBeforeSweep = 0;

  constructor(mesh: Mesh, periodic: readonly Int32Array[]) {
    const images = periodic.map((pairs) => vertexMap(mesh, pairs, 0));
    this.originals = periodic.map((pairs) => vertexMap(mesh, pairs, 1));
    this.periodicMaps = [...images, ...this.originals];
    this.added = new NewVertices(mesh);
    this.patches = new PatchSets(mesh.geometry);
    this.edges = new EdgeTable(this.added.first);
    this.touched = new Int32Array(this.added.first);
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
      if (this.added.count > this.touched.length)
        this.touched = withRoom(this.touched, this.added.count);
    }
    return this.midpoints[edge];
  }

  /** Notes an edge that an earlier refinement cut on one side only. */
  adopt(a: number, b: number, midpoint: number): void {
    const edge = this.add(a, b);
    this.midpoints[edge] = midpoint;
  }

  /** The vertices of the refined mesh, and where they would be if no wall were curved. */
  placeVertices(): Pick<Mesh, 'coordinates' | 'tails' | 'parents'> & { straight: Float64Array } {
    const { added, patches } = this;
    const straight = added.straightCoordinates();
    const { hasCurves } = patches;
    const coordinates = hasCurves ? straight.slice() : straight;
    for (let vertex = added.first; hasCurves && vertex < added.count; vertex++) {
      added.centre(vertex, vertex + 1, coordinates);
      added.project(vertex, patches, coordinates);
    }
    return { straight, coordinates, tails: added.tails, parents: added.history };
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

/** For each vertex that is member `from` of a pair the other member, and -1 for the rest. */
function vertexMap(mesh: Mesh, pairs: Int32Array, from: 0 | 1): Int32Array {
  const map = new Int32Array(vertexCount(mesh)).fill(-1);
  for (let slot = 0; slot < pairs.length; slot += 2) {
    map[pairs[slot + from]] = pairs[slot + 1 - from];
  }
  return map;
}
