// Sorts cells into lists that one tape serves, and into chunks that threads can add up at once.
import { sidesOf } from '../../elements/sides';
import type { Space } from '../../elements/space';
import { withArena, type Arena } from '../../kernels/arena';
import { serialKernel } from '../../kernels/kernel';
import type { CellKind } from '../tapes/point-frame';

/** Where an integral is taken. */
export type Zone = { regions: readonly number[] } | { patches: readonly number[] };

export interface CellGroup extends CellKind {
  block: number;
  /** In an arena. */
  cells: Int32Array;
}

const MANY_CELLS = 50_000;
/** In cells. */
const LEAST_CHUNK = 256;
/** Longer chunks keep more of their nodes in the cache, and this many still share out evenly. */
const MOST_CHUNKS = 256;
/** A colour is a bit of a 32-bit integer. Chunks that find none free run one after the other. */
const COLOURS = 32;

const colourChunk =
  serialKernel<
    [
      first: number,
      end: number,
      cells: Int32Array,
      cellNodes: Int32Array,
      nodeCount: number,
      cornerCount: number,
      coloursAt: Int32Array,
    ]
  >('colourChunk');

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
    const lists = (space.bends ? [0, 1] : [0]).map((curved) =>
      !space.bends && areAllTaken(regionOf, isTaken)
        ? arena.sequence(regionOf.length)
        : listCells(regionOf, isTaken, isCurved, curved, arena),
    );
    return lists
      .map((cells, curved) => ({
        block,
        element,
        isCurved: curved === 1,
        isFine: cells.length >= MANY_CELLS,
        cells,
      }))
      .filter((group) => group.cells.length > 0);
  });
}

function areAllTaken(regionOf: Int32Array, isTaken: Uint8Array): boolean {
  for (let cell = 0; cell < regionOf.length; cell++) if (!isTaken[regionOf[cell]]) return false;
  return true;
}

function listCells(
  regionOf: Int32Array,
  isTaken: Uint8Array,
  isCurved: Uint8Array,
  curved: number,
  arena: Arena,
): Int32Array {
  const isListed = (cell: number): boolean =>
    isTaken[regionOf[cell]] === 1 && isCurved[cell] === curved;
  let count = 0;
  for (let cell = 0; cell < regionOf.length; cell++) if (isListed(cell)) count++;
  const cells = arena.integers(count);
  for (let cell = 0, next = 0; next < count; cell++) if (isListed(cell)) cells[next++] = cell;
  return cells;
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
export function roundsOf(
  space: Space,
  { block, cells }: Pick<CellGroup, 'block' | 'cells'>,
  arena: Arena,
): Int32Array[] {
  if (cells.length <= 4 * LEAST_CHUNK) return [arena.copyOfIntegers([0, cells.length])];
  const { element, cellNodes } = space.blocks[block];
  const nodes = element.nodes.length;
  // In a conforming mesh, cells that share a node share a corner.
  const corners = space.hanging ? nodes : element.shape.corners.length;
  const chunk = LEAST_CHUNK * Math.ceil(cells.length / (LEAST_CHUNK * MOST_CHUNKS));
  const rounds = Array.from({ length: COLOURS }, (): number[] => []);
  withArena((scratch) => {
    const coloursAt = scratch.integers(space.nodeCount);
    for (let first = 0; first < cells.length; first += chunk) {
      const end = Math.min(cells.length, first + chunk);
      const colour = colourChunk(first, end, cells, cellNodes, nodes, corners, coloursAt);
      if (colour === 0) rounds.push([first, end]);
      else rounds[31 - Math.clz32(colour)].push(first, end);
    }
  });
  return rounds.filter((round) => round.length > 0).map((round) => arena.copyOfIntegers(round));
}
