// Sorts cells into lists that one tape serves, and into chunks that threads can add up at once.
import { sidesOf } from '../elements/sides';
import type { Space } from '../elements/space';
import type { Arena } from '../kernels/arena';
import { parentsOf } from '../mesh/mesh';
import type { CellKind } from './point-frame';

/** Where an integral is taken. */
export type Zone = { regions: readonly number[] } | { patches: readonly number[] };

export interface CellGroup extends CellKind {
  block: number;
  /** In an arena. */
  cells: Int32Array;
}

const CHUNK = 256;
/** A colour is a bit of a 32-bit integer. Chunks that find none free run one after the other. */
const COLOURS = 32;

export function groupsIn(space: Space, zone: Zone, arena: Arena): CellGroup[] {
  const groups =
    'regions' in zone
      ? groupCells(space, zone.regions, arena)
      : groupSides(space, zone.patches, arena);
  return space.tails ? groups.map((group) => ({ ...group, isDeep: true })) : groups;
}

function groupCells(space: Space, regions: readonly number[], arena: Arena): CellGroup[] {
  const isTaken = new Uint8Array(regions.reduce((last, region) => Math.max(last, region), 0) + 1);
  for (const region of regions) isTaken[region] = 1;

  return space.blocks.flatMap(({ element, isCurved }, block) => {
    const regionOf = space.mesh.blocks[block].regions;
    const counts = [0, 0];
    for (let cell = 0; cell < regionOf.length; cell++) {
      if (isTaken[regionOf[cell]]) counts[isCurved[cell]]++;
    }
    const lists = counts.map((count) => arena.integers(count));
    counts.fill(0);
    for (let cell = 0; cell < regionOf.length; cell++) {
      if (isTaken[regionOf[cell]]) lists[isCurved[cell]][counts[isCurved[cell]]++] = cell;
    }
    return lists
      .map((cells, curved) => ({ block, element, isCurved: curved === 1, cells }))
      .filter((group) => group.cells.length > 0);
  });
}

function groupSides(space: Space, patches: readonly number[], arena: Arena): CellGroup[] {
  const sides = sidesOf(space.mesh, patches);
  return space.blocks.flatMap(({ element, isCurved }, block) => {
    const ofBlock = sides.filter((side) => side.block === block);
    // Faces are few, so the straight ones share a tape with the curved.
    const hasCurved = ofBlock.some((side) => isCurved[side.cell]);
    return element.shape.faces.flatMap((_, face) => {
      const cells = ofBlock.filter((side) => side.face === face).map((side) => side.cell);
      if (cells.length === 0) return [];
      return { block, element, isCurved: hasCurved, face, cells: arena.copyOfIntegers(cells) };
    });
  });
}

/**
 * Cuts a group into chunks, as pairs of positions, and sorts them into rounds in which no two
 * share a node. The rounds do not depend on the number of threads, and so neither do the sums.
 */
export function roundsOf(space: Space, { block, cells }: CellGroup, arena: Arena): Int32Array[] {
  if (cells.length <= 4 * CHUNK) return [arena.copyOfIntegers([0, cells.length])];
  const { element, cellVertices } = space.blocks[block];
  const corners = element.shape.corners.length;
  const identities = vertexIdentities(space);
  const coloursAt = new Int32Array(identities.length);
  const rounds = Array.from({ length: COLOURS }, (): number[] => []);

  /** Adds colours to all vertices of some cells, and returns those that they had. */
  const paint = (first: number, end: number, colours: number): number => {
    let met = 0;
    for (let position = first; position < end; position++) {
      for (let corner = 0; corner < corners; corner++) {
        const vertex = identities[cellVertices[cells[position] * corners + corner]];
        met |= coloursAt[vertex];
        coloursAt[vertex] |= colours;
      }
    }
    return met;
  };

  for (let first = 0; first < cells.length; first += CHUNK) {
    const end = Math.min(cells.length, first + CHUNK);
    const taken = paint(first, end, 0);
    const lowestFree = ~taken & (taken + 1);
    paint(first, end, lowestFree);
    if (lowestFree === 0) rounds.push([first, end]);
    else rounds[31 - Math.clz32(lowestFree)].push(first, end);
  }
  return rounds.filter((round) => round.length > 0).map((round) => arena.copyOfIntegers(round));
}

/** For each vertex itself, the first of its periodic images, or a corner of the cell it hangs on. */
function vertexIdentities({ mesh, vertexNodes, nodeCount }: Space): Int32Array {
  const firstAtNode = new Int32Array(nodeCount);
  const identities = new Int32Array(vertexNodes.length);
  for (let vertex = 0; vertex < identities.length; vertex++) {
    firstAtNode[vertexNodes[vertex]] ||= vertex + 1;
    identities[vertex] = firstAtNode[vertexNodes[vertex]] - 1;
  }
  for (const vertex of mesh.hanging ?? []) identities[vertex] = parentsOf(mesh, vertex)[0];
  return identities;
}
