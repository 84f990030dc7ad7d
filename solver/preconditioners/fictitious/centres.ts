// What the mesh has at the centre of a hat of the grid.
import { cross, minus, type Vector } from '../../geometry/vector';
import { cellNeighbours, NO_NEIGHBOUR } from '../../mesh/faces';
import { forEachCorner, vertexCount } from '../../mesh/mesh';
import type { LinearSystem } from '../preconditioner';
import { cornersAt, type Overlay } from './overlay';

/** A share of a triangle's area. */
const ON_SIDE = 1e-9;

export class Centres {
  private readonly nodeAtImage = new Map<number, number>();
  private readonly neighbours: Int32Array;
  private readonly cellAtVertex: Int32Array;

  constructor(
    private readonly system: LinearSystem,
    private readonly overlay: Overlay,
    private readonly diagonal: Float64Array,
    private readonly isHeld: Uint8Array,
  ) {
    overlay.images.forEach((image, node) => {
      if (!isHeld[node] || !this.nodeAtImage.has(image)) this.nodeAtImage.set(image, node);
    });
    [this.neighbours] = cellNeighbours(system.mesh);
    this.cellAtVertex = new Int32Array(vertexCount(system.mesh));
    forEachCorner(system.mesh, (vertex, cell) => (this.cellAtVertex[vertex] = cell));
  }

  /**
   * The diagonal of the matrix at a grid node, or 0 on and beyond a support. Beyond a free
   * boundary it is that of the nearest cell. The search starts at a node of the system.
   */
  diagonalAt(key: number, from: number): number {
    const node = this.nodeAtImage.get(key);
    if (node !== undefined) return this.isHeld[node] ? 0 : this.diagonal[node];

    const { width, vertices } = this.overlay;
    const point: Vector = [(key % width) / (width - 1), Math.floor(key / width) / (width - 1)];
    const { cell, shares } = this.walk(this.cellAtVertex[vertices[from]], point);
    const { mesh, vertexNodes } = this.system;
    const nodes = [0, 1, 2].map(
      (corner) => vertexNodes[mesh.blocks[0].vertices[3 * cell + corner]],
    );
    const isOnSupport = nodes.every((one, corner) => this.isHeld[one] || shares[corner] <= ON_SIDE);
    return isOnSupport ? 0 : nodes.reduce((sum, one) => sum + this.diagonal[one], 0) / 3;
  }

  /** From cell to cell towards a point, until one holds it or the boundary is in the way. */
  private walk(first: number, point: Vector): { cell: number; shares: number[] } {
    // A walk may go round in circles among badly shaped cells.
    let stepsLeft = 50 + 8 * Math.sqrt(this.neighbours.length);
    for (let cell = first; ; stepsLeft--) {
      const shares = sharesOf(cornersAt(this.system.mesh, this.overlay.places, cell), point);
      let [next, least] = [NO_NEIGHBOUR, -ON_SIDE];
      for (let side = 0; side < 3; side++) {
        const beyond = this.neighbours[3 * cell + side];
        if (beyond !== NO_NEIGHBOUR && shares[side] < least) [next, least] = [beyond, shares[side]];
      }
      if (next === NO_NEIGHBOUR || stepsLeft <= 0) return { cell, shares };
      cell = next;
    }
  }
}

/** Barycentric coordinates. */
function sharesOf(corners: Vector[], point: Vector): number[] {
  const [a, b, c] = corners.map((corner) => minus(corner, point));
  const area = cross(minus(b, a), minus(c, a));
  return [cross(b, c) / area, cross(c, a) / area, cross(a, b) / area];
}
