import type { Arena } from '../../kernels/arena';
import { IntList } from '../growth';
import { leastCurvedLength } from '../inheritance';
import { type Mesh, vertexCount, type VertexParents } from '../mesh';
import type { PatchSets } from './patch-sets';

/** The vertices that one refinement adds to a mesh, each after its parents. */
export class NewVertices {
  /** The number of the first new vertex. */
  readonly first: number;
  /** The number of all vertices, old and new. */
  count: number;
  /** Of all vertices of a deep mesh, once they are placed. */
  tails: Float64Array | undefined;
  private leastCurved: number | undefined;
  private knownHistory: VertexParents | undefined;
  /** For each vertex that is added singly, where its parents end in `parents`. */
  private readonly ends = new IntList();
  private readonly parents = new IntList();

  /** Begins with the midpoints of these pairs of vertices. The history is made in the arena. */
  constructor(
    private readonly old: Mesh,
    private readonly pairs: Int32Array = new Int32Array(0),
    private readonly arena?: Arena,
  ) {
    this.first = vertexCount(old);
    this.count = this.first + pairs.length / 2;
  }

  /** Adds the mean of the vertices `vertices[offset + corner]`. */
  addCentre(vertices: Int32Array, offset: number, corners: readonly number[]): number {
    for (const corner of corners) this.parents.push(vertices[offset + corner]);
    this.ends.push(this.parents.length);
    return this.count++;
  }

  /** The history of the old mesh, continued. No vertex may be added afterwards. */
  get history(): VertexParents {
    return (this.knownHistory ??= this.continueHistory());
  }

  /** The coordinates of all vertices, with each new one at the mean of its parents. */
  straightCoordinates(arena?: Arena): Float64Array {
    const length = this.count * this.old.dimension;
    const coordinates = arena?.reals(length) ?? new Float64Array(length);
    coordinates.set(this.old.coordinates);
    if (this.old.tails) {
      this.tails = new Float64Array(length);
      this.tails.set(this.old.tails);
    }
    this.centre(this.first, this.count, coordinates);
    return coordinates;
  }

  /** Puts the new vertices from `first` up to `end` at the means of their parents. */
  centre(first: number, end: number, coordinates: Float64Array): void {
    const { dimension } = this.old;
    const { start, vertices: parents } = this.history;
    for (let vertex = first; vertex < end; vertex++) {
      if (this.tails) {
        this.centreExactly(vertex, coordinates, this.tails);
        continue;
      }
      const begin = start[vertex];
      const stop = start[vertex + 1];
      for (let axis = 0; axis < dimension; axis++) {
        let sum = 0;
        // Summing in pairs keeps a coordinate that all parents share exactly.
        for (let slot = begin; slot < stop; slot += 2) {
          const a = parents[slot];
          const b = parents[slot + 1];
          sum += coordinates[a * dimension + axis] + coordinates[b * dimension + axis];
        }
        coordinates[vertex * dimension + axis] = sum / (stop - begin);
      }
    }
  }

  /** Moves a new vertex onto its patches if one is curved. `patches` counts from `first`. */
  project(vertex: number, patches: PatchSets, coordinates: Float64Array): void {
    const { dimension, geometry } = this.old;
    const curved = patches.curved(vertex - this.first);
    if (!curved) return;
    const point = coordinates.slice(vertex * dimension, (vertex + 1) * dimension);
    const parent = this.history.vertices[this.history.start[vertex]];
    const half = Math.hypot(...point.map((x, axis) => x - coordinates[parent * dimension + axis]));
    if (2 * half < (this.leastCurved ??= leastCurvedLength(this.old))) return;
    geometry.project(curved, point);
    coordinates.set(point, vertex * dimension);
  }

  private continueHistory(): VertexParents {
    const { first, pairs, ends, parents, arena } = this;
    const old = this.old.parents;
    const integers = (length: number): Int32Array =>
      arena?.integers(length) ?? new Int32Array(length);
    const known = old.start[first];
    const start = integers(this.count + 1);
    start.set(old.start);
    let vertex = first;
    for (let end = 2; end <= pairs.length; end += 2) start[++vertex] = known + end;
    for (let at = 0; at < ends.length; at++)
      start[++vertex] = known + pairs.length + ends.values[at];
    const vertices = integers(start[vertex]);
    vertices.set(old.vertices.subarray(0, known));
    vertices.set(pairs, known);
    vertices.set(parents.values.subarray(0, parents.length), known + pairs.length);
    return { start, vertices, countsBefore: [...(old.countsBefore ?? []), first] };
  }

  private centreExactly(vertex: number, coordinates: Float64Array, tails: Float64Array): void {
    const { dimension } = this.old;
    const { start, vertices: parents } = this.history;
    const [begin, end] = [start[vertex], start[vertex + 1]];
    for (let axis = 0; axis < dimension; axis++) {
      let sum = 0;
      let rest = 0;
      for (let slot = begin; slot < end; slot++) {
        const parent = parents[slot] * dimension + axis;
        rest += tails[parent] + roundingOfSum(sum, coordinates[parent]);
        sum += coordinates[parent];
      }
      coordinates[vertex * dimension + axis] = (sum + rest) / (end - begin);
      tails[vertex * dimension + axis] = roundingOfSum(sum, rest) / (end - begin);
    }
  }
}

/** Exactly what the rounded a + b lacks (Knuth's two-sum). */
function roundingOfSum(a: number, b: number): number {
  const sum = a + b;
  const ofB = sum - a;
  return a - (sum - ofB) + (b - ofB);
}
