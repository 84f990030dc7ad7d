// Red refinement of some cells only, for cells of any shape. No cell is cut while one of its corners
// hangs, so neighbours differ by one level at most, and no vertex hangs on another that does.
import { meshEdges } from '../edges';
import { PatchList } from '../face-patches';
import { coarseCells, Middles, sharedParts } from '../hanging-vertices';
import { IntList } from '../growth';
import { inheritSteps, readyToRefine } from '../inheritance';
import { composed, hasCurves, type CellBlock, type Mesh, type Refinement } from '../mesh';
import { NewVertices } from './new-vertices';
import { edgePatches, PatchSets } from './patch-sets';
import { childrenOf } from './red-children';
import { hasCentreNode } from './red-patterns';
import { placeCentres } from './red-refinement';
import { gatherRows } from '../rows';
import { untangle } from './untangling';

/** Halves the edges of cell c at least `times[c]` times. */
export function refineWithHangingVertices(mesh: Mesh, times: Uint8Array): Refinement {
  let refinement = splitCells(
    mesh,
    times.map((count) => Number(count > 0)),
  );
  for (let round = 2; times.some((count) => count >= round); round++) {
    const marks = Uint8Array.from(refinement.parentCells, (cell) => Number(times[cell] >= round));
    refinement = composed(refinement, splitCells(refinement.mesh, marks));
  }
  return refinement;
}

function splitCells(given: Mesh, isSplit: Uint8Array): Refinement {
  const old = readyToRefine(given);
  const middles = new Middles(old);
  addClosure(old, middles, isSplit);
  const firsts = firstCells(old);
  const marksOf = (block: number): Uint8Array => isSplit.subarray(firsts[block], firsts[block + 1]);
  const fathers = old.blocks.map((block, index) => markedCells(block, marksOf(index)));

  const added = new NewVertices(old);
  const patches = new PatchSets(old.geometry);
  const nodes = fathers.map((block) => cellNodes(block, middles, added, patches));
  const straight = added.straightCoordinates();
  const coordinates = straight.slice();
  for (let vertex = added.first; vertex < added.count; vertex++) {
    added.project(vertex, patches, coordinates);
  }
  if (hasCurves(old)) {
    fathers.forEach(({ shape }, index) =>
      placeCentres(shape, nodes[index], { added, patches, straight, coordinates }),
    );
  }

  const placed = { ...old, coordinates, tails: added.tails, parents: added.history };
  const blocks = old.blocks.map((block, index) =>
    withChildren(block, marksOf(index), childrenOf(fathers[index], nodes[index], placed)),
  );
  const hanging = coarseCells({ ...placed, blocks }, middles).flatMap((cell) =>
    cell.hanging.map(({ vertex }) => vertex),
  );
  const mesh = { ...placed, blocks, hanging: Int32Array.from(new Set(hanging)) };
  const parentCells = parentCellsOf(isSplit, 2 ** old.dimension);
  const heldBack = untangle(mesh, straight);
  inheritSteps(old.blocks, mesh, parentCells);
  return { mesh, parentCells, heldBack };
}

/** The number of each block's first cell, and then the number of all cells. */
function firstCells({ blocks }: Mesh): number[] {
  const firsts = [0];
  for (const { regions } of blocks) firsts.push(firsts[firsts.length - 1] + regions.length);
  return firsts;
}

/** Marks the cells that a corner of a marked cell hangs on, and those across its curved edges. */
function addClosure(mesh: Mesh, middles: Middles, isSplit: Uint8Array): void {
  const firsts = firstCells(mesh);
  const hungOn = new Map<number, number[]>();
  for (const { block, cell, hanging } of coarseCells(mesh, middles)) {
    for (const { vertex } of hanging) append(hungOn, vertex, firsts[block] + cell);
  }
  const partners = partnersAcrossCurves(mesh);
  const open = [...isSplit.keys()].filter((cell) => isSplit[cell]);
  for (let cell = open.pop(); cell !== undefined; cell = open.pop()) {
    const number = cell;
    const block = firsts.findLastIndex((first) => first <= number);
    const { shape, vertices } = mesh.blocks[block];
    const first = (cell - firsts[block]) * shape.corners.length;
    const coarser = shape.corners.flatMap((_, at) => hungOn.get(vertices[first + at]) ?? []);
    for (const other of [...coarser, ...(partners.get(cell) ?? [])]) {
      if (!isSplit[other]) open.push(other);
      isSplit[other] = 1;
    }
  }
}

