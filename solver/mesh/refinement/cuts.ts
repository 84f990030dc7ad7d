import type { Arena } from '../../kernels/arena';
import { serialKernel, toNumber } from '../../kernels/kernel';
import { withRoom, withRoomIn } from '../growth';
import { type CellBlock, hasCurves, type Mesh, vertexCount } from '../mesh';
import { NewVertices } from './new-vertices';
import { PatchSets } from './patch-sets';

type OnEdge = [cuts: Int32Array, a: number, b: number];

const findCut = serialKernel<OnEdge>('findCut');
const addCut = serialKernel<OnEdge>('addCut');
const midpointOfCut = serialKernel<OnEdge>('midpointOfCut');

// The places of the fields of the kernels' `Cuts`.
const EDGE_COUNT = 0;
const NEW_VERTEX_COUNT = 1;
const SWEEP = 2;
const ROOM = 3;
const FIELD_COUNT = 8;
// Those of its vertices and edges.
const VERTEX = { sweep: 1, size: 3 };
const EDGE = { lower: 0, upper: 1, midpoint: 2, size: 4 };

/** The edges that no cell may keep, and their midpoints. They are cut in sweeps over the cells. */
export class Cuts {
  /** For the kernels. */
  readonly record: Int32Array;
  /** For each periodic map, the vertex that each old vertex is the image of, or -1. */
  readonly originals: Int32Array[];
  private readonly periodicMaps: Int32Array[];
  private readonly firstNewVertex: number;
  private ofVertices: Int32Array = new Int32Array(0);
  private ofEdges: Int32Array = new Int32Array(0);
  private parents: Int32Array = new Int32Array(0);
  private edgesBeforeSweep = 0;

  constructor(
    private readonly old: Mesh,
    periodic: readonly Int32Array[],
    expectedEdges: number,
    private readonly arena: Arena,
  ) {
    const images = periodic.map((pairs) => vertexMap(old, pairs, 0));
    this.originals = periodic.map((pairs) => vertexMap(old, pairs, 1));
    this.periodicMaps = [...images, ...this.originals];
    this.firstNewVertex = vertexCount(old);
    this.record = arena.integers(FIELD_COUNT);
    this.record[SWEEP] = 1;
    this.reserve(Math.ceil(expectedEdges) + 1);
  }

  /** Makes room for so many more edges. */
  reserve(edges: number): void {
    const { arena, record, firstNewVertex } = this;
    const needed = record[EDGE_COUNT] + edges;
    if (needed <= record[ROOM]) return;
    this.ofEdges = withRoomIn(arena, this.ofEdges, EDGE.size * needed);
    const room = Math.floor(this.ofEdges.length / EDGE.size);
    this.ofVertices = withRoomIn(arena, this.ofVertices, VERTEX.size * (firstNewVertex + room));
    this.parents = withRoomIn(arena, this.parents, 2 * room);
    const fields = [room, this.ofVertices, this.ofEdges, this.parents, firstNewVertex];
    record.set(fields.map(toNumber), ROOM);
  }

  has(a: number, b: number): boolean {
    return findCut(this.record, a, b) >= 0;
  }

  /** Whether an edge at this vertex was added since the sweep before this one began. */
  isFresh(vertex: number): boolean {
    return this.ofVertices[VERTEX.size * vertex + VERTEX.sweep] >= this.record[SWEEP] - 1;
  }

  midpoint(a: number, b: number): number {
    this.reserve(1);
    return midpointOfCut(this.record, a, b);
  }

  /** Notes an edge that an earlier refinement cut on one side only. */
  adopt(a: number, b: number, midpoint: number): void {
    const edge = this.add(a, b);
    this.ofEdges[EDGE.size * edge + EDGE.midpoint] = midpoint;
  }

  /** False once a whole sweep has added no edge: the mesh is then conforming. */
  beginSweep(): boolean {
    this.addPeriodicImages();
    const hasGrown = this.record[EDGE_COUNT] > this.edgesBeforeSweep;
    this.edgesBeforeSweep = this.record[EDGE_COUNT];
    this.record[SWEEP]++;
    return hasGrown;
  }

  /** The mesh of these cells, and where its vertices would be if no wall were curved. */
  meshOf(block: CellBlock): { mesh: Mesh; straight: Float64Array } {
    const { old } = this;
    const added = new NewVertices(old, this.parents.subarray(0, 2 * this.record[NEW_VERTEX_COUNT]));
    const straight = added.straightCoordinates();
    let coordinates = straight;
    if (hasCurves(old)) {
      coordinates = straight.slice();
      const patches = vertexPatches(old, block, added.first);
      for (let vertex = added.first; vertex < added.count; vertex++) {
        added.centre(vertex, vertex + 1, coordinates);
        added.project(vertex, patches, coordinates);
      }
    }
    const { tails, history: parents } = added;
    return { mesh: { ...old, coordinates, tails, parents, blocks: [block] }, straight };
  }

  private add(a: number, b: number): number {
    this.reserve(1);
    return addCut(this.record, a, b);
  }

  /** Repeats until it finds nothing, since a midpoint may be older than the image of its edge. */
  private addPeriodicImages(): void {
    const { record, periodicMaps } = this;
    const fieldOf = (edge: number, field: number): number => this.ofEdges[EDGE.size * edge + field];
    for (let isGrowing = periodicMaps.length > 0; isGrowing;) {
      isGrowing = false;
      periodicMaps.forEach((short, index) => {
        const vertices = this.firstNewVertex + record[NEW_VERTEX_COUNT];
        const map = (periodicMaps[index] = withRoom(short, vertices, -1));
        for (let edge = 0; edge < record[EDGE_COUNT]; edge++) {
          const a = map[fieldOf(edge, EDGE.lower)];
          const b = map[fieldOf(edge, EDGE.upper)];
          const midpoint = fieldOf(edge, EDGE.midpoint);
          if (a < 0 || b < 0 || midpoint < 0 || map[midpoint] >= 0) continue;
          map[midpoint] = fieldOf(this.add(a, b), EDGE.midpoint);
          isGrowing ||= map[midpoint] >= 0;
        }
      });
    }
  }
}

/** The patches of the faces at each vertex from `first` on. */
function vertexPatches({ geometry }: Mesh, block: CellBlock, first: number): PatchSets {
  const { faces, corners } = block.shape;
  const sets = new PatchSets(geometry);
  block.patches.forEach((patch, slot) => {
    const cell = Math.floor(slot / faces.length);
    for (const corner of faces[slot % faces.length]) {
      const vertex = block.vertices[cell * corners.length + corner];
      if (vertex >= first) sets.add(vertex - first, patch);
    }
  });
  return sets;
}

/** For each vertex that is member `from` of a pair the other member, and -1 for the rest. */
function vertexMap(mesh: Mesh, pairs: Int32Array, from: 0 | 1): Int32Array {
  const map = new Int32Array(vertexCount(mesh)).fill(-1);
  for (let slot = 0; slot < pairs.length; slot += 2) {
    map[pairs[slot + from]] = pairs[slot + 1 - from];
  }
  return map;
}
