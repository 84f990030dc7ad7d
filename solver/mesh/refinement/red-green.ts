// Red-green refinement (Bank, Sherman and Weiser). Red cuts a triangle into four like it. A green
// cut then joins each hanging vertex to the corner opposite, and is undone before the next step.
import { withArena } from '../../kernels/arena';
import { TRIANGLE } from '../cell-shapes';
import { Cuts } from './cuts';
import { FacePatches } from '../face-patches';
import { IntList } from '../growth';
import { addShares, inheritSteps, readyToRefine } from '../inheritance';
import { NO_PATCH, type CellBlock, type Mesh, type Refinement } from '../mesh';
import { untangle } from './untangling';

/** Side i lies opposite corner i. */
interface Triangle {
  corners: number[];
  patches: number[];
}

interface RedCell extends Triangle {
  children?: RedCell[];
}

/**
 * Halves the edges of cell c at least `times[c]` times. `periodic` is as for `bisect`. Where a
 * green pair is undone, a new cell may reach beyond its parent into the other half of the pair.
 */
export function refineRedGreen(
  given: Mesh,
  times: Uint8Array,
  periodic: readonly Int32Array[] = [],
): Refinement {
  const old = readyToRefine(given);
  const [block] = old.blocks;
  if (old.blocks.length !== 1 || block.shape !== TRIANGLE) {
    throw new Error('Only meshes of triangles can be refined in red and green.');
  }
  return withArena((scratch) =>
    refineWith(new Cuts(old, periodic, times.length, scratch), old, times),
  );
}

function refineWith(cuts: Cuts, old: Mesh, times: Uint8Array): Refinement {
  const [block] = old.blocks;
  const oldRed = block.closure?.red ?? block;
  const firstCells =
    block.closure?.firstCells ?? new Int32Array(block.regions.length + 1).map((_, cell) => cell);
  const roots = Array.from(oldRed.regions, (_, cell) => triangleOf(oldRed, cell));
  roots.forEach((root, index) => {
    if (firstCells[index + 1] - firstCells[index] === 2) {
      adoptHangingVertex(root, triangleOf(block, firstCells[index]), cuts);
    }
  });

  roots.forEach((root, index) => {
    split(root, Math.max(times[firstCells[index]], times[firstCells[index + 1] - 1]), cuts);
  });
  while (cuts.beginSweep()) for (const root of roots) close(root, cuts);

  const [red, closed] = [new Triangles(oldRed), new Triangles(oldRed)];
  const newFirstCells = new IntList();
  const collect = (cell: RedCell, root: number): void => {
    if (cell.children) return cell.children.forEach((child) => collect(child, root));
    red.add(cell, root);
    newFirstCells.push(closed.roots.length);
    for (const piece of greenPieces(cell, cuts)) closed.add(piece, root);
  };
  roots.forEach(collect);
  newFirstCells.push(closed.roots.length);

  const closure = { red: red.toBlock(), firstCells: newFirstCells.toArray() };
  const { mesh, straight } = cuts.meshOf({ ...closed.toBlock(), closure });
  const heldBack = untangle(mesh, straight);
  const closedRoots = closed.roots.toArray();
  inheritSteps([oldRed], mesh, closedRoots);
  inheritSteps([oldRed], { ...mesh, blocks: [closure.red] }, red.roots.toArray());

  const parentCells = closedRoots.map((root, cell) => {
    const [first, last] = [firstCells[root], firstCells[root + 1] - 1];
    return first < last && isInSecondHalf(mesh, cell, roots[root], block, first) ? last : first;
  });
  return { mesh, parentCells, heldBack };
}

function triangleOf({ vertices, patches }: CellBlock, cell: number): Triangle {
  const slots = [3 * cell, 3 * cell + 1, 3 * cell + 2];
  return { corners: slots.map((at) => vertices[at]), patches: patches.ofCell(cell, 3) };
}

function endsOf({ corners }: Triangle, side: number): [number, number] {
  return [corners[(side + 1) % 3], corners[(side + 2) % 3]];
}

