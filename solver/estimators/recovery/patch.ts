// The nodes around one vertex within one material, with their places and the solution there.
import type { Space } from '../../elements/space';
import { IntList, withRoom } from '../../mesh/growth';
import { stepBetween } from '../../mesh/inheritance';
import { vertexCount } from '../../mesh/mesh';

export class Patch {
  readonly nodes = new IntList();
  /** Of the nodes, from the vertex. */
  points = new Float64Array(0);
  values = new Float64Array(0);
  /** For each cell that was taken: its block, its corner at the vertex or -1, and its points. */
  readonly cells = new IntList();
  /** The cells at vertex v are those from `starts[v]` on, as `cell * blocks + block`. */
  private readonly starts: Int32Array;
  private readonly cellsAt: Int32Array;
  private readonly vertices = new IntList();
  /** For each vertex, node and cell the number of the last patch that took it. */
  private readonly stamps: Record<'vertices' | 'nodes' | 'cells', Int32Array>;
  private stamp = 0;
  /** For each node of `untied` that was taken, its point. */
  private readonly pointOf: Int32Array;
  /** So many of `vertices` have had their cells taken. */
  private surrounded = 0;
  private zone = 0;
  private readonly corners = new Float64Array(24);

  /**
   * `untied` is the space without its periodic ties, in which a node has one place only. `zones`
   * has for each region the number of its material.
   */
  constructor(
    private readonly space: Space,
    private readonly untied: Space,
    private readonly solution: Float64Array,
    private readonly zones: Int32Array,
  ) {
    const { mesh } = space;
    const starts = (this.starts = new Int32Array(vertexCount(mesh) + 1));
    for (const { vertices } of mesh.blocks) {
      for (let slot = 0; slot < vertices.length; slot++) starts[vertices[slot]]++;
    }
    for (let vertex = 1; vertex < starts.length; vertex++) starts[vertex] += starts[vertex - 1];
    this.cellsAt = new Int32Array(starts[starts.length - 1]);
    mesh.blocks.forEach(({ shape, vertices }, block) => {
      for (let slot = 0; slot < vertices.length; slot++) {
        const cell = Math.floor(slot / shape.corners.length);
        this.cellsAt[--starts[vertices[slot]]] = cell * mesh.blocks.length + block;
      }
    });
    this.pointOf = new Int32Array(untied.nodeCount);
    const mostCells = Math.max(...mesh.blocks.map(({ regions }) => regions.length));
    this.stamps = {
      vertices: new Int32Array(starts.length),
      nodes: new Int32Array(untied.nodeCount),
      cells: new Int32Array(mostCells * mesh.blocks.length),
    };
  }

  /** Starts again, with the cells of a material that touch the vertex. */
  surround(vertex: number, zone: number): void {
    this.zone = zone;
    this.nodes.length = this.cells.length = this.vertices.length = this.surrounded = 0;
    this.stamps.vertices[vertex] = ++this.stamp;
    this.vertices.push(vertex);
    this.widen();
  }

  /** Takes the next ring of cells. */
  widen(): void {
    const { blocks } = this.space.mesh;
    for (const end = this.vertices.length; this.surrounded < end; this.surrounded++) {
      const vertex = this.vertices.values[this.surrounded];
      for (let slot = this.starts[vertex]; slot < this.starts[vertex + 1]; slot++) {
        const key = this.cellsAt[slot];
        if (this.stamps.cells[key] === this.stamp) continue;
        this.stamps.cells[key] = this.stamp;
        const block = key % blocks.length;
        const cell = (key - block) / blocks.length;
        if (this.zones[blocks[block].regions[cell]] === this.zone) this.take(block, cell);
      }
    }
  }

  private take(block: number, cell: number): void {
    const { space, stamps, stamp } = this;
    const { dimension } = space.mesh;
    const { element, cellVertices, cellNodes } = space.blocks[block];
    const centre = this.vertices.values[0];
    const cornerCount = element.shape.corners.length;
    let own = -1;
    for (let corner = 0; corner < cornerCount; corner++) {
      const vertex = cellVertices[cell * cornerCount + corner];
      if (vertex === centre) own = corner;
      if (stamps.vertices[vertex] !== stamp) this.vertices.push(vertex);
      stamps.vertices[vertex] = stamp;
      for (let axis = 0; axis < dimension; axis++) {
        this.corners[corner * dimension + axis] = stepBetween(space.mesh, centre, vertex, axis);
      }
    }
    this.cells.push(block);
    this.cells.push(own);
    for (let local = 0; local < element.nodes.length; local++) {
      const slot = cell * element.nodes.length + local;
      const identity = this.untied.blocks[block].cellNodes[slot];
      if (stamps.nodes[identity] !== stamp) {
        stamps.nodes[identity] = stamp;
        this.pointOf[identity] = this.nodes.length;
        this.addNode(cellNodes[slot], element.cornerWeights[local]);
      }
      this.cells.push(this.pointOf[identity]);
    }
  }

  private addNode(node: number, cornerWeights: number[]): void {
    const { bends, mesh, nodeCount } = this.space;
    const { dimension } = mesh;
    const components = this.solution.length / nodeCount;
    const at = this.nodes.length;
    this.nodes.push(node);
    this.points = withRoom(this.points, (at + 1) * dimension);
    this.values = withRoom(this.values, (at + 1) * components);
    for (let axis = 0; axis < dimension; axis++) {
      let step = bends ? bends[node * dimension + axis] : 0;
      for (let corner = 0; corner < cornerWeights.length; corner++) {
        step += cornerWeights[corner] * this.corners[corner * dimension + axis];
      }
      this.points[at * dimension + axis] = step;
    }
    for (let component = 0; component < components; component++) {
      this.values[at * components + component] = this.solution[node * components + component];
    }
  }
}
