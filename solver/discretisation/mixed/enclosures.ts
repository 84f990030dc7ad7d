// Finds the incompressible parts of a body that nothing can enter or leave. Their pressure is
// known only up to a constant, and what is prescribed on their walls must keep their volume.
import { buildSpace } from '../../elements/build-space';
import { cellAddress, cellNumber, regionOf, type CellAddress } from '../../elements/sides';
import { nodeOf, type Space } from '../../elements/space';
import { withArena } from '../../kernels/arena';
import { cellNeighbours, NO_NEIGHBOUR } from '../../mesh/faces';
import { cellCount } from '../../mesh/mesh';
import { isZero } from '../../problem/algebra';
import { regionModelOf, type Model } from '../model';
import { NO_PRESSURE, Pieces, type Seed } from './pieces';
import { isTight, wallAt, type Wall } from './walls';

export interface Enclosure {
  /** One for each of its pieces. */
  seeds: Seed[];
  /** On the first mesh. */
  walls: Wall[];
}

export const NOT_ENCLOSED = -1;

const known = new WeakMap<Model['regions'], Enclosure[]>();

export function enclosuresOf(model: Model): Enclosure[] {
  if (model.isCutOut) return [];
  const isRigid = model.regions.some(({ law }) => law.pressure && isZero(law.pressure.compliance));
  if (!isRigid) return [];
  const enclosures =
    known.get(model.regions) ??
    withArena((arena) => findEnclosures(model, buildSpace(model.body.mesh, 1, model.ties, arena)));
  known.set(model.regions, enclosures);
  return enclosures;
}

/** For each cell of the first mesh or of a refinement, its index in `enclosuresOf`. */
export function enclosureOfCells(model: Model, space: Space): Int32Array {
  const pieces = new Pieces(model, space);
  const indices = new Map<number, number>();
  enclosuresOf(model).forEach(({ seeds }, index) => {
    for (const seed of seeds) indices.set(pieces.ofSeed(seed), index);
  });
  const ofCells = new Int32Array(cellCount(space.mesh)).fill(NOT_ENCLOSED);
  pieces.forEachCell((cell) => {
    ofCells[cellNumber(space.mesh, cell)] = indices.get(pieces.ofCell(cell)) ?? NOT_ENCLOSED;
  });
  return ofCells;
}

function findEnclosures(model: Model, space: Space): Enclosure[] {
  const pieces = new Pieces(model, space);
  const seeds = seedsOf(pieces, space);
  const { walls, yielding } = joinAcrossOpenFaces(model, space, pieces);
  const open = new Set(yielding.map((cell) => pieces.ofCell(cell)));
  const enclosures = new Map<number, Enclosure>();
  for (const seed of seeds) {
    const part = pieces.ofSeed(seed);
    if (open.has(part)) continue;
    const enclosure = enclosures.get(part) ?? { seeds: [], walls: [] };
    enclosures.set(part, enclosure);
    enclosure.seeds.push(seed);
  }
  for (const wall of walls) enclosures.get(pieces.ofCell(wall))?.walls.push(wall);
  return [...enclosures.values()];
}

function seedsOf(pieces: Pieces, { mesh }: Space): Seed[] {
  const seeds = new Map<number, Seed>();
  pieces.forEachCell((address, slot) => {
    const piece = pieces.ofCell(address);
    if (seeds.has(piece)) return;
    const { shape, vertices } = mesh.blocks[address.block];
    seeds.set(piece, { vertex: vertices[address.cell * shape.corners.length], slot });
  });
  return [...seeds.values()];
}

/** Returns the tight walls, and the cells that have an open face or are compressible. */
function joinAcrossOpenFaces(
  model: Model,
  space: Space,
  pieces: Pieces,
): { walls: Wall[]; yielding: CellAddress[] } {
  const { mesh } = space;
  const neighbours = cellNeighbours(mesh);
  const beside = ({ block, cell }: CellAddress): Int32Array => {
    const count = mesh.blocks[block].shape.faces.length;
    return neighbours[block].subarray(cell * count, (cell + 1) * count);
  };
  const walls: Wall[] = [];
  const yielding: CellAddress[] = [];
  const onInnerWalls = new Set<number>();

  pieces.forEachCell((cell, slot) => {
    const { pressure } = regionModelOf(model, regionOf(mesh, cell)).law;
    if (pressure && !isZero(pressure.compliance)) yielding.push(cell);
    beside(cell).forEach((neighbour, face) => {
      const next = neighbour === NO_NEIGHBOUR ? undefined : cellAddress(mesh, neighbour);
      const nextSlot = next ? pieces.slotOf(next) : NO_PRESSURE;
      if (nextSlot === slot) return;
      const beyond = next && { ...next, face: beside(next).indexOf(cellNumber(mesh, cell)) };
      const wall = wallAt(model, space, { ...cell, face }, beyond);
      const isInner = next !== undefined && nextSlot !== NO_PRESSURE;
      if (isTight(model, space, wall)) {
        walls.push(wall);
        const corners = isInner ? mesh.blocks[cell.block].shape.faces[face] : [];
        for (const corner of corners) onInnerWalls.add(nodeOf(space, cell, corner));
      } else if (isInner) pieces.joinCells(cell, next);
      else yielding.push(cell);
    });
  });
  // Periodic faces share only their nodes.
  pieces.joinAtNodes(onInnerWalls);
  return { walls, yielding };
}
