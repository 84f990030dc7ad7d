import { type CellShape, isSimplex, TETRAHEDRON } from './cell-shapes';
import { meshEdges } from './edges';
import { type FacePatches, PatchList } from './face-patches';
import { FaceTable } from './faces';
import { IntList } from './growth';
import { inheritSteps, readyToRefine, stepBetween } from './inheritance';
import { type CellBlock, cellCount, type Mesh, type Refinement } from './mesh';
import { NewVertices } from './new-vertices';
import { edgePatches, type PatchSets } from './patch-sets';
import {
  type RedPattern,
  hasCentreNode,
  nodeCorners,
  OCTAHEDRON_DIAGONALS,
  redPatterns,
} from './red-patterns';
import { untangle } from './untangling';

/** Halves every edge. The children of a cell follow one another. */
export function refineUniformly(given: Mesh): Refinement {
  const old = readyToRefine(given);
  const added = new NewVertices(old);
  const edges = meshEdges(old);
  const { lower, upper, count } = edges.table;
  for (let edge = 0; edge < count; edge++) added.addMidpoint(lower[edge], upper[edge]);
  // Midpoints are numbered as their edges, so the patches of the edges are theirs.
  const patches = edgePatches(old, edges);
  const centres = new FaceCentres(added, patches);
  const nodes = old.blocks.map((block, i) => cellNodes(block, edges.ofCells[i], added, centres));

  const straight = added.straightCoordinates();
  const coordinates = straight.slice();
  for (let edge = 0; edge < count; edge++) added.project(added.first + edge, patches, coordinates);
  old.blocks.forEach(({ shape }, block) =>
    placeCentres(shape, nodes[block], { added, patches, straight, coordinates }),
  );

  const placed = { ...old, coordinates, tails: added.tails, parents: added.history() };
  const blocks = old.blocks.map((block, i) => childrenOf(block, nodes[i], placed));
  const mesh = { ...placed, blocks };
  const parentCells = new Int32Array(cellCount(mesh));
  for (let cell = 0; cell < parentCells.length; cell++) parentCells[cell] = cell >> old.dimension;
  const heldBack = untangle(mesh, straight);
  inheritSteps(old.blocks, mesh, parentCells);
  return { mesh, parentCells, heldBack };
}

interface Placement {
  added: NewVertices;
  patches: PatchSets;
  straight: Float64Array;
  coordinates: Float64Array;
}

/** Once the middles of the edges lie on their curves, moves those of faces and cells to match. */
export function placeCentres(shape: CellShape, nodes: Int32Array, placement: Placement): void {
  if (isSimplex(shape)) return;
  const { added, patches, straight, coordinates } = placement;
  for (const centre of centreNodes(shape)) {
    blendCentres(centre, nodes, shape, straight, coordinates);
    for (let slot = centre.node; slot < nodes.length; slot += centre.stride) {
      if (nodes[slot] >= added.first) added.project(nodes[slot], patches, coordinates);
    }
  }
}

/** The new vertices in the middle of four-cornered faces. */
class FaceCentres {
  private readonly faces: FaceTable;
  private readonly vertices = new IntList();

  constructor(
    private readonly added: NewVertices,
    private readonly patches: PatchSets,
  ) {
    this.faces = new FaceTable(added.first);
  }

  of({ shape, vertices, patches }: CellBlock, cell: number, side: number): number {
    const first = cell * shape.corners.length;
    const face = this.faces.add(vertices, first, shape.faces[side]);
    if (face === this.vertices.length) {
      this.vertices.push(this.added.addCentre(vertices, first, shape.faces[side]));
    }
    const vertex = this.vertices.values[face];
    this.patches.add(vertex - this.added.first, patches.get(cell * shape.faces.length + side));
    return vertex;
  }
}

/** For each cell the vertices at its nodes, in the order of `nodeCorners`. */
function cellNodes(
  block: CellBlock,
  edges: Int32Array,
  added: NewVertices,
  centres: FaceCentres,
): Int32Array {
  const { shape, vertices, regions } = block;
  const corners = [...shape.corners.keys()];
  const edgeCount = shape.edges.length;
  const squares = [...shape.faces.keys()].filter((side) => shape.faces[side].length === 4);
  const hasCentre = hasCentreNode(shape);
  const nodes = new Int32Array(regions.length * nodeCorners(shape).length);
  let slot = 0;
  for (let cell = 0; cell < regions.length; cell++) {
    const first = cell * corners.length;
    for (const corner of corners) nodes[slot++] = vertices[first + corner];
    for (let i = 0; i < edgeCount; i++) nodes[slot++] = added.first + edges[cell * edgeCount + i];
    for (const side of squares) nodes[slot++] = centres.of(block, cell, side);
    if (hasCentre) nodes[slot++] = added.addCentre(vertices, first, corners);
  }
  return nodes;
}

