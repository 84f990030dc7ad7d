import { leastJacobian } from '../measures';
import {
  cellsWithAny,
  type CellBlock,
  cellCount,
  type Mesh,
  NO_PATCH,
  parentsOf,
  vertexCount,
} from '../mesh';

/** How good the cells are, and how good they were with all vertices in their `straight` places. */
export class CellQualities {
  constructor(
    private readonly mesh: Mesh,
    private readonly straight: Float64Array,
  ) {}

  locate(cell: number): { block: CellBlock; local: number } {
    let local = cell;
    let index = 0;
    const { blocks } = this.mesh;
    while (local >= blocks[index].regions.length) local -= blocks[index++].regions.length;
    return { block: blocks[index], local };
  }

  verticesOf(cell: number): Int32Array {
    const { block, local } = this.locate(cell);
    const corners = block.shape.corners.length;
    return block.vertices.subarray(local * corners, (local + 1) * corners);
  }

  /** The cells with a vertex that has left its straight place. */
  shifted(): number[] {
    const { coordinates, dimension, blocks } = this.mesh;
    const { straight } = this;
    const isShifted = new Uint8Array(vertexCount(this.mesh));
    for (let slot = 0; slot < coordinates.length; slot++) {
      if (coordinates[slot] !== straight[slot]) isShifted[Math.floor(slot / dimension)] = 1;
    }
    const cells: number[] = [];
    let firstCell = 0;
    for (const { shape, vertices, regions } of blocks) {
      for (const cell of cellsWithAny(vertices, shape.corners.length, isShifted))
        cells.push(firstCell + cell);
      firstCell += regions.length;
    }
    return cells;
  }

  /** The least Jacobian at a corner, over the power of the mean edge length. */
  quality(cell: number, coordinates = this.mesh.coordinates): number {
    const { block, local } = this.locate(cell);
    const size = this.size(cell, coordinates);
    return leastJacobian(coordinates, block, local) / size ** this.mesh.dimension;
  }

  size(cell: number, coordinates = this.mesh.coordinates): number {
    const { block, local } = this.locate(cell);
    const { dimension, corners, edges } = block.shape;
    let squares = 0;
    for (const ends of edges) {
      const a = block.vertices[local * corners.length + ends[0]] * dimension;
      const b = block.vertices[local * corners.length + ends[1]] * dimension;
      for (let axis = 0; axis < dimension; axis++) {
        const step = coordinates[a + axis] - coordinates[b + axis];
        squares += step * step;
      }
    }
    return Math.sqrt(squares / edges.length);
  }

  straightQuality(cell: number): number {
    return this.quality(cell, this.straight);
  }
}

/** The cells around each vertex. */
export class Stars {
  private readonly start: Int32Array;
  private readonly members: Int32Array;
  /** Hanging vertices and their parents, which must stay in line. */
  private readonly tied: Set<number>;

  constructor(
    private readonly mesh: Mesh,
    private readonly cells: CellQualities,
  ) {
    const start = new Int32Array(vertexCount(mesh) + 1);
    for (const { vertices } of mesh.blocks) for (const vertex of vertices) start[vertex]++;
    for (let vertex = 1; vertex < start.length; vertex++) start[vertex] += start[vertex - 1];
    this.members = new Int32Array(start[start.length - 1]);
    let end = cellCount(mesh);
    for (const { shape, vertices, regions } of mesh.blocks.toReversed()) {
      end -= regions.length;
      for (let slot = 0; slot < vertices.length; slot++) {
        this.members[--start[vertices[slot]]] = end + Math.floor(slot / shape.corners.length);
      }
    }
    this.start = start;
    const hanging = [...(mesh.hanging ?? [])];
    this.tied = new Set(hanging.flatMap((vertex) => [vertex, ...parentsOf(mesh, vertex)]));
  }

  of(vertex: number): Int32Array {
    return this.members.subarray(this.start[vertex], this.start[vertex + 1]);
  }

  /** The cells that share a vertex with one of these. */
  around(cells: number[]): number[] {
    const vertices = new Set(cells.flatMap((cell) => [...this.cells.verticesOf(cell)]));
    return [...new Set([...vertices].flatMap((vertex) => [...this.of(vertex)]))];
  }

  /** Whether refinement made the vertex, inside one region and on no patch. */
  isFree(vertex: number): boolean {
    const { start } = this.mesh.parents;
    if (start[vertex] === start[vertex + 1] || this.tied.has(vertex)) return false;
    let region: number | undefined;
    return this.of(vertex).every((cell) => {
      const { block, local } = this.cells.locate(cell);
      const { faces } = block.shape;
      const corner = this.cells.verticesOf(cell).indexOf(vertex);
      const isOnPatch = faces.some(
        (face, side) =>
          face.includes(corner) && block.patches.get(local * faces.length + side) !== NO_PATCH,
      );
      region ??= block.regions[local];
      return !isOnPatch && block.regions[local] === region;
    });
  }
}
