// Where fine cells meet a coarse one, every second of their nodes is a node of the coarse cell too.
// The others hang: they take the value of the coarse cell's polynomial, which keeps fields continuous.
import { DisjointSets } from '../mesh/disjoint-sets';
import { coarseCells, type CoarseCell } from '../mesh/hanging-vertices';
import type { Element } from './lagrange';
import type { CellAddress } from './sides';
import { meanOf } from './small-matrices';
import { joinNodes, nodeOf, type Space, type WeightedNodes } from './space';

export function tieHangingNodes(space: Space): void {
  if (!space.mesh.hanging?.length) return;
  const cellsAt = cellsAtHangingVertices(space);
  const sets = new DisjointSets(space.nodeCount);
  const hanging = new Map<number, WeightedNodes>();
  const stencils = new Stencils();
  for (const coarse of coarseCells(space.mesh)) {
    const { element } = space.blocks[coarse.block];
    const places = placesOfVertices(space, coarse);
    const neighbours = new Set(coarse.hanging.flatMap(({ vertex }) => cellsAt.get(vertex) ?? []));
    for (const fine of neighbours) {
      forEachNodeAmong(space, fine, places, (node, reference) => {
        if (hanging.has(node)) return;
        const { nodes: locals, weights } = stencils.at(element, reference);
        const nodes = locals.map((local) => nodeOf(space, coarse, local));
        if (nodes.length === 1) sets.join(node, nodes[0]);
        else hanging.set(node, { nodes, weights });
      });
    }
  }

  const numbers = joinNodes(space, sets);
  space.hanging = new Map();
  for (const [node, { nodes, weights }] of hanging) {
    space.hanging.set(numbers[node], { nodes: nodes.map((one) => numbers[one]), weights });
  }
}

function cellsAtHangingVertices({ mesh }: Space): Map<number, CellAddress[]> {
  const cellsAt = new Map<number, CellAddress[]>();
  for (const vertex of mesh.hanging ?? []) cellsAt.set(vertex, []);
  mesh.blocks.forEach(({ shape, vertices, regions }, block) => {
    const count = shape.corners.length;
    for (let cell = 0; cell < regions.length; cell++) {
      const address = { block, cell };
      for (let at = cell * count; at < (cell + 1) * count; at++) {
        cellsAt.get(vertices[at])?.push(address);
      }
    }
  });
  return cellsAt;
}

/** The reference coordinates of a cell's corners and of the vertices that hang on it. */
function placesOfVertices(
  { mesh }: Space,
  { block, cell, hanging }: CoarseCell,
): Map<number, number[]> {
  const { shape, vertices } = mesh.blocks[block];
  const first = cell * shape.corners.length;
  const places = new Map(shape.corners.map((place, corner) => [vertices[first + corner], place]));
  for (const { vertex, corners } of hanging) {
    places.set(vertex, meanOf(corners.map((corner) => shape.corners[corner])));
  }
  return places;
}

/** Visits the nodes of a cell that lie between vertices whose places are known, with their own. */
function forEachNodeAmong(
  space: Space,
  address: CellAddress,
  places: Map<number, number[]>,
  visit: (node: number, place: number[]) => void,
): void {
  const { element, cellVertices } = space.blocks[address.block];
  const { corners, dimension } = element.shape;
  const first = address.cell * corners.length;
  const known = corners.map((_, corner) => places.get(cellVertices[first + corner]));
  element.cornerWeights.forEach((weights, local) => {
    if (weights.some((weight, corner) => weight > 0 && !known[corner])) return;
    const place = new Array<number>(dimension).fill(0);
    known.forEach((point, corner) => {
      for (let axis = 0; point && axis < dimension; axis++) {
        place[axis] += weights[corner] * point[axis];
      }
    });
    visit(nodeOf(space, address, local), place);
  });
}

/** The local nodes whose basis functions do not vanish at a point, with their values there. */
class Stencils {
  private readonly known = new Map<Element, Map<number, WeightedNodes>>();

  /** The point lies on a lattice twice as fine as the nodes. */
  at(element: Element, point: number[]): WeightedNodes {
    const steps = 2 * element.order;
    const key = point.reduce((sum, value) => sum * (steps + 1) + Math.round(value * steps), 0);
    const ofElement = this.known.get(element) ?? new Map<number, WeightedNodes>();
    this.known.set(element, ofElement);
    let stencil = ofElement.get(key);
    if (!stencil) {
      const values = element.basisAt(point)[point.length];
      const nodes = [...values.keys()].filter((local) => Math.abs(values[local]) > 1e-12);
      stencil = { nodes, weights: nodes.map((local) => values[local]) };
      ofElement.set(key, stencil);
    }
    return stencil;
  }
}