/** A first green half has the hanging vertex in place of the second end of the cut side. */
function cutSideOf(father: Triangle, firstHalf: Triangle): number {
  return (father.corners.findIndex((vertex, at) => vertex !== firstHalf.corners[at]) + 1) % 3;
}

function adoptHangingVertex(father: Triangle, firstHalf: Triangle, cuts: Cuts): void {
  const side = cutSideOf(father, firstHalf);
  cuts.adopt(...endsOf(father, side), firstHalf.corners[(side + 2) % 3]);
}

/** In this order of corners, each child's edges are half the parent's, or minus half. */
function split(cell: RedCell, times: number, cuts: Cuts): void {
  if (times === 0) return;
  const [a, b, c] = cell.corners;
  const [bc, ca, ab] = [0, 1, 2].map((side) => cuts.midpoint(...endsOf(cell, side)));
  cell.children = [
    { corners: [a, ab, ca], patches: cell.patches.with(0, NO_PATCH) },
    { corners: [ab, b, bc], patches: cell.patches.with(1, NO_PATCH) },
    { corners: [bc, ca, ab], patches: [NO_PATCH, NO_PATCH, NO_PATCH] },
    { corners: [ca, bc, c], patches: cell.patches.with(2, NO_PATCH) },
  ];
  for (const child of cell.children) split(child, times - 1, cuts);
}

/** Splits the cells that have more than the one hanging vertex that a green cut can mend. */
function close(cell: RedCell, cuts: Cuts): void {
  if (!cell.children && cell.corners.some((vertex) => cuts.isFresh(vertex))) {
    let hanging = 0;
    for (let side = 0; side < 3; side++) {
      const [a, b] = endsOf(cell, side);
      if (!cuts.has(a, b)) continue;
      const midpoint = cuts.midpoint(a, b);
      hanging += cuts.has(a, midpoint) || cuts.has(midpoint, b) ? 2 : 1;
    }
    if (hanging > 1) split(cell, 1, cuts);
  }
  for (const child of cell.children ?? []) close(child, cuts);
}

function greenPieces(cell: Triangle, cuts: Cuts): Triangle[] {
  const side = cell.corners.findIndex((_, at) => cuts.has(...endsOf(cell, at)));
  if (side < 0) return [cell];
  const midpoint = cuts.midpoint(...endsOf(cell, side));
  const half = (kept: number, replaced: number): Triangle => ({
    corners: cell.corners.with(replaced, midpoint),
    patches: cell.patches.with(kept, NO_PATCH),
  });
  const [first, second] = [(side + 1) % 3, (side + 2) % 3];
  return [half(first, second), half(second, first)];
}

/** Whether the centre of a new cell lies in the second of two old green halves. */
function isInSecondHalf(
  mesh: Mesh,
  cell: number,
  father: Triangle,
  old: CellBlock,
  firstHalf: number,
): boolean {
  const side = cutSideOf(father, triangleOf(old, firstHalf));
  const [corners, shares] = [Int32Array.from(father.corners), new Float64Array(3)];
  for (const vertex of triangleOf(mesh.blocks[0], cell).corners) {
    addShares(mesh.parents, corners, vertex, 1, shares);
  }
  return shares[(side + 2) % 3] > shares[(side + 1) % 3];
}

/** New cells, each with the old red cell that it lies in. */
class Triangles {
  readonly roots = new IntList();
  private readonly vertices = new IntList();
  private readonly patches = new IntList();

  constructor(private readonly old: CellBlock) {}

  add({ corners, patches }: Triangle, root: number): void {
    for (const vertex of corners) this.vertices.push(vertex);
    for (const patch of patches) this.patches.push(patch);
    this.roots.push(root);
  }

  toBlock(): CellBlock {
    return {
      shape: TRIANGLE,
      vertices: this.vertices.toArray(),
      patches: FacePatches.of(this.patches.toArray()),
      regions: this.roots.toArray().map((root) => this.old.regions[root]),
    };
  }
}
