import { IntList } from './growth';
import { type Mesh, vertexCount, type VertexParents } from './mesh';
import type { PatchSets } from './patch-sets';

/** The vertices that one refinement adds to a mesh, each after its parents. */
export class NewVertices {
  /** The number of the first new vertex. */
  readonly first: number;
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
    for (let vertex = this.first; vertex < this.count; vertex++) this.centre(vertex, coordinates);
    return coordinates;
  }

  /** Puts a new vertex at the mean of its parents. */
  centre(vertex: number, coordinates: Float64Array): void {
    const { dimension } = this.old;
    const begin = vertex === this.first ? 0 : this.ends.values[vertex - this.first - 1];
    const end = this.ends.values[vertex - this.first];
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
    geometry.project(curved, point);
    coordinates.set(point, vertex * dimension);
  }
}
