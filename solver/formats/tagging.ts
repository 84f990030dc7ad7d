// Divides the mesh of a file into the regions and patches that its groups tell apart.
import { FacePatches } from '../mesh/face-patches';
import { NO_PATCH, cellCount, type MeshGeometry } from '../mesh/mesh';
import type { ListedCells } from './cells';
import { Surfaces } from './curved/surfaces';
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
    const firstNew = this.count;
    const renamed = new Map<number, number>();
    for (const item of members) {
      const old = this.ofItems[item];
      if (old >= firstNew) continue;
      if (!renamed.has(old)) renamed.set(old, this.count++);
      this.ofItems[item] = renamed.get(old) ?? old;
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
    if (group.dimension === dimension) group.regions = distinct(list.map((cell) => regions[cell]));
    else if (group.dimension === dimension - 1) group.patches = distinct(list.map(patchOfSide));
    else if (group.dimension === 0) group.vertices = distinct(list);
    else for (let i = 0; i < list.length; i += 2) group.edges.push([list[i], list[i + 1]]);
    return group;
  });
  return { groups, innerPatches };
}

function distinct(values: Int32Array): number[] {
  return [...new Set(values)];
}

function tagRegions({ mesh }: ListedCells, groups: GroupMembers[]): Int32Array {
  const classes = new Classes(cellCount(mesh));
  for (const { dimension, members } of groups) {
    if (dimension === mesh.dimension) classes.split(members.toArray());
  }
  const regions = classes.ofItems.map(numbering());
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
  const classes = new Classes(8 * regions.length);
  for (const { members } of groups) classes.split(members.toArray());
  const regionOf = (side: number): number => (side === NO_SIDE ? -1 : regions[cellOfSide(side)]);
  const classOf = (side: number): number => (side === NO_SIDE ? 0 : classes.ofItems[side]);
  const kindOf = (side: number): string => `${regionOf(side)} ${classOf(side)}`;

  const marked: { side: number; other: number; kind: string }[] = [];
  for (let slot = 0; slot < sides.pairs.length; slot += 2) {
    const side = sides.pairs[slot];
    const other = sides.pairs[slot + 1];
    if (regionOf(side) === regionOf(other) && classOf(side) + classOf(other) === 0) continue;
    marked.push({ side, other, kind: [kindOf(side), kindOf(other)].sort().join() });
  }

  const isSecondOrder = cells.listing.types.some(
    ({ shape, nodes }) => shape && nodes.length > shape.corners.length,
  );
  const surfaces = isSecondOrder ? new Surfaces(cells, sides, marked) : undefined;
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
  marked.forEach(({ side, other }, face) => {
    const surface = surfaces?.ofFaces[face] ?? 0;
    tag(side, other, surface);
    if (other !== NO_SIDE) tag(other, side, surface);
  });
  if (surfaces) cells.mesh.geometry = geometryOf(surfaces, surfaceOfPatch);

  const patchOfSide = (side: number): number => patchOfSides.get(side) ?? NO_PATCH;
  const tagged = Int32Array.from(patchOfSides.keys()).sort();
  for (const block of cells.mesh.blocks) {
    const own = tagged.filter((side) => sides.locate(side).block === block);
    const faces = block.shape.faces.length;
    const slots = own.map((side) => sides.locate(side).local * faces + faceOfSide(side));
    block.patches = new FacePatches(slots, own.map(patchOfSide));
  }
  return { patchOfSide, innerPatches };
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
