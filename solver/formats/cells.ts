// From the elements of a file to the cells of a mesh.
import { CELL_SHAPES, type CellShape, type ShapeName } from '../mesh/cell-shapes';
import { FacePatches } from '../mesh/face-patches';
import { IntList } from '../mesh/growth';
import { cornerFrames, frameVolume } from '../mesh/measures';
import { type CellBlock, FLAT_GEOMETRY, type Mesh, noParents } from '../mesh/mesh';
import { gatherRows, orderAlongCurve } from '../mesh/ordering';
import { formatCount } from '../problem/wording';
import { digitRows, nodeAmid } from './element-types';
import { FileFault } from './faults';
import type { Listing } from './listing';

/** A mesh without regions and patches, and what its parts were in the file. */
export interface ListedCells {
  listing: Listing;
  mesh: Mesh;
  elementOfCell: Int32Array;
  /** -1 for elements of lower dimension. A repeated element has the cell of the first. */
  cellOfElement: Int32Array;
  /** -1 for nodes that are no corner of a cell. */
  vertexOfNode: Int32Array;
  /** For each element whether the file lists it inside out. */
  isMirrored: Uint8Array;
}

/** An order of the corners that turns a cell inside out. Each is its own inverse. */
const MIRRORS: Record<ShapeName, number[]> = {
  segment: digitRows('10')[0],
  triangle: digitRows('021')[0],
  quadrilateral: digitRows('0321')[0],
  tetrahedron: digitRows('0213')[0],
  hexahedron: digitRows('03214765')[0],
  prism: digitRows('021354')[0],
};

/** Relative to the size of a mesh, the differences in z that still leave it plane. */
const PLANE_TOLERANCE = 1e-9;
/** Relative to a cell's extent, the thickness that rounding alone can give to a flat cell. */
const FLAT_TOLERANCE = 1e-13;

/** 3 for solid cells and 2 for cells in a plane z = constant. Throws for anything else. */
export function dimensionOf(listing: Listing): number {
  const dimension = listing.types.reduce((most, type) => Math.max(most, type.dimension), 0);
  const mend = 'If the model has physical groups, Gmsh saves only those: add one for the body.';
  if (dimension < 2) {
    throw new FileFault(
      'mesh-file-unsupported',
      `it has no plane or solid elements: it may be truncated, or not yet meshed. ${mend}`,
    );
  }
  if (dimension === 3) return 3;
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  listing.types.forEach((type, element) => {
    for (let place = 0; type.dimension === 2 && place < type.nodes.length; place++) {
      for (let axis = 0; axis < 3; axis++) {
        const value = listing.coordinates[3 * listing.node(element, place) + axis];
        low[axis] = Math.min(low[axis], value);
        high[axis] = Math.max(high[axis], value);
      }
    }
  });
  if (high[2] - low[2] <= PLANE_TOLERANCE * Math.hypot(high[0] - low[0], high[1] - low[1]))
    return 2;
  throw new FileFault(
    'mesh-file-unsupported',
    'it is a surface in space. A mesh must have solid elements, or lie in a plane ' +
      `z = constant. Mesh the volume, or draw the body in x and y. ${mend}`,
  );
}

export function listedCells(listing: Listing): ListedCells {
  const dimension = dimensionOf(listing);
  const coordinates = new Float64Array(listing.nodeCount * dimension);
  for (let node = 0; node < listing.nodeCount; node++) {
    for (let axis = 0; axis < dimension; axis++) {
      coordinates[node * dimension + axis] = listing.coordinates[3 * node + axis];
    }
  }

  const originals = firstListings(listing, dimension);
  const isMirrored = new Uint8Array(listing.types.length);
  const elements = new IntList();
  const blocks: CellBlock[] = [];
  for (const shape of Object.values(CELL_SHAPES)) {
    const vertices = new IntList();
    for (let element = 0; element < originals.length; element++) {
      if (originals[element] !== element || listing.types[element].shape !== shape) continue;
      isMirrored[element] = Number(isInsideOut(listing, element, shape, coordinates));
      for (let corner = 0; corner < shape.corners.length; corner++) {
        const place = isMirrored[element] ? MIRRORS[shape.name][corner] : corner;
        vertices.push(listing.node(element, place));
      }
      elements.push(element);
    }
    const count = vertices.length / shape.corners.length;
    const patches = FacePatches.of([]);
    const regions = new Int32Array(count);
    if (count > 0) blocks.push({ shape, vertices: vertices.toArray(), regions, patches });
  }

  const parents = noParents(listing.nodeCount);
  const ordering = orderAlongCurve({
    dimension,
    coordinates,
    blocks,
    parents,
    geometry: FLAT_GEOMETRY,
  });
  const elementOfCell = gatherRows(elements.values, 1, ordering.oldCells);
  const cellOfElement = new Int32Array(originals.length).fill(-1);
  elementOfCell.forEach((element, cell) => (cellOfElement[element] = cell));
  originals.forEach((original, element) => {
    if (original >= 0) cellOfElement[element] = cellOfElement[original];
  });
  const { mesh, newVertices: vertexOfNode } = ordering;
  return { listing, mesh, elementOfCell, cellOfElement, vertexOfNode, isMirrored };
}

