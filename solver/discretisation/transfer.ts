// Carries a field to a finer mesh or to a higher order.
import { CellMap, referenceCentre } from '../elements/cell-map';
import { tabulate, type Element } from '../elements/lagrange';
import { cellAddress, type CellAddress } from '../elements/sides';
import { between, combination, dotProduct, meanOf } from '../elements/small-matrices';
import { nodeOf, nodePosition, type Space } from '../elements/space';
import type { Discretisation } from './discretisation';

export interface Field {
  space: Space;
  values: Float64Array;
}

/** The same function in a space of higher order on the same mesh. */
export function raiseOrder(
  from: Discretisation,
  values: Float64Array,
  target: Space,
  result: Float64Array,
): void {
  for (const { regions } of from.model.regions) {
    from.integrator.interpolate({ regions }, values, target, result);
  }
  const isDone = new Uint8Array(target.bends ? target.nodeCount : 0);
  target.blocks.forEach(({ isCurved }, block) => {
    for (let cell = isCurved.indexOf(1); cell >= 0; cell = isCurved.indexOf(1, cell + 1)) {
      followMovedNodes({ space: from.space, values }, target, { block, cell }, isDone, result);
    }
  });
}

/**
 * The higher order bends a cell a little differently. Adding gradient times displacement of the
 * node keeps a linear field, and with it a rigid motion, exactly what it was.
 */
function followMovedNodes(
  { space, values }: Field,
  target: Space,
  cell: CellAddress,
  isDone: Uint8Array,
  result: Float64Array,
): void {
  const { element } = target.blocks[cell.block];
  const components = values.length / space.nodeCount;
  const map = new CellMap(space, cell);
  const bases = tabulate(map.element, element.nodes);
  for (let local = element.shape.corners.length; local < element.nodes.length; local++) {
    const node = nodeOf(target, cell, local);
    if (isDone[node]) continue;
    isDone[node] = 1;
    const point = map.withBasis(bases[local]);
    const step = between(point.position, nodePosition(target, cell, local));
    map.fieldAt(point, values, components).forEach(([, ...gradient], component) => {
      result[node * components + component] += dotProduct(gradient, step);
    });
  }
}

/** For each node of a child cell, the parent's nodes that it depends on, and by how much. */
type Stencil = { sources: Int32Array; weights: Float64Array }[];

/** Irrational factors fold a child's reference corners into one number that tells children apart. */
const KEY_FACTORS = Array.from({ length: 24 }, (_, index) => Math.log(index + Math.PI));

/** The field on a refinement of its mesh. */
export function prolong(
  coarse: Field,
  parentCells: Int32Array,
  fine: Space,
  result: Float64Array,
): void {
  const components = coarse.values.length / coarse.space.nodeCount;
  const isDone = new Uint8Array(fine.nodeCount);
  let number = 0;
  fine.blocks.forEach(({ element, cellNodes }, block) => {
    const stencils = coarse.space.blocks.map(() => new Map<number, Stencil>());
    const size = element.nodes.length;
    for (let cell = 0; cell * size < cellNodes.length; cell++) {
      const parent = cellAddress(coarse.space.mesh, parentCells[number++]);
      const source = coarse.space.blocks[parent.block];
      const corners = cornersInParent(coarse.space, parent, fine, { block, cell });
      const key = keyOf(corners);
      let stencil = stencils[parent.block].get(key);
      if (!stencil) {
        stencil = stencilOf(source.element, element, corners);
        stencils[parent.block].set(key, stencil);
      }

      const firstSource = parent.cell * source.element.nodes.length;
      for (let local = 0; local < size; local++) {
        const node = cellNodes[cell * size + local];
        if (isDone[node]) continue;
        isDone[node] = 1;
        const { sources, weights } = stencil[local];
        for (let entry = 0; entry < sources.length; entry++) {
          const from = source.cellNodes[firstSource + sources[entry]] * components;
          for (let component = 0; component < components; component++) {
            result[node * components + component] +=
              weights[entry] * coarse.values[from + component];
          }
        }
      }
    }
  });
}

/** The reference coordinates, in its parent, of a cell's corners. */
function cornersInParent(
  coarse: Space,
  parent: CellAddress,
  fine: Space,
  child: CellAddress,
): number[][] {
  const { element, cellVertices } = coarse.blocks[parent.block];
  const { corners } = element.shape;
  const { start, vertices } = fine.mesh.parents;
  const place = (vertex: number): number[] => {
    for (let corner = 0; corner < corners.length; corner++) {
      if (cellVertices[parent.cell * corners.length + corner] === vertex) return corners[corner];
    }
    const parents = vertices.subarray(start[vertex], start[vertex + 1]);
    return parents.length > 0 ? meanOf(Array.from(parents, place)) : referenceCentre(element);
  };
  const own = fine.blocks[child.block];
  const count = own.element.shape.corners.length;
  return own.element.shape.corners.map((_, at) => place(own.cellVertices[child.cell * count + at]));
}

function keyOf(corners: number[][]): number {
  let key = 0;
  let index = 0;
  for (const corner of corners) for (const value of corner) key += value * KEY_FACTORS[index++];
  return key;
}

function stencilOf(parent: Element, child: Element, corners: number[][]): Stencil {
  return child.cornerWeights.map((cornerWeights) => {
    const basis = parent.basisAt(combination(cornerWeights, corners))[parent.shape.dimension];
    const sources = Int32Array.from(basis.keys()).filter((at) => Math.abs(basis[at]) > 1e-14);
    return { sources, weights: Float64Array.from(sources, (at) => basis[at]) };
  });
}
