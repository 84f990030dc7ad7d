// From the elements of a file to the cells of a mesh.
import { CELL_SHAPES } from '../mesh/cell-shapes';
import { FacePatches } from '../mesh/face-patches';
import { IntList } from '../mesh/growth';
import { type CellBlock, FLAT_GEOMETRY, type Mesh, noParents } from '../mesh/mesh';
import { orderAlongCurve } from '../mesh/ordering';
import { gatherRows } from '../mesh/rows';
import { formatCount } from '../problem/wording';
import { dimensionOf } from './dimension';
import { nodeAmid } from './element-types';
import type { Listing } from './listing';
import { MIRRORS, orientedCorners } from './orientation';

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

export function listedCells(listing: Listing): ListedCells {
  const dimension = dimensionOf(listing);
  const coordinates = pointsOf(listing, dimension);
  const originals = firstListings(listing, dimension);
  const isMirrored = new Uint8Array(listing.types.length);
  const elements = new IntList();
  elements.reserve(originals.length);
  const blocks: CellBlock[] = [];
  for (const shape of Object.values(CELL_SHAPES)) {
    if (shape.dimension !== dimension) continue;
    if (![...listing.usedTypes].some((type) => type.shape === shape)) continue;
    const first = elements.length;
    for (let element = 0; element < originals.length; element++) {
      if (originals[element] === element && listing.types[element].shape === shape)
        elements.push(element);
    }
    const own = elements.values.subarray(first, elements.length);
    const vertices = orientedCorners(listing, own, shape, coordinates, isMirrored);
    const regions = new Int32Array(own.length);
    blocks.push({ shape, vertices, regions, patches: FacePatches.of([]) });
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
  for (let cell = 0; cell < elementOfCell.length; cell++) cellOfElement[elementOfCell[cell]] = cell;
  for (let element = 0; element < originals.length; element++) {
    if (originals[element] >= 0) cellOfElement[element] = cellOfElement[originals[element]];
  }
  const { mesh, newVertices: vertexOfNode } = ordering;
  return { listing, mesh, elementOfCell, cellOfElement, vertexOfNode, isMirrored };
}

function pointsOf({ coordinates, nodeCount }: Listing, dimension: number): Float64Array {
  if (dimension === 3) return coordinates.subarray(0, 3 * nodeCount);
  const points = new Float64Array(2 * nodeCount);
  for (let node = 0; node < nodeCount; node++) {
    points[2 * node] = coordinates[3 * node];
    points[2 * node + 1] = coordinates[3 * node + 1];
  }
  return points;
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
  if (!isMirrored.includes(1)) return [];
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
  const { types, nodes, starts } = listing;
  for (let element = 0; element < types.length; element++) {
    const { shape } = types[element];
    if (shape?.dimension !== dimension) continue;
    let highest = 0;
    const start = starts.values[element];
    for (let slot = start; slot < start + shape.corners.length; slot++) {
      const node = nodes.values[slot];
      highest = Math.max(highest, node);
      // Plain sums of nodes with near numbers are often equal.
      sums[element] += Math.imul(node, node);
    }
    let other = first[highest];
    while (other >= 0 && !(sums[other] === sums[element] && areAlike(listing, other, element))) {
      other = next[other];
    }
    originals[element] = other >= 0 ? other : element;
    if (other >= 0) continue;
    next[element] = first[highest];
    first[highest] = element;
  }
  return originals;
}

function areAlike(listing: Listing, a: number, b: number): boolean {
  const [first, second] = [a, b].map((element) =>
    (listing.types[element].shape?.corners ?? []).map((_, corner) => listing.node(element, corner)),
  );
  return first.length === second.length && first.every((node) => second.includes(node));
}