interface CentreNode {
  node: number;
  /** The number of nodes a cell. */
  stride: number;
  /** The share of the shift of each node around it that it follows. */
  shares: { node: number; share: number }[];
}

/** Transfinite interpolation: half of each node one step away, less a quarter of those two away. */
function centreNodes(shape: CellShape): CentreNode[] {
  const nodes = nodeCorners(shape);
  return nodes.flatMap((corners, node) => {
    if (corners.length < 4) return [];
    const shares = nodes.flatMap((part, other) => {
      const isAround = part.length > 1 && other !== node && part.every((c) => corners.includes(c));
      const share = 2 * part.length === corners.length ? 0.5 : -0.25;
      return isAround ? [{ node: other, share }] : [];
    });
    return [{ node, stride: nodes.length, shares }];
  });
}

/** Lets one centre of each cell follow the curved edges and faces around it. */
function blendCentres(
  { node, stride, shares }: CentreNode,
  nodes: Int32Array,
  { dimension }: CellShape,
  straight: Float64Array,
  coordinates: Float64Array,
): void {
  for (let first = 0; first < nodes.length; first += stride) {
    for (let axis = 0; axis < dimension; axis++) {
      let shift = 0;
      for (const around of shares) {
        const slot = nodes[first + around.node] * dimension + axis;
        shift += around.share * (coordinates[slot] - straight[slot]);
      }
      const slot = nodes[first + node] * dimension + axis;
      coordinates[slot] = straight[slot] + shift;
    }
  }
}

/** `nodes` has for each cell the vertices at its nodes, and `placed` their coordinates. */
export function childrenOf(block: CellBlock, nodes: Int32Array, placed: Mesh): CellBlock {
  const { shape } = block;
  const patterns = redPatterns(shape);
  const cells = block.regions.length;
  const stride = nodeCorners(shape).length;
  const children = 1 << shape.dimension;
  const vertices = new Int32Array(children * block.vertices.length);
  const regions = new Int32Array(children * cells);
  const patternOf = (cell: number): RedPattern =>
    patterns[shape === TETRAHEDRON ? shortestDiagonal(nodes, cell * stride, placed) : 0];
  let vertexSlot = 0;
  for (let cell = 0; cell < cells; cell++) {
    const pattern = patternOf(cell);
    for (let i = 0; i < pattern.nodes.length; i++) {
      vertices[vertexSlot++] = nodes[cell * stride + pattern.nodes[i]];
    }
    for (let i = 0; i < children; i++) regions[cell * children + i] = block.regions[cell];
  }
  return { shape, vertices, regions, patches: childPatches(block, patternOf) };
}

function childPatches(
  { shape, patches }: CellBlock,
  patternOf: (cell: number) => RedPattern,
): FacePatches {
  const faces = shape.faces.length;
  const children = new PatchList();
  let done = -1;
  patches.forEach((_, slot) => {
    const cell = Math.floor(slot / faces);
    if (cell === done) return;
    done = cell;
    const own = patches.ofCell(cell, faces);
    const { parentFaces } = patternOf(cell);
    for (let at = 0; at < parentFaces.length; at++) {
      if (parentFaces[at] >= 0) children.add(cell * parentFaces.length + at, own[parentFaces[at]]);
    }
  });
  return children.toPatches();
}

/** The nodes at the ends of each of `OCTAHEDRON_DIAGONALS`. */
const DIAGONAL_NODES = OCTAHEDRON_DIAGONALS.map(([a, b, c, d]) => {
  const nodes = nodeCorners(TETRAHEDRON);
  const middle = (p: number, q: number): number =>
    nodes.findIndex((ends) => ends.includes(p) && ends.includes(q));
  return [middle(a, c), middle(b, d)];
});

/** Rounding must not decide between equal diagonals: the first keeps a Kuhn grid one. */
const CLEARLY_SHORTER = 1 - 1e-6;

/** Cutting along the shortest diagonal keeps tetrahedra from degenerating. */
function shortestDiagonal(nodes: Int32Array, first: number, placed: Mesh): number {
  let best = 0;
  let least = Infinity;
  for (let choice = 0; choice < DIAGONAL_NODES.length; choice++) {
    const from = nodes[first + DIAGONAL_NODES[choice][0]];
    const to = nodes[first + DIAGONAL_NODES[choice][1]];
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      const step = stepBetween(placed, from, to, axis);
      squared += step * step;
    }
    if (squared < CLEARLY_SHORTER * least) {
      best = choice;
      least = squared;
    }
  }
  return best;
}
