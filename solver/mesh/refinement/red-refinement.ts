import { withArena, type Arena } from '../../kernels/arena';
import { type CellShape, isSimplex } from '../cell-shapes';
import { FaceTable } from '../faces';
import { IntList } from '../growth';
import { inheritSteps, readyToRefine } from '../inheritance';
import { type CellBlock, cellCount, hasCurves, type Mesh, type Refinement } from '../mesh';
import { NewVertices } from './new-vertices';
import { edgePatches, PatchSets } from './patch-sets';
import { childrenOf, edgeMiddles } from './red-children';
import { hasCentreNode, nodeCorners } from './red-patterns';
import { untangle } from './untangling';

/** Halves every edge. The children of a cell follow one another. */
export function refineUniformly(given: Mesh): Refinement {
  const refined = withEdgesHalved(given);
  return { ...refined, parentCells: parentCellsOf(refined.mesh) };
}

/** The same, without the parents of the cells. With an arena, what the kernels read is left there. */
export function withEdgesHalved(given: Mesh, arena?: Arena): Omit<Refinement, 'parentCells'> {
  const old = readyToRefine(given);
  const isCurved = hasCurves(old);
  return withArena((scratch) => {
    const { edges, ends, nodes } = edgeMiddles(old, scratch);
    // Midpoints are numbered as their edges, so the patches of the edges are theirs.
    const added = new NewVertices(old, ends, arena);
    const patches = isCurved ? edgePatches(old, edges) : new PatchSets(old.geometry);
    const centres = new FaceCentres(added, patches);
    old.blocks.forEach((block, index) => addCentres(block, nodes[index], added, centres));

    const straight = added.straightCoordinates(isCurved ? scratch : arena);
    let coordinates = straight;
    if (isCurved) {
      coordinates = arena?.copyOfReals(straight) ?? straight.slice();
      for (let edge = 0; 2 * edge < ends.length; edge++) {
        added.project(added.first + edge, patches, coordinates);
      }
      old.blocks.forEach(({ shape }, block) =>
        placeCentres(shape, nodes[block], { added, patches, straight, coordinates }),
      );
    }

    const placed = { ...old, coordinates, tails: added.tails, parents: added.history };
    const blocks = old.blocks.map((block, index) => childrenOf(block, nodes[index], placed, arena));
    const mesh = { ...placed, blocks };
    const heldBack = untangle(mesh, straight);
    if (mesh.tails) inheritSteps(old.blocks, mesh, parentCellsOf(mesh));
    return { mesh, heldBack };
  });
}

function parentCellsOf(refined: Mesh): Int32Array {
  const parents = new Int32Array(cellCount(refined));
  for (let cell = 0; cell < parents.length; cell++) parents[cell] = cell >> refined.dimension;
  return parents;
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

/** Completes the cells' nodes by the middles of four-cornered faces and of the cells themselves. */
function addCentres(
  block: CellBlock,
  nodes: Int32Array,
  added: NewVertices,
  centres: FaceCentres,
): void {
  const { shape, vertices, regions } = block;
  if (isSimplex(shape)) return;
  const corners = [...shape.corners.keys()];
  const squares = [...shape.faces.keys()].filter((side) => shape.faces[side].length === 4);
  const hasCentre = hasCentreNode(shape);
  for (let cell = 0, slot = 0; cell < regions.length; cell++) {
    slot += corners.length + shape.edges.length;
    for (const side of squares) nodes[slot++] = centres.of(block, cell, side);
    if (hasCentre) nodes[slot++] = added.addCentre(vertices, cell * corners.length, corners);
  }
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