/** The node that the file has in the middle of these corners of a cell, or -1. */
export function middleNode(cells: ListedCells, cell: number, corners: readonly number[]): number {
  const element = cells.elementOfCell[cell];
  const type = cells.listing.types[element];
  const mirror = cells.isMirrored[element] && type.shape ? MIRRORS[type.shape.name] : undefined;
  const place = nodeAmid(type, mirror ? corners.map((corner) => mirror[corner]) : corners);
  return place < 0 ? -1 : cells.listing.node(element, place);
}

/**
 * A whole piece that is listed inside out was only drawn the other way round. A few cells that
 * differ from the rest of their piece are a sign of damage.
 */
export function oddlyTurned({ listing, elementOfCell, isMirrored }: ListedCells): string[] {
  const balances = new Map<number, number>();
  for (const element of elementOfCell) {
    const entity = listing.entities.values[element];
    balances.set(entity, (balances.get(entity) ?? 0) + (isMirrored[element] ? 1 : -1));
  }
  const odd = elementOfCell.filter((element) => {
    const areMostMirrored = (balances.get(listing.entities.values[element]) ?? 0) > 0;
    return areMostMirrored !== Boolean(isMirrored[element]);
  });
  if (odd.length === 0) return [];
  const others = odd.length > 1 ? `, as are ${formatCount(odd.length - 1)} more` : '';
  return [
    `element ${listing.labels[odd.sort()[0]]} is inverted: its nodes go the other way round ` +
      `than those of its neighbours${others}. It overlaps none of them, so its nodes were reordered.`,
  ];
}

/** For each element of this dimension the first one with the same corners, and -1 for others. */
function firstListings(listing: Listing, dimension: number): Int32Array {
  const originals = new Int32Array(listing.types.length).fill(-1);
  // Each node heads a linked list of the elements whose highest corner it is.
  const first = new Int32Array(listing.nodeCount).fill(-1);
  const next = new Int32Array(originals.length);
  const sums = new Int32Array(originals.length);
  listing.types.forEach(({ shape }, element) => {
    if (shape?.dimension !== dimension) return;
    let highest = 0;
    for (let corner = 0; corner < shape.corners.length; corner++) {
      highest = Math.max(highest, listing.node(element, corner));
      sums[element] += listing.node(element, corner);
    }
    let other = first[highest];
    while (other >= 0 && !(sums[other] === sums[element] && areAlike(listing, other, element))) {
      other = next[other];
    }
    originals[element] = other >= 0 ? other : element;
    if (other >= 0) return;
    next[element] = first[highest];
    first[highest] = element;
  });
  return originals;
}

function areAlike(listing: Listing, a: number, b: number): boolean {
  const [first, second] = [a, b].map((element) =>
    (listing.types[element].shape?.corners ?? []).map((_, corner) => listing.node(element, corner)),
  );
  return first.length === second.length && first.every((node) => second.includes(node));
}

/** Throws if the element is flat, or partly inside out. */
function isInsideOut(
  listing: Listing,
  element: number,
  shape: CellShape,
  coordinates: Float64Array,
): boolean {
  const { dimension } = shape;
  const nodes = listing.nodes.values;
  const start = listing.starts.values[element];
  const end = start + shape.corners.length;
  const fault = (cause: string): FileFault =>
    new FileFault('invalid-cell', `element ${listing.labels[element]} ${cause}`);

  let extent = 0;
  for (let slot = start + 1; slot < end; slot++) {
    for (let earlier = start; earlier < slot; earlier++) {
      if (nodes[earlier] !== nodes[slot]) continue;
      throw fault('has the same node twice. Export collapsed cells as the shapes they really are.');
    }
    for (let axis = 0; axis < dimension; axis++) {
      const origin = coordinates[nodes[start] * dimension + axis];
      extent = Math.max(extent, Math.abs(coordinates[nodes[slot] * dimension + axis] - origin));
    }
  }
  let least = Infinity;
  let most = -Infinity;
  for (const frame of cornerFrames(shape)) {
    const jacobian = frameVolume(coordinates, nodes, start, frame);
    least = Math.min(least, jacobian);
    most = Math.max(most, jacobian);
  }
  const noise = FLAT_TOLERANCE * extent * extent * (dimension === 3 ? extent : 1);
  if (least < -noise && most > noise) {
    throw fault('is inverted at a corner: it is twisted or not convex. Mesh that place again.');
  }
  if (!(least < -noise || most > noise)) {
    throw fault(
      `is flat: it has no ${dimension === 2 ? 'area' : 'volume'}. Mesh that place again.`,
    );
  }
  return least < -noise;
}
