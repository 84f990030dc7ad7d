// Bends the nodes of cells at curved patches, so that their faces follow the true geometry.
import type { Arena } from '../kernels/arena';
import { isSimplex } from '../mesh/cell-shapes';
import { leastCurvedLength, stepBetween } from '../mesh/inheritance';
import { cellsWithAny, type Mesh } from '../mesh/mesh';
import { flattenFoldedCells } from './folded-cells';
import { type Element } from './lagrange';
import { patchSides, type CellAddress, type Side } from './sides';
import { between, lengthOf } from './small-matrices';
import { nodeOf, nodePosition, type Space } from './space';

interface NodeOnPatches {
  side: Side;
  local: number;
  patches: number[];
}

export function curveCells(space: Space, arena: Arena): void {
  const { geometry, dimension } = space.mesh;
  if (space.order === 1) return;
  if (![...patchSides(space.mesh).keys()].some((patch) => geometry.isCurved(patch))) return;

  const bends = (space.bends = arena.reals(space.nodeCount * dimension));
  const { onEdges, onFaces } = nodesOnCurvedPatches(space);
  const isBent = new Uint8Array(space.nodeCount);
  const project = (nodes: Map<number, NodeOnPatches>): void =>
    nodes.forEach((place, node) => (isBent[node] |= Number(projectNode(space, bends, place))));

  project(onEdges);
  const cells = markCurvedCells(space, isBent);
  for (const cell of cells) blendEdgesInto(space, bends, cell);
  project(onFaces);
  if (onFaces.size > 0) cells.push(...markCurvedCells(space, isBent));
  flattenFoldedCells(space, bends, cells);
}

function nodesOnCurvedPatches(space: Space): Record<string, Map<number, NodeOnPatches>> {
  const { geometry } = space.mesh;
  const onEdges = new Map<number, NodeOnPatches>();
  const onFaces = new Map<number, NodeOnPatches>();
  const edgeNodes = space.blocks.map(({ element }) => new Set(element.edgeNodes.flat()));
  const isListed = new Uint8Array(space.nodeCount);
  const leastCurved = leastCurvedLength(space.mesh);
  // Curved patches come first. A flat one then joins only the edges that it shares with them.
  for (const curved of [true, false]) {
    for (const [patch, sides] of patchSides(space.mesh)) {
      if (geometry.isCurved(patch) !== curved) continue;
      for (const side of sides) {
        const { element, cellNodes } = space.blocks[side.block];
        const locals = element.faceNodes[side.face];
        // Corners come first, and stay where they are.
        for (let at = element.shape.faces[side.face].length; at < locals.length; at++) {
          const local = locals[at];
          const node = cellNodes[side.cell * element.nodes.length + local];
          if (!curved && !isListed[node]) continue;
          if (edgeLengthOf(space.mesh, side) < leastCurved) break;
          const nodes = edgeNodes[side.block].has(local) ? onEdges : onFaces;
          const known = nodes.get(node);
          if (!known) nodes.set(node, { side, local, patches: [patch] });
          else if (!known.patches.includes(patch)) known.patches.push(patch);
          isListed[node] = 1;
        }
      }
    }
  }
  return { onEdges, onFaces };
}

function edgeLengthOf(mesh: Mesh, { block, cell, face }: Side): number {
  const { shape, vertices } = mesh.blocks[block];
  const from = vertices[cell * shape.corners.length + shape.faces[face][0]];
  const to = vertices[cell * shape.corners.length + shape.faces[face][1]];
  let squares = 0;
  for (let axis = 0; axis < mesh.dimension; axis++)
    squares += stepBetween(mesh, from, to, axis) ** 2;
  return Math.sqrt(squares);
}

/** Says whether the node moved by more than rounding. */
function projectNode(space: Space, bends: Float64Array, place: NodeOnPatches): boolean {
  const position = nodePosition(space, place.side, place.local);
  const projected = Float64Array.from(position);
  space.mesh.geometry.project(place.patches, projected);
  const step = between(position, projected);
  if (!(lengthOf(step) > 16 * Number.EPSILON * lengthOf(position))) return false;
  const node = nodeOf(space, place.side, place.local);
  step.forEach((value, axis) => (bends[node * step.length + axis] += value));
  return true;
}

/** Returns the cells that were not marked before. */
function markCurvedCells(space: Space, isBent: Uint8Array): CellAddress[] {
  const cells: CellAddress[] = [];
  space.blocks.forEach(({ element, cellNodes, isCurved }, block) => {
    for (const cell of cellsWithAny(cellNodes, element.nodes.length, isBent)) {
      if (!isCurved[cell]) cells.push({ block, cell });
      isCurved[cell] = 1;
    }
  });
  return cells;
}

/** Without this, the inner nodes of order 3 would cost half an order of convergence. */
function blendEdgesInto(space: Space, bends: Float64Array, cell: CellAddress): void {
  const { dimension } = space.mesh;
  const { element, cellNodes } = space.blocks[cell.block];
  const first = cell.cell * element.nodes.length;
  for (const { local, sources, weights } of blendingOf(element)) {
    for (let axis = 0; axis < dimension; axis++) {
      let bend = 0;
      for (let at = 0; at < sources.length; at++) {
        bend += weights[at] * bends[cellNodes[first + sources[at]] * dimension + axis];
      }
      bends[cellNodes[first + local] * dimension + axis] = bend;
    }
  }
}

/** For each node inside a face or the cell, the nodes on edges that it follows, and how far. */
type Blending = { local: number; sources: number[]; weights: number[] }[];

const blendings = new Map<Element, Blending>();

/**
 * An edge's bend δ(t) spreads as (Na + Nb)^e δ(Nb / (Na + Nb)), with the order 1 functions of its
 * ends: e = 2 in a simplex (Szabó), e = 1 along the axes of a product cell (Gordon and Hall).
 */
function blendingOf(element: Element): Blending {
  const known = blendings.get(element);
  if (known) return known;
  const { shape, order, cornerWeights, edgeNodes } = element;
  const onEdges = new Set([...shape.corners.keys(), ...edgeNodes.flat()]);
  const others = [...element.nodes.keys()].filter((local) => !onEdges.has(local));
  const blending = others.map((local) => {
    const [sources, weights]: number[][] = [[], []];
    shape.edges.forEach(([a, b], edge) => {
      const nearness = cornerWeights[local][a] + cornerWeights[local][b];
      if (nearness === 0) return;
      const along = cornerWeights[local][b] / nearness;
      const spread = isSimplex(shape) ? nearness ** 2 : nearness;
      edgeNodes[edge].forEach((source, index) => {
        sources.push(source);
        weights.push(spread * lagrangePolynomial(order, index + 1, along));
      });
    });
    return { local, sources, weights };
  });
  blendings.set(element, blending);
  return blending;
}

function lagrangePolynomial(order: number, node: number, t: number): number {
  let value = 1;
  for (let other = 0; other <= order; other++) {
    if (other !== node) value *= (order * t - other) / (node - other);
  }
  return value;
}
