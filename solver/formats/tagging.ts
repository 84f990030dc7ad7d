// Divides the mesh of a file into the regions and patches that its groups tell apart.
import { PatchList } from '../mesh/face-patches';
import { NO_PATCH, cellCount, type MeshGeometry } from '../mesh/mesh';
import { gatherRows, replaced } from '../mesh/rows';
import type { ListedCells } from './cells';
import { type KindOfSide, Surfaces } from './curved/surfaces';
import type { GroupMembers } from './group-members';
import { cellOfSide, faceOfSide, NO_SIDE, type Sides } from './sides';

/** A group of a file. Only the lists that suit its dimension have entries. */
export interface FileGroup {
  name?: string;
  number?: number;
  dimension: number;
  /** A node set has dimension 0, as points do, but stands for the faces and edges within it too. */
  isNodeSet: boolean;
  regions: number[];
  /** An inner face is taken from one side. */
  patches: number[];
  edges: [number, number][];
  vertices: number[];
}

/** Sorts items into the classes that a series of sets cannot tell apart. */
class Classes {
  readonly ofItems: Int32Array;
  private count = 1;

  constructor(items: number) {
    this.ofItems = new Int32Array(items);
  }

  split(members: Int32Array): void {
    const { ofItems } = this;
    const firstNew = this.count;
    const renamed = new Map<number, number>();
    let [from, to] = [-1, -1];
    for (let at = 0; at < members.length; at++) {
      const old = ofItems[members[at]];
      if (old >= firstNew) continue;
      if (old !== from) {
        from = old;
        to = renamed.get(old) ?? this.count++;
        renamed.set(from, to);
      }
      ofItems[members[at]] = to;
    }
  }
}

/** Numbers keys from 0 as they come. */
function numbering<Key>(): (key: Key) => number {
  const numbers = new Map<Key, number>();
  return (key) => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
}

export interface Tags {
  groups: FileGroup[];
  /** The patches that are not boundary. */
  innerPatches: Set<number>;
}

/** Writes the regions, patches and geometry of the mesh, and gives the groups in those terms. */
export function tagMesh(cells: ListedCells, sides: Sides, listed: GroupMembers[]): Tags {
  const { dimension } = cells.mesh;
  const regions = tagRegions(cells, listed);
  const ofFaces = listed.filter((group) => group.dimension === dimension - 1);
  const { patchOfSide, innerPatches } = tagPatches(cells, sides, regions, ofFaces);

  const groups = listed.map(({ members, ...identity }): FileGroup => {
    const list = members.toArray();
    const group: FileGroup = { ...identity, regions: [], patches: [], edges: [], vertices: [] };
    if (group.dimension === dimension) group.regions = distinct(gatherRows(regions, 1, list));
    else if (group.dimension === dimension - 1) group.patches = distinct(list.map(patchOfSide));
    else if (group.dimension === 0) group.vertices = distinct(list);
    else for (let i = 0; i < list.length; i += 2) group.edges.push([list[i], list[i + 1]]);
    return group;
  });
  return { groups, innerPatches };
}

function distinct(values: Int32Array): number[] {
  const found = new Set<number>();
  for (let at = 0; at < values.length; at++) {
    if (at === 0 || values[at] !== values[at - 1]) found.add(values[at]);
  }
  return [...found];
}

function tagRegions({ mesh }: ListedCells, groups: GroupMembers[]): Int32Array {
  const classes = new Classes(cellCount(mesh));
  for (const { dimension, members } of groups) {
    if (dimension === mesh.dimension) classes.split(members.toArray());
  }
  const regions = replaced(classes.ofItems, numbering());
  let first = 0;
  for (const block of mesh.blocks) {
    block.regions.set(regions.subarray(first, (first += block.regions.length)));
  }
  return regions;
}

interface Patches {
  patchOfSide: (side: number) => number;
  innerPatches: Set<number>;
}

function tagPatches(
  cells: ListedCells,
  sides: Sides,
  regions: Int32Array,
  groups: GroupMembers[],
): Patches {
  const { listing, mesh } = cells;
  const kindOf = sideKinds(regions, groups);
  const marked = markedFaces(sides, kindOf);
  const isSecondOrder = [...listing.usedTypes].some(
    ({ shape, nodes }) => shape && nodes.length > shape.corners.length,
  );
  const facesOfKinds = (): KindOfSide[] =>
    marked.map(([side, other]) => ({ side, kind: [kindOf(side), kindOf(other)].sort().join() }));
  const surfaces = isSecondOrder ? new Surfaces(cells, sides, facesOfKinds()) : undefined;

  const patchOfKey = numbering<string>();
  const innerPatches = new Set<number>();
  const surfaceOfPatch: number[] = [];
  const patchOfSides = new Map<number, number>();
  const tag = (side: number, other: number, surface: number): void => {
    const patch = patchOfKey(`${kindOf(side)} ${kindOf(other)} ${surface}`);
    patchOfSides.set(side, patch);
    if (other !== NO_SIDE) innerPatches.add(patch);
    surfaceOfPatch[patch] = surface;
  };
  marked.forEach((pair, face) => {
    const surface = surfaces?.ofFaces[face] ?? 0;
    tag(pair[0], pair[1], surface);
    if (pair[1] !== NO_SIDE) tag(pair[1], pair[0], surface);
  });
  if (surfaces) mesh.geometry = geometryOf(surfaces, surfaceOfPatch);

  const patchOfSide = (side: number): number => patchOfSides.get(side) ?? NO_PATCH;
  const lists = new Map(mesh.blocks.map((block) => [block, new PatchList()]));
  Int32Array.from(patchOfSides.keys())
    .sort()
    .forEach((side) => {
      const { block, local } = sides.locate(side);
      lists.get(block)?.add(local * block.shape.faces.length + faceOfSide(side), patchOfSide(side));
    });
  lists.forEach((list, block) => (block.patches = list.toPatches()));
  return { patchOfSide, innerPatches };
}

/** A side in no group has its region as its kind. Other sides have a negative one, as has `NO_SIDE`. */
function sideKinds(regions: Int32Array, groups: GroupMembers[]): (side: number) => number {
  const classes = new Classes(groups.length > 0 ? 8 * regions.length : 0);
  for (const { members } of groups) classes.split(members.toArray());
  return (side) => {
    if (side === NO_SIDE) return -1;
    const region = regions[cellOfSide(side)];
    const group = groups.length > 0 ? classes.ofItems[side] : 0;
    return group === 0 ? region : -1 - (group * regions.length + region);
  };
}

/** The two sides of each face that is boundary, parts two regions or belongs to a group. */
function markedFaces({ pairs }: Sides, kindOf: (side: number) => number): number[][] {
  const marked: number[][] = [];
  for (let slot = 0; slot < pairs.length; slot += 2) {
    const kind = kindOf(pairs[slot]);
    if (kind < 0 || kind !== kindOf(pairs[slot + 1])) marked.push([pairs[slot], pairs[slot + 1]]);
  }
  return marked;
}

function geometryOf(surfaces: Surfaces, surfaceOfPatch: number[]): MeshGeometry {
  return {
    isCurved: (patch) => surfaces.isCurved(surfaceOfPatch[patch]),
    project(patches, point) {
      const distinct = new Set(patches.map((patch) => surfaceOfPatch[patch]));
      surfaces.project([...distinct], point);
    },
  };
}
