// Bends the nodes of cells at curved patches, so that their faces follow the true geometry.
import type { Arena } from '../kernels/arena';
import { isSimplex } from '../mesh/cell-shapes';
import { leastCurvedLength, stepBetween } from '../mesh/inheritance';
import { cellsWithAny, type Mesh } from '../mesh/mesh';
import { CellMap } from './cell-map';
import { tabulate, type Element } from './lagrange';
import { quadratureRule } from './quadrature';
import { patchSides, type CellAddress, type Side } from './sides';
import { between, invert, lengthOf } from './small-matrices';
import { nodeOf, nodePosition, type Space } from './space';

/** A curved cell must keep this share of its mean Jacobian determinant everywhere. */
const LEAST_JACOBIAN = 0.02;
const MOST_HALVINGS = 40;

interface NodeOnPatches {
  side: Side;
  local: number;
  patches: number[];
}

export function curveCells(space: Space, arena: Arena): void {
  const { geometry, dimension } = space.mesh;
  const sides = [...patchSides(space.mesh)];
  if (space.order === 1 || !sides.some(([patch]) => geometry.isCurved(patch))) return;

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
  const leastCurved = leastCurvedLength(space.mesh);
  // Curved patches come first. A flat one then joins only the edges that it shares with them.
  for (const curved of [true, false]) {
    for (const [patch, sides] of patchSides(space.mesh)) {
      if (geometry.isCurved(patch) !== curved) continue;
      for (const side of sides) {
        if (edgeLengthOf(space.mesh, side) < leastCurved) continue;
        const { element } = space.blocks[side.block];
        for (const local of element.faceNodes[side.face]) {
          if (local < element.shape.corners.length) continue;
          const nodes = edgeNodes[side.block].has(local) ? onEdges : onFaces;
          const node = nodeOf(space, side, local);
          const known = nodes.get(node);
          if (known && !known.patches.includes(patch)) known.patches.push(patch);
          if (!known && curved) nodes.set(node, { side, local, patches: [patch] });
        }
      }
    }
  }
  return { onEdges, onFaces };
}

function edgeLengthOf(mesh: Mesh, { block, cell, face }: Side): number {
  const { shape, vertices } = mesh.blocks[block];
  const [from, to] = shape.faces[face].map((at) => vertices[cell * shape.corners.length + at]);
  return lengthOf(shape.corners[0].map((_, axis) => stepBetween(mesh, from, to, axis)));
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
  for (const { local, sources } of blendingOf(space.blocks[cell.block].element)) {
    for (let axis = 0; axis < dimension; axis++) {
      let bend = 0;
      for (const [source, weight] of sources) {
        bend += weight * bends[nodeOf(space, cell, source) * dimension + axis];
      }
      bends[nodeOf(space, cell, local) * dimension + axis] = bend;
    }
  }
}

type Blending = { local: number; sources: [local: number, weight: number][] }[];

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
  const blending = others.map((local) => ({
    local,
    sources: shape.edges.flatMap(([a, b], edge) => {
      const nearness = cornerWeights[local][a] + cornerWeights[local][b];
      if (nearness === 0) return [];
      const along = cornerWeights[local][b] / nearness;
      const spread = isSimplex(shape) ? nearness ** 2 : nearness;
      return edgeNodes[edge].map((source, index): [number, number] => [
        source,
        spread * lagrangePolynomial(order, index + 1, along),
      ]);
    }),
  }));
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

/** A flat cell on a strongly curved wall would fold over. Refinement restores what this gives up. */
function flattenFoldedCells(space: Space, bends: Float64Array, cells: CellAddress[]): void {
  const { dimension } = space.mesh;
  const isHalved = new Uint8Array(space.nodeCount);
  let suspects = cells;
  for (let round = 0; round < MOST_HALVINGS && suspects.length > 0; round++) {
    isHalved.fill(0);
    for (const cell of suspects.filter((suspect) => isFolded(space, suspect))) {
      for (const node of new CellMap(space, cell).nodes) {
        if (isHalved[node]) continue;
        isHalved[node] = 1;
        for (let axis = 0; axis < dimension; axis++) bends[node * dimension + axis] /= 2;
      }
    }
    if (!isHalved.includes(1)) return;
    suspects = cells.filter((cell) =>
      space.blocks[cell.block].element.nodes.some((_, at) => isHalved[nodeOf(space, cell, at)]),
    );
  }
}

function isFolded(space: Space, cell: CellAddress): boolean {
  const { element } = space.blocks[cell.block];
  if (isSimplex(element.shape) && isGentlyBent(space, cell)) return false;
  const map = new CellMap(space, cell);
  const { points } = quadratureRule(element.shape, 2 * element.order);
  const determinants = tabulate(element, points).map(
    (basis) => invert(map.withBasis(basis).tangents).determinant,
  );
  const mean = determinants.reduce((sum, value) => sum + value) / determinants.length;
  return !(Math.min(...determinants) > LEAST_JACOBIAN * Math.abs(mean));
}

/** A quick test that passes most simplices: no bend comes near the cell's least height. */
function isGentlyBent(space: Space, address: CellAddress): boolean {
  const { dimension } = space.mesh;
  const { element } = space.blocks[address.block];
  const [origin, ...others] = element.shape.corners.map((_, at) =>
    nodePosition(space, address, at),
  );
  const { rows } = invert(others.map((corner) => between(origin, corner)));
  const steepest = Math.max(...rows.map(lengthOf));
  let largest = 0;
  for (let local = others.length + 1; local < element.nodes.length; local++) {
    const first = nodeOf(space, address, local) * dimension;
    for (let axis = 0; axis < dimension; axis++) {
      largest = Math.max(largest, Math.abs(space.bends?.[first + axis] ?? 0));
    }
  }
  return largest * steepest < 0.05;
}