/** A vertex cannot hang on a curved edge, since it would leave the edge of the coarse cell. */
function partnersAcrossCurves(mesh: Mesh): Map<number, number[]> {
  const partners = new Map<number, number[]>();
  if (!hasCurves(mesh)) return partners;
  const edges = meshEdges(mesh);
  const patches = edgePatches(mesh, edges.ofCells);
  const firsts = firstCells(mesh);
  const around = new Map<number, number[]>();
  mesh.blocks.forEach(({ shape }, block) => {
    edges.ofCells[block].forEach((edge, slot) => {
      const cell = firsts[block] + Math.floor(slot / shape.edges.length);
      if (patches.curved(edge)) append(around, edge, cell);
    });
  });
  for (const cells of around.values()) {
    for (const cell of cells) append(partners, cell, ...cells);
  }
  return partners;
}

function append(lists: Map<number, number[]>, key: number, ...items: number[]): void {
  lists.set(key, [...(lists.get(key) ?? []), ...items]);
}

function markedCells(block: CellBlock, marks: Uint8Array): CellBlock {
  const { shape } = block;
  const cells = Int32Array.from(marks.keys()).filter((cell) => marks[cell]);
  return {
    shape,
    vertices: gatherRows(block.vertices, shape.corners.length, cells),
    regions: gatherRows(block.regions, 1, cells),
    patches: block.patches.ofCells(cells, shape.faces.length),
  };
}

/** For each cell the vertices at its nodes, in the order of `nodeCorners`. */
function cellNodes(
  { shape, vertices, regions, patches }: CellBlock,
  middles: Middles,
  added: NewVertices,
  patchesOfNew: PatchSets,
): Int32Array {
  const corners = [...shape.corners.keys()];
  const parts = sharedParts(shape).map((part) => ({
    part,
    sides: [...shape.faces.keys()].filter((side) =>
      part.every((corner) => shape.faces[side].includes(corner)),
    ),
  }));
  const nodes = new IntList();
  for (let cell = 0; cell < regions.length; cell++) {
    const first = cell * corners.length;
    for (const corner of corners) nodes.push(vertices[first + corner]);
    for (const { part, sides } of parts) {
      let middle = middles.find(vertices, first, part);
      if (middle < 0) {
        middle = added.addCentre(vertices, first, part);
        middles.add(vertices, first, part, middle);
      }
      nodes.push(middle);
      if (middle < added.first) continue;
      for (const side of sides) {
        patchesOfNew.add(middle - added.first, patches.get(cell * shape.faces.length + side));
      }
    }
    if (hasCentreNode(shape)) nodes.push(added.addCentre(vertices, first, corners));
  }
  return nodes.toArray();
}

/** The children of each marked cell take its place. */
function withChildren(block: CellBlock, marks: Uint8Array, children: CellBlock): CellBlock {
  const { shape } = block;
  const brood = 2 ** shape.dimension;
  const merged = (field: 'vertices' | 'regions', width: number): Int32Array => {
    const all = new IntList();
    for (let cell = 0, next = 0; cell < marks.length; cell++) {
      if (!marks[cell]) for (let i = 0; i < width; i++) all.push(block[field][cell * width + i]);
      else for (let i = 0; i < brood * width; i++) all.push(children[field][next++]);
    }
    return all.toArray();
  };
  const faces = shape.faces.length;
  const patches = new PatchList();
  for (let cell = 0, slot = 0, next = 0; cell < marks.length; cell++) {
    if (!marks[cell])
      for (let i = 0; i < faces; i++) patches.add(slot++, block.patches.get(cell * faces + i));
    else for (let i = 0; i < brood * faces; i++) patches.add(slot++, children.patches.get(next++));
  }
  return {
    shape,
    vertices: merged('vertices', shape.corners.length),
    regions: merged('regions', 1),
    patches: patches.toPatches(),
  };
}

function parentCellsOf(isSplit: Uint8Array, brood: number): Int32Array {
  const parents = new IntList();
  isSplit.forEach((mark, cell) => {
    for (let child = 0; child < (mark ? brood : 1); child++) parents.push(cell);
  });
  return parents.toArray();
}
