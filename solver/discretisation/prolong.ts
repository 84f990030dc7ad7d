// Carries a field to a refinement of its mesh.
import type { Element } from '../elements/lagrange';
import { cellAddress } from '../elements/sides';
import { combination } from '../elements/small-matrices';
import type { Field, Space, SpaceBlock } from '../elements/space';
import type { VertexParents } from '../mesh/mesh';

/** For each node of a child cell, the parent's nodes that it depends on, and by how much. */
type Stencil = { sources: Int32Array; weights: Float64Array }[];

/** Irrational factors fold a child's reference corners into one number that tells children apart. */
const KEY_FACTORS = Array.from({ length: 24 }, (_, index) => Math.log(index + Math.PI));

export function prolong(
  coarse: Field,
  parentCells: Int32Array,
  fine: Space,
  result: Float64Array,
): void {
  const { space, values } = coarse;
  const components = values.length / space.nodeCount;
  const isDone = new Uint8Array(fine.nodeCount);
  // Only where green pairs are undone can an old vertex lie outside the parent.
  const beyond = space.mesh.blocks[0].closure ? space.vertexNodes.length : 0;
  let number = 0;
  for (const child of fine.blocks) {
    const stencils = space.blocks.map(
      (block) => new Stencils(block, child, fine.mesh.parents, beyond),
    );
    const size = child.element.nodes.length;
    for (let cell = 0; cell * size < child.cellNodes.length; cell++) {
      const parent = cellAddress(space.mesh, parentCells[number++]);
      const stencil = stencils[parent.block].between(parent.cell, cell);
      const { element, cellNodes } = space.blocks[parent.block];
      const firstSource = parent.cell * element.nodes.length;

      for (let local = 0; local < size; local++) {
        const node = child.cellNodes[cell * size + local];
        if (isDone[node]) continue;
        isDone[node] = 1;
        const { sources, weights } = stencil[local];
        for (let component = 0; component < components; component++) {
          let value = 0;
          for (let entry = 0; entry < sources.length; entry++) {
            const source = cellNodes[firstSource + sources[entry]];
            value += weights[entry] * values[source * components + component];
          }
          result[node * components + component] = value;
        }
      }
    }
  }
}

/** Children that lie alike in their parents share a stencil. */
class Stencils {
  private readonly known = new Map<number, Stencil>();
  /** The child's corners in the parent's reference coordinates. */
  private readonly corners: Float64Array[];

  constructor(
    private readonly parents: SpaceBlock,
    private readonly children: SpaceBlock,
    private readonly history: VertexParents,
    /** The vertices below this lie outside a parent unless they are its corners. */
    private readonly oldVertices: number,
  ) {
    const { corners, dimension } = children.element.shape;
    this.corners = corners.map(() => new Float64Array(dimension));
  }

  between(parent: number, child: number): Stencil {
    const { corners } = this;
    let key = 0;
    for (let corner = 0; corner < corners.length; corner++) {
      const place = corners[corner];
      for (let axis = 0; axis < place.length; axis++) place[axis] = 0;
      this.addPlace(this.children.cellVertices[child * corners.length + corner], 1, parent, place);
      for (let axis = 0; axis < place.length; axis++) {
        key += place[axis] * KEY_FACTORS[corner * place.length + axis];
      }
    }
    let stencil = this.known.get(key);
    if (!stencil) {
      stencil = stencilOf(this.parents.element, this.children.element, corners);
      this.known.set(key, stencil);
    }
    return stencil;
  }

  /** A vertex is a corner of the parent cell, or the mean of vertices that lie in it. */
  private addPlace(vertex: number, weight: number, parent: number, place: Float64Array): void {
    const { corners } = this.parents.element.shape;
    for (let corner = 0; corner < corners.length; corner++) {
      if (this.parents.cellVertices[parent * corners.length + corner] !== vertex) continue;
      for (let axis = 0; axis < place.length; axis++) place[axis] += weight * corners[corner][axis];
      return;
    }
    if (vertex < this.oldVertices) return this.addPlaceBeyond(vertex, weight, parent, place);
    const { start, vertices } = this.history;
    const count = start[vertex + 1] - start[vertex];
    for (let entry = start[vertex]; entry < start[vertex + 1]; entry++) {
      this.addPlace(vertices[entry], weight / count, parent, place);
    }
  }

  /** Where a green pair is undone, one half's field goes on to the far corner of the other. */
  private addPlaceBeyond(far: number, weight: number, parent: number, place: Float64Array): void {
    const { start, vertices } = this.history;
    const corners = this.parents.cellVertices.subarray(3 * parent, 3 * parent + 3);
    for (const middle of corners) {
      const ends = vertices.subarray(start[middle], start[middle + 1]);
      const near = ends[0] + ends[1] - far;
      if (ends.length !== 2 || !ends.includes(far) || !corners.includes(near)) continue;
      this.addPlace(middle, 2 * weight, parent, place);
      return this.addPlace(near, -weight, parent, place);
    }
  }
}

function stencilOf(parent: Element, child: Element, corners: Float64Array[]): Stencil {
  return child.cornerWeights.map((cornerWeights) => {
    const basis = parent.basisAt(combination(cornerWeights, corners))[parent.shape.dimension];
    const sources = Int32Array.from(basis.keys()).filter((at) => Math.abs(basis[at]) > 1e-14);
    return { sources, weights: Float64Array.from(sources, (at) => basis[at]) };
  });
}
