import { IntList } from './growth';
import { leastCurvedLength } from './inheritance';
import { type Mesh, vertexCount, type VertexParents } from './mesh';
import type { PatchSets } from './patch-sets';

/** The vertices that one refinement adds to a mesh, each after its parents. */
export class NewVertices {
  /** The number of the first new vertex. */
  readonly first: number;
  /** Of all vertices of a deep mesh, once they are placed. */
  tails: Float64Array | undefined;
  private leastCurved: number | undefined;
  private readonly ends = new IntList();
  private readonly parents = new IntList();

  constructor(private readonly old: Mesh) {
    this.first = vertexCount(old);
  }

  /** The number of all vertices, old and new. */
  get count(): number {
    return this.first + this.ends.length;
  }

  addMidpoint(a: number, b: number): number {
    this.parents.push(a);
    this.parents.push(b);
    this.ends.push(this.parents.length);
    return this.count - 1;
  }

  /** Adds the mean of the vertices `vertices[offset + corner]`. */
  addCentre(vertices: Int32Array, offset: number, corners: readonly number[]): number {
    for (const corner of corners) this.parents.push(vertices[offset + corner]);
    this.ends.push(this.parents.length);
    return this.count - 1;
  }

  /** The history of the old mesh, continued. */
  history(): VertexParents {
    const { parents: old } = this.old;
    const known = old.start[this.first];
    const start = new Int32Array(this.count + 1);
    start.set(old.start);
    for (let i = 0; i < this.ends.length; i++) {
      start[this.first + i + 1] = known + this.ends.values[i];
    }
    const vertices = new Int32Array(known + this.parents.length);
    vertices.set(old.vertices.subarray(0, known));
    vertices.set(this.parents.values.subarray(0, this.parents.length), known);
    return { start, vertices, countsBefore: [...(old.countsBefore ?? []), this.first] };
  }

  /** The coordinates of all vertices, with each new one at the mean of its parents. */
  straightCoordinates(): Float64Array {
    const { dimension } = this.old;
    const coordinates = new Float64Array(this.count * dimension);
    coordinates.set(this.old.coordinates);
    if (this.old.tails) {
      this.tails = new Float64Array(coordinates.length);
      this.tails.set(this.old.tails);
    }
    for (let vertex = this.first; vertex < this.count; vertex++) this.centre(vertex, coordinates);
    return coordinates;
  }

  /** Puts a new vertex at the mean of its parents. */
  centre(vertex: number, coordinates: Float64Array): void {
    const { dimension } = this.old;
    const begin = this.firstParentOf(vertex);
    const end = this.ends.values[vertex - this.first];
    if (this.tails) return this.centreExactly(vertex, coordinates, this.tails);
    for (let axis = 0; axis < dimension; axis++) {
      let sum = 0;
      // Summing in pairs keeps a coordinate that all parents share exactly.
      for (let slot = begin; slot < end; slot += 2) {
        const a = this.parents.values[slot];
        const b = this.parents.values[slot + 1];
        sum += coordinates[a * dimension + axis] + coordinates[b * dimension + axis];
      }
      coordinates[vertex * dimension + axis] = sum / (end - begin);
    }
  }

  /** Moves a new vertex onto its patches if one is curved. `patches` counts from `first`. */
  project(vertex: number, patches: PatchSets, coordinates: Float64Array): void {
    const { dimension, geometry } = this.old;
    const curved = patches.curved(vertex - this.first);
    if (!curved) return;
    const point = coordinates.slice(vertex * dimension, (vertex + 1) * dimension);
    const parent = this.parents.values[this.firstParentOf(vertex)];
    const half = Math.hypot(...point.map((x, axis) => x - coordinates[parent * dimension + axis]));
    if (2 * half < (this.leastCurved ??= leastCurvedLength(this.old))) return;
    geometry.project(curved, point);
    coordinates.set(point, vertex * dimension);
  }

  private firstParentOf(vertex: number): number {
    return vertex === this.first ? 0 : this.ends.values[vertex - this.first - 1];
  }

  private centreExactly(vertex: number, coordinates: Float64Array, tails: Float64Array): void {
    const { dimension } = this.old;
    const [begin, end] = [this.firstParentOf(vertex), this.ends.values[vertex - this.first]];
    for (let axis = 0; axis < dimension; axis++) {
      let sum = 0;
      let rest = 0;
      for (let slot = begin; slot < end; slot++) {
        const parent = this.parents.values[slot] * dimension + axis;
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
