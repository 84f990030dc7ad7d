// Newest vertex bisection of the cross-section of a mesh of prisms. The layers stay as they are. A
// prism is cut next through its corners 0 and 1.
import { PRISM } from '../cell-shapes';
import { EdgeTable } from '../edges';
import { FacePatches } from '../face-patches';
import { IntList } from '../growth';
import { inheritSteps, readyToRefine, stepBetween } from '../inheritance';
import { vertexCount, NO_PATCH, type CellBlock, type Mesh, type Refinement } from '../mesh';
import { NewVertices } from './new-vertices';
import { PatchSets } from './patch-sets';
import { untangle } from './untangling';

/** Wall i stands on the corners i and i + 1. */
interface Prism {
  bottom: number[];
  top: number[];
  caps: number[];
  walls: number[];
}

/** The lengths of the three edges of a prism's bottom. */
export function bottomEdges(mesh: Mesh, cell: number): number[] {
  const [{ vertices }] = mesh.blocks;
  return [0, 1, 2].map((side) => {
    const [from, to] = [vertices[6 * cell + side], vertices[6 * cell + ((side + 1) % 3)]];
    return Math.hypot(...[0, 1, 2].map((axis) => stepBetween(mesh, from, to, axis)));
  });
}

/** Turns each prism of a first mesh so that its longest edge is cut first. */
export function withLongestEdgesFirst(mesh: Mesh): Mesh {
  const [block] = mesh.blocks;
  const prisms = new Prisms(block);
  for (let cell = 0; cell < block.regions.length; cell++) {
    const lengths = bottomEdges(mesh, cell);
    const first = lengths.indexOf(Math.max(...lengths));
    const turned = (list: number[]): number[] => list.map((_, at) => list[(at + first) % 3]);
    const { bottom, top, caps, walls } = prismOf(block, cell);
    prisms.add({ bottom: turned(bottom), top: turned(top), caps, walls: turned(walls) }, cell);
  }
  return { ...mesh, blocks: [prisms.toBlock()] };
}

/** Halves the three edges of each marked prism's ends, and others as far as conformity needs. */
export function bisectAcross(given: Mesh, isMarked: Uint8Array): Refinement {
  const old = readyToRefine(given);
  const [block] = old.blocks;
  const cuts = edgesToCut(block, isMarked, vertexCount(old));
  const ends = new Int32Array(2 * cuts.count).map(
    (_, at) => (at & 1 ? cuts.upper : cuts.lower)[at >> 1],
  );
  const added = new NewVertices(old, ends);

  const patches = new PatchSets(old.geometry);
  const prisms = new Prisms(block);
  const split = (prism: Prism, parent: number): void => {
    const { bottom, top, caps, walls } = prism;
    const edges = [bottom, top].map(([a, b]) => cuts.find(a, b));
    if (edges[0] < 0) return prisms.add(prism, parent);
    for (const edge of edges) patches.add(edge, walls[0]);
    const half = (from: number, to: number, halfWalls: number[]): Prism => ({
      bottom: [bottom[from], bottom[to], added.first + edges[0]],
      top: [top[from], top[to], added.first + edges[1]],
      caps,
      walls: halfWalls,
    });
    split(half(2, 0, [walls[2], walls[0], NO_PATCH]), parent);
    split(half(1, 2, [walls[1], NO_PATCH, walls[0]]), parent);
  };
  for (let cell = 0; cell < isMarked.length; cell++) split(prismOf(block, cell), cell);

  const straight = added.straightCoordinates();
  const coordinates = straight.slice();
  for (let vertex = added.first; vertex < added.count; vertex++) {
    added.project(vertex, patches, coordinates);
  }
  const blocks = [prisms.toBlock()];
  const mesh = { ...old, coordinates, tails: added.tails, parents: added.history, blocks };
  const parentCells = prisms.parents.toArray();
  const heldBack = untangle(mesh, straight);
  inheritSteps(old.blocks, mesh, parentCells);
  return { mesh, parentCells, heldBack };
}

/** A wall is cut at both of its ends or not at all, and no wall is cut without the first. */
function edgesToCut({ vertices }: CellBlock, isMarked: Uint8Array, vertexTotal: number): EdgeTable {
  const cuts = new EdgeTable(vertexTotal);
  const endsOf = (first: number, side: number): [number, number] => [
    vertices[first + side],
    vertices[first + ((side + 1) % 3)],
  ];
  for (let known = -1; known < cuts.count;) {
    known = cuts.count;
    for (let cell = 0; cell < isMarked.length; cell++) {
      const ends = [6 * cell, 6 * cell + 3];
      for (let side = 0; side < 3; side++) {
        if (!isMarked[cell] && ends.every((end) => cuts.find(...endsOf(end, side)) < 0)) continue;
        for (const end of ends) {
          cuts.add(...endsOf(end, side));
          cuts.add(...endsOf(end, 0));
        }
      }
    }
  }
  return cuts;
}

function prismOf({ vertices, patches }: CellBlock, cell: number): Prism {
  const three = (first: number): number[] => [0, 1, 2].map((at) => vertices[first + at]);
  const faces = patches.ofCell(cell, 5);
  return {
    bottom: three(6 * cell),
    top: three(6 * cell + 3),
    caps: faces.slice(0, 2),
    walls: faces.slice(2),
  };
}

/** New prisms, each with the old one that it lies in. */
class Prisms {
  readonly parents = new IntList();
  private readonly vertices = new IntList();
  private readonly patches = new IntList();

  constructor(private readonly old: CellBlock) {}

  add({ bottom, top, caps, walls }: Prism, parent: number): void {
    for (const vertex of [...bottom, ...top]) this.vertices.push(vertex);
    for (const patch of [...caps, ...walls]) this.patches.push(patch);
    this.parents.push(parent);
  }

  toBlock(): CellBlock {
    return {
      shape: PRISM,
      vertices: this.vertices.toArray(),
      patches: FacePatches.of(this.patches.toArray()),
      regions: this.parents.toArray().map((parent) => this.old.regions[parent]),
    };
  }
}
