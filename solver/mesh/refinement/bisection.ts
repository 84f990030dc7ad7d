import { withArena, type Arena } from '../../kernels/arena';
import { parallelKernel, serialKernel, toNumber } from '../../kernels/kernel';
import { isSimplex } from '../cell-shapes';
import { Cuts } from './cuts';
import { type FacePatches, PatchList } from '../face-patches';
import { withRoomIn } from '../growth';
import { inheritSteps, readyToRefine } from '../inheritance';
import { firstMarks } from './marking';
import type { CellBlock, Mesh, Refinement } from '../mesh';
import { untangle } from './untangling';

const bisectCells =
  serialKernel<[first: number, end: number, cells: Int32Array, times: Int32Array]>('bisectCells');
const suspectCells = parallelKernel<[cells: Int32Array]>('suspectCells');
const closeCells = serialKernel<[first: number, end: number, cells: Int32Array]>('closeCells');
const countOffspring = parallelKernel<[cells: Int32Array, start: Int32Array]>('countOffspring');
const accumulate = serialKernel<[starts: Int32Array, rows: number]>('accumulate');
const listOffspring =
  parallelKernel<
    [
      cells: Int32Array,
      start: Int32Array,
      vertices: Int32Array,
      states: Int32Array,
      parents: Int32Array,
    ]
  >('listOffspring');

const CELLS_PER_CALL = 16384;
/** Against the splits that are asked for, a guess of all that conformity makes of them. */
const CLOSURE = 1.5;
/** By dimension, about how many splits share a cut edge. */
const CELLS_AT_EDGE = [1, 2, 4];
// The places of the first fields of the kernels' `BisectedCells`.
const COUNT = 0;
const ROOM = 1;
/** In a cell's state, which begins with its mark, the bit of its first face. */
const ON_PATCH = 1 << 16;

/**
 * Bisects cell c of a mesh of triangles or tetrahedra at least `times[c]` times, and others as far
 * as conformity demands. The children of a cell follow one another.
 *
 * `periodic` has a list for each periodic map, of each vertex followed by its image. An edge and
 * its image are split together, provided that every bisection of the mesh is given these maps.
 */
export function bisect(
  given: Mesh,
  times: Uint8Array,
  periodic: readonly Int32Array[] = [],
): Refinement {
  const old = readyToRefine(given);
  const [block] = old.blocks;
  if (old.blocks.length !== 1 || !isSimplex(block.shape)) {
    throw new Error('Only meshes of triangles or tetrahedra can be bisected.');
  }
  return withArena((scratch) => {
    const splits = CLOSURE * splitsFor(times);
    const cuts = new Cuts(old, periodic, splits / CELLS_AT_EDGE[old.dimension - 1], scratch);
    const marks = block.marks ?? firstMarks(old, block, cuts.originals);
    const cells = new Cells(block, marks, cuts, scratch);
    cells.reserve(Math.ceil(splits) + 1);
    cells.refine(times);
    while (cuts.beginSweep()) cells.close();

    const { children, parentCells } = cells.inOrder();
    const { mesh, straight } = cuts.meshOf(children);
    const heldBack = untangle(mesh, straight);
    inheritSteps(old.blocks, mesh, parentCells);
    return { mesh, parentCells, heldBack };
  });
}

function splitsFor(times: Uint8Array): number {
  let splits = 0;
  for (let cell = 0; cell < times.length; cell++) splits += (1 << times[cell]) - 1;
  return splits;
}

/** The kernels' `BisectedCells`. */
class Cells {
  private readonly record: Int32Array;
  private readonly corners: number;
  private vertices: Int32Array;
  private states: Int32Array;
  private next: Int32Array = new Int32Array(0);

  /** The old cells' arrays are copied when room is first made. */
  constructor(
    private readonly old: CellBlock,
    marks: Uint16Array,
    private readonly cuts: Cuts,
    private readonly arena: Arena,
  ) {
    const corners = (this.corners = old.shape.corners.length);
    this.vertices = old.vertices;
    this.states = arena.copyOfIntegers(marks);
    old.patches.forEach((_, slot) => {
      this.states[Math.floor(slot / corners)] |= ON_PATCH << (slot % corners);
    });
    this.record = arena.record({
      count: marks.length,
      room: 0,
      vertices: 0,
      states: 0,
      next: 0,
      corners,
      cuts: cuts.record,
    });
  }

  refine(given: Uint8Array): void {
    const { record, arena, cuts } = this;
    const times = arena.copyOfIntegers(given);
    for (let cell = 0; cell < times.length;) {
      const end = Math.min(cell + CELLS_PER_CALL, times.length);
      cell = bisectCells(cell, end, record, times);
      if (cell === end) continue;
      this.reserve(1 << times[cell]);
      cuts.reserve(1 << times[cell]);
    }
  }

  /** One sweep that splits every cell with an edge that the last one has cut, and its children. */
  close(): void {
    const { record } = this;
    suspectCells(record[COUNT], CELLS_PER_CALL, record);
    for (let cell = 0; cell < record[COUNT];) {
      this.reserve(1);
      this.cuts.reserve(1);
      cell = closeCells(cell, Math.min(cell + CELLS_PER_CALL, record[COUNT]), record);
    }
  }

  inOrder(): { children: CellBlock; parentCells: Int32Array } {
    const { old, record, arena } = this;
    const parents = old.regions.length;
    const start = arena.integers(parents + 1);
    countOffspring(parents, CELLS_PER_CALL, record, start);
    const count = accumulate(start, parents);
    const vertices = arena.integers(count * this.corners);
    const [states, parentCells] = [arena.integers(count), arena.integers(count)];
    listOffspring(parents, CELLS_PER_CALL, record, start, vertices, states, parentCells);

    const regions = new Int32Array(count);
    for (let parent = 0; parent < parents; parent++) {
      // Memory that stays zero costs nothing.
      const region = old.regions[parent];
      for (let at = start[parent]; region !== 0 && at < start[parent + 1]; at++)
        regions[at] = region;
    }
    const children = {
      shape: old.shape,
      vertices: vertices.slice(),
      regions,
      patches: this.patchesOf(start, states),
      marks: new Uint16Array(states),
    };
    return { children, parentCells: parentCells.slice() };
  }

  /** `start` has the first child of each old cell. */
  private patchesOf(start: Int32Array, states: Int32Array): FacePatches {
    const { corners, old } = this;
    const patches = new PatchList();
    old.patches.forEachCell(corners, (parent, own) => {
      for (let cell = start[parent]; cell < start[parent + 1]; cell++) {
        for (let face = 0; face < corners; face++) {
          if (states[cell] & (ON_PATCH << face)) patches.add(cell * corners + face, own[face]);
        }
      }
    });
    return patches.toPatches();
  }

  /** Makes room for so many more cells. */
  reserve(cells: number): void {
    const { record, arena } = this;
    if (record[COUNT] + cells <= record[ROOM]) return;
    this.next = withRoomIn(arena, this.next, record[COUNT] + cells);
    const room = this.next.length;
    this.states = withRoomIn(arena, this.states, room);
    this.vertices = withRoomIn(arena, this.vertices, room * this.corners);
    record.set([room, this.vertices, this.states, this.next].map(toNumber), ROOM);
  }
}
